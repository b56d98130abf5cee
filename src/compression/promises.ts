export { compressAsync as compress } from './compress';
export { decompressAsync as decompress } from './decompress';
export { inverseMoveToFrontAsync as inverseMoveToFront, moveToFrontAsync as moveToFront } from './move-to-front';
