export { bwt, type BwtResult } from './bwt';
export { inverseBwt } from './inverse-bwt';
export type { BwtOptions, SuffixArrayOptions } from './options';
export { suffixArray } from './suffix-array';
