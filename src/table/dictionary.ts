// Columns of indices into dictionaries, which may differ from chunk to chunk.

import type { NativeChunk } from '../ops/table/chunks';
import { childType, type Chunk, type Column, columnOf, nullsOf, valuesOf } from './column';

const beginsWith = (whole: Column, start: Column): boolean =>
  start.chunks.every((chunk, index) => chunk === whole.chunks[index]);

/** All the dictionaries of a column one after another, and its indices as positions in those, from `base` on. */
export function joinDictionaries({ type, chunks }: Column, base = 0): { values: Column; indices: NativeChunk[] } {
  // A stream may add to a dictionary. Its last form then serves for the earlier ones.
  const latest = new Map<Chunk | undefined, Column>();
  for (const { dictionary } of chunks) if (dictionary) latest.set(dictionary.chunks[0], dictionary);

  const bases = new Map<Column, number>();
  let length = base;
  const indices = chunks.map((chunk) => {
    const own = chunk.dictionary ?? columnOf(childType(type), []);
    const last = latest.get(own.chunks[0]);
    const dictionary = last && beginsWith(last, own) ? last : own;
    if (!bases.has(dictionary)) bases.set(dictionary, (length += dictionary.length) - dictionary.length);
    return { ...valuesOf(type, chunk), base: bases.get(dictionary), limit: own.length };
  });
  const [only, other] = bases.keys();
  const values =
    only && !other
      ? only
      : columnOf(
          childType(type),
          [...bases.keys()].flatMap((each) => each.chunks),
        );
  return { values, indices };
}

/** As `joinDictionaries`, for a column that is its own dictionary. */
export function ownPositions({ type, chunks }: Column, base: number): NativeChunk[] {
  let first = base;
  return chunks.map((chunk) => ({
    ...nullsOf(type, chunk),
    limit: chunk.length,
    base: (first += chunk.length) - chunk.length,
  }));
}
