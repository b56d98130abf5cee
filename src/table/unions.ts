// A union has no bitmap. A row of it is null if it is null in the member that it names.

import { bitmapBytes } from '../ops/table/take';
import { allocateHost } from '../runtime/arrays';
import { inRanges, type Steps } from '../runtime/steps';
import { childType, type Chunk, type Column, type ColumnType } from './column';

function isValidIn({ type, chunks }: Column, position: number): boolean {
  let row = position;
  for (const chunk of chunks) {
    if (row < chunk.length) return isValid(type, chunk, row);
    row -= chunk.length;
  }
  return true;
}

/** A damaged row counts as valid, so that it is refused when it is taken. */
function isValid(type: ColumnType, chunk: Chunk, row: number): boolean {
  const { validity, bitOffset, values, offsets, children, dictionary } = chunk;
  if (type.layout === 'null') return false;
  if (type.typeIds) {
    const member = type.typeIds.indexOf(Number(values?.[row]));
    const [child, place] = [children?.[member], Number(offsets?.[row] ?? row)];
    return !child || place < 0 || place >= child.length || isValid(childType(type, member), child, place);
  }
  const bit = bitOffset + row;
  if (validity && ((validity[bit >>> 3] ?? 0) & (1 << (bit & 7))) === 0) return false;
  return !dictionary || isValidIn(dictionary, Number(values?.[row]));
}

/** A column with the same nulls, all of which are in its bitmaps. */
export function* unionNulls(column: Column): Steps<Column> {
  const chunks: Chunk[] = [];
  for (const chunk of column.chunks) {
    const validity = allocateHost('u8', bitmapBytes(chunk.length));
    yield* inRanges(chunk.length, 2 ** 14, (begin, end) => {
      for (let row = begin; row < end; row++) {
        if (isValid(column.type, chunk, row)) validity[row >>> 3] = (validity[row >>> 3] as number) | (1 << (row & 7));
      }
    });
    chunks.push({ length: chunk.length, bitOffset: 0, validity });
  }
  return { ...column, chunks };
}
