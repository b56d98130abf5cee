export { compress, type CompressOptions } from './compress';
export { decompress, type DecompressOptions } from './decompress';
export { inverseMoveToFront, moveToFront, type MoveToFrontOptions } from './move-to-front';
