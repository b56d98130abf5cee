// Where rows come from chunks with different dictionaries, the result has their union.

import { READ_NUMBERS } from '../ops/table/keys';
import type { DeviceArray } from '../runtime/device/device-array';
import type { ElementType, HostData } from '../runtime/types';
import { childType, type Chunk, type Column, columnOf, type ColumnType } from './column';
import { firstRows } from './groups';
import { keyOf } from './keys';
import { gather, groupBy, onHost, positions, searchSorted, sort, toDevice, toHost } from './primitives';
import { take, takeEvery } from './take';
import { scoped, type Task } from './task';

const MOST_INDICES: Partial<Record<ElementType, number>> = { i8: 2 ** 7, u8: 2 ** 8, i16: 2 ** 15, u16: 2 ** 16 };

/** The first of equal values, in their order, and the place of every value among those. */
function* distinctValues(values: Column): Task<{ rows?: DeviceArray; places: DeviceArray }> {
  // Equal keys may be different values, as 0 and -0 are. So these are compared as bytes.
  const type: ColumnType =
    values.type.layout === 'fixed' ? { ...values.type, meaning: 'binary', format: 'fixed' } : values.type;
  if (type.meaning === undefined) return { places: yield* positions(values.length) };
  const codes = yield* toDevice((yield* keyOf([{ ...values, type }], { isUnordered: true })).codes);
  const groups = yield* groupBy(codes);
  const firsts = yield* firstRows(groups);
  const firstOfEach = yield* gather(firsts, yield* searchSorted(groups.keys, codes, 'left'));
  const rows = yield* sort(firsts);
  return { rows: yield* toHost(rows), places: yield* searchSorted(rows, firstOfEach, 'left') };
}

interface Tidied {
  readonly type: ColumnType;
  readonly chunk: Chunk;
}

/** It keeps its own type of index, unless the union has too many values for that. */
function* tidyDictionary(type: ColumnType, chunk: Chunk): Task<Tidied> {
  const { rows, places } = yield* distinctValues(chunk.dictionary as Column);
  const dictionary = yield* tidied(yield* take(chunk.dictionary as Column, { rows }));
  const element =
    dictionary.length > (MOST_INDICES[type.joinedFrom as ElementType] ?? Infinity) ? 'i32' : type.joinedFrom;
  const column = [{ length: places.length, format: 'u32', values: yield* toHost(places), stride: 4 }];
  const narrow = yield* onHost<{ values: DeviceArray }>(READ_NUMBERS, [column, 'unsigned', element]);
  const values = yield* takeEvery(narrow.values, yield* toHost(chunk.values as HostData));
  return {
    type: { ...type, element, joinedFrom: undefined, children: [dictionary.type] },
    chunk: { ...chunk, values, dictionary },
  };
}

function* tidyChunk(type: ColumnType, chunk: Chunk): Task<Tidied> {
  if (type.joinedFrom) return yield* scoped(tidyDictionary(type, chunk));
  if (!chunk.children?.length) return { type, chunk };
  const children: Tidied[] = [];
  for (const [index, child] of chunk.children.entries()) children.push(yield* tidyChunk(childType(type, index), child));
  return {
    type: { ...type, children: children.map((child) => child.type) },
    chunk: { ...chunk, children: children.map((child) => child.chunk) },
  };
}

/** For a result of `take`. */
export function* tidied(column: Column): Task<Column> {
  const parts: Tidied[] = [];
  for (const chunk of column.chunks) parts.push(yield* tidyChunk(column.type, chunk));
  return columnOf(
    parts[0]?.type ?? column.type,
    parts.map(({ chunk }) => chunk),
  );
}
