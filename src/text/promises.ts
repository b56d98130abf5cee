/// <reference lib="esnext.disposable" preserve="true" />

export { compressAsync as compress } from '../compression/compress';
export { decompressAsync as decompress } from '../compression/decompress';
export {
  inverseMoveToFrontAsync as inverseMoveToFront,
  moveToFrontAsync as moveToFront,
} from '../compression/move-to-front';
export { stringSortAsync as stringSort } from '../strings/string-sort';
export { bwtAsync as bwt } from '../suffixes/bwt';
export { inverseBwtAsync as inverseBwt } from '../suffixes/inverse-bwt';
export { suffixArrayAsync as suffixArray } from '../suffixes/suffix-array';
