// Columns of indices into dictionaries, which may differ from chunk to chunk.

import type { NativeChunk } from '../ops/table/chunks';
import {
  childChunks,
  childType,
  type Chunk,
  type Column,
  columnOf,
  type ColumnType,
  isSliced,
  nullsOf,
  valuesOf,
} from './column';

const beginsWith = (whole: Column, start: Column): boolean =>
  start.chunks.every((chunk, index) => chunk === whole.chunks[index]);

/**
 * Whether the chunks share each dictionary, at any depth, and that is one whole chunk. Nothing else is safe in IPC: a file
 * cannot replace a dictionary, Polars reads no additions to one, and apache-arrow writes the wrong views of a slice.
 */
export function sharesDictionaries(type: ColumnType, chunks: readonly Chunk[]): boolean {
  if (type.layout !== 'dictionary') {
    return (type.children ?? []).every((child, index) => sharesDictionaries(child, childChunks(chunks, index)));
  }
  const only = chunks[0]?.dictionary?.chunks[0];
  const isShared = chunks.every(({ dictionary }) => dictionary?.chunks.length === 1 && dictionary.chunks[0] === only);
  return only !== undefined && isShared && !isSliced(only) && sharesDictionaries(childType(type), [only]);
}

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
