export { bwtAsync as bwt } from './bwt';
export { inverseBwtAsync as inverseBwt } from './inverse-bwt';
export { suffixArrayAsync as suffixArray } from './suffix-array';
