/// <reference lib="esnext.disposable" preserve="true" />

export { compress, type CompressOptions } from '../compression/compress';
export { decompress, type DecompressOptions } from '../compression/decompress';
export { inverseMoveToFront, moveToFront, type MoveToFrontOptions } from '../compression/move-to-front';
export { stringSort, type StringOrder, type Strings, type StringSortOptions } from '../strings/string-sort';
export { bwt, type BwtResult } from '../suffixes/bwt';
export { inverseBwt } from '../suffixes/inverse-bwt';
export type { BwtOptions, SuffixArrayOptions } from '../suffixes/options';
export { suffixArray } from '../suffixes/suffix-array';
