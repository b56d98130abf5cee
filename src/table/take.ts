// Moves rows. Each layout says once how, and nested ones take from their children in turn.

import type { NativeChunk } from '../ops/table/chunks';
import { READ_NUMBERS, READ_POSITIONS } from '../ops/table/keys';
import { INDEX_STRINGS, TAKE_BITS, TAKE_LISTS, TAKE_STRINGS, TAKE_VALUES } from '../ops/table/take';
import { allocateHost, bitsOf } from '../runtime/arrays';
import type { DeviceArray } from '../runtime/device/device-array';
import { fail } from '../runtime/errors';
import { inRanges } from '../runtime/steps';
import type { ElementType, HostData } from '../runtime/types';
import {
  type Bitmap,
  childOf,
  type Chunk,
  type Column,
  columnOf,
  type ColumnType,
  describeAll,
  hasNulls,
  nullsOf,
  numberType,
  validityOf,
  valuesOf,
  widthOf,
} from './column';
import { joinDictionaries, sharesDictionaries } from './dictionary';
import { download, onHost, positions } from './primitives';
import { scoped, type Task } from './task';

/** The rows to take, on the host. Without `rows`, it is all of them. */
export interface Choice {
  readonly rows?: DeviceArray;
  /** Whether any may be past the end, which gives a null. */
  readonly mayMiss?: boolean;
  /** The type of the result, for strings that are wanted in another layout. */
  readonly as?: ColumnType;
  /** Treats a dictionary as one of several, so that parts of a column come out in one type. */
  readonly joins?: boolean;
}

/** A call takes a limited number of buffers, and a promise looks at each again for every slice. */
const MOST_CHUNKS = 1024;

/** The strings or items of the rows are more than the offsets of one chunk can count. */
class ChunkOverflow extends Error {}

const countOf = (column: Column, { rows }: Choice): number => rows?.length ?? column.length;

function takeValues(
  chunks: readonly NativeChunk[],
  type: ColumnType,
  rows: DeviceArray | undefined,
  count: number,
  filler = 0,
): Task<HostData> {
  const fixed = chunks.map((chunk) => ({ ...chunk, format: 'fixed', validity: undefined }));
  return onHost(TAKE_VALUES, [fixed, rows, count, type.element, type.size ?? 1, filler]);
}

function* takeValidity(column: Column, choice: Choice): Task<Partial<Chunk>> {
  const hasBitmap = column.type.layout !== 'null' && !column.type.typeIds;
  if (!hasBitmap || (!choice.mayMiss && !hasNulls(column))) return {};
  const count = countOf(column, choice);
  return validityOf(count, yield* onHost<Bitmap>(TAKE_BITS, [describeAll(column, nullsOf), choice.rows, count]));
}

function* takeStrings(column: Column, choice: Choice): Task<Part> {
  const type = choice.as ?? column.type;
  const { element = 'u8' } = type;
  const taking = [describeAll(column), choice.rows, countOf(column, choice)];
  type Indexed = { index: HostData; size: number; fits: number };
  const { index, size, fits } = yield* onHost<Indexed>(INDEX_STRINGS, [...taking, element]);
  if (!fits) throw new ChunkOverflow();
  const bytes = size === 0 ? new Uint8Array() : yield* onHost<Uint8Array>(TAKE_STRINGS, [...taking, index, size]);
  return element === 'u8'
    ? { type, values: index, buffers: bytes.length > 0 ? [bytes] : [] }
    : { type, values: bytes, offsets: index };
}

/** The rows of child `member` that the chosen rows hold. It fills their `offsets`. */
function* takeItems(column: Column, choice: Choice, offsets: HostData, member = 0): Task<DeviceArray> {
  const { layout, size = 0, typeIds } = column.type;
  let base = 0;
  const chunks = column.chunks.map((chunk): NativeChunk => {
    const limit = chunk.children?.[member]?.length ?? 0;
    const list = { ...nullsOf(column.type, chunk), offsets: chunk.offsets, limit, base: (base += limit) - limit };
    if (typeIds) return { ...list, format: 'member', values: chunk.values, width: (typeIds[member] as number) & 255 };
    return { ...list, format: layout === 'list' ? 'list' : 'fixedList', width: size };
  });
  // A missing row of a union is a null of its first member.
  const missingItems = typeIds ? Number(member === 0) : size;
  type Taken = { items: DeviceArray; fits: number };
  const { items, fits } = yield* onHost<Taken>(TAKE_LISTS, [
    chunks,
    choice.rows,
    countOf(column, choice),
    offsets,
    missingItems,
  ]);
  if (!fits) throw new ChunkOverflow();
  return items;
}

function newOffsets({ layout, element }: ColumnType, count: number): HostData {
  if (layout === 'list') return allocateHost(element as ElementType, count + 1);
  return layout === 'denseUnion' ? allocateHost('i32', count) : new BigInt64Array();
}

/** Gives the children's chunks, and the type, since theirs may have changed. */
function* takeChildren(column: Column, choice: Choice): Task<Part> {
  const { layout, children = [] } = column.type;
  const isAligned = layout === 'struct' || layout === 'sparseUnion';
  const offsets = newOffsets(column.type, countOf(column, choice));
  const taken: Column[] = [];
  for (const member of children.keys()) {
    const rows = isAligned ? choice.rows : yield* takeItems(column, choice, offsets, member);
    taken.push(
      yield* takeChunk(childOf(column, member), { ...choice, rows, mayMiss: choice.mayMiss && layout !== 'list' }),
    );
  }
  return {
    type: { ...column.type, children: taken.map(({ type }) => type) },
    children: taken.map(({ chunks }) => chunks[0] as Chunk),
    offsets: layout === 'list' || layout === 'denseUnion' ? offsets : undefined,
  };
}

/** Only the indices that were taken are checked. Those of nulls become 0, because Polars checks them too. */
function* checkedIndices(type: ColumnType, taken: Chunk, indices: readonly NativeChunk[]): Task<HostData | undefined> {
  type Read = { values: DeviceArray; magnitude: number };
  const read = yield* onHost<Read>(READ_NUMBERS, [[valuesOf(type, taken)], 'unsigned', type.element]);
  // This finds the row at fault, and throws.
  if (read.magnitude >= (taken.dictionary as Column).length) yield* onHost(READ_POSITIONS, [indices, 0]);
  return taken.validity ? yield* download(read.values) : taken.values;
}

/** Several dictionaries become one, which has all their values. `tidied` then drops those that repeat. */
function* takeIndices(column: Column, choice: Choice, nulls: Chunk): Task<Part> {
  const { values, indices } = joinDictionaries(column);
  if (!choice.joins && sharesDictionaries(column.type, column.chunks)) {
    const taken = {
      ...nulls,
      values: yield* takeValues(indices, column.type, choice.rows, nulls.length),
      dictionary: column.chunks[0]?.dictionary,
    };
    return { ...taken, values: yield* checkedIndices(column.type, taken, indices) };
  }
  const dictionary = yield* takeChunk(values, { joins: choice.joins });
  const joinedFrom = column.type.joinedFrom ?? column.type.element;
  const type: ColumnType = { ...column.type, element: 'u32', joinedFrom, children: [dictionary.type] };
  const joined = yield* onHost(READ_POSITIONS, [indices, 0]);
  return { type, dictionary, values: yield* takeEvery(joined, choice.rows) };
}

/** Takes from a flat array, or from every `period`th element of it. */
export function takeEvery(
  array: DeviceArray,
  rows?: DeviceArray,
  period = 1,
  first = 0,
  element = array.type,
): Task<HostData> {
  const [type, size] = [numberType(element), bitsOf(array.type) / 8];
  const length = array.length / period;
  const chunk = {
    length,
    format: 'fixed',
    values: array,
    start: first * size,
    stride: period * size,
    width: widthOf(type),
  } as const;
  return takeValues([chunk], type, rows, rows?.length ?? length);
}

function* takeTypeIds(column: Column, { rows }: Choice, count: number): Task<HostData> {
  const { typeIds = [] } = column.type;
  const taken = (yield* takeValues(
    describeAll(column),
    column.type,
    rows,
    count,
    (typeIds[0] ?? 0) & 255,
  )) as Int8Array;
  yield* inRanges(count, 2 ** 16, (begin, end) => {
    const stray = taken.subarray(begin, end).find((id) => !typeIds.includes(id));
    if (stray !== undefined) fail('CORRUPT_DATA', `has the type id ${stray}, which is none of its union's.`);
  });
  return taken;
}

type Part = Partial<Chunk> & { type?: ColumnType };

/** `nulls` is the result so far: its length and its bitmap. */
function* takeBuffers(column: Column, choice: Choice, nulls: Chunk): Task<Part> {
  const { type } = column;
  const count = nulls.length;
  switch (type.layout) {
    case 'null':
      return {};
    case 'bits':
      return { values: (yield* onHost<Bitmap>(TAKE_BITS, [describeAll(column), choice.rows, count])).bits };
    case 'fixed':
      return { values: yield* takeValues(describeAll(column), type, choice.rows, count) };
    case 'bytes':
    case 'views':
      return yield* takeStrings(column, choice);
    case 'dictionary':
      return yield* takeIndices(column, choice, nulls);
    case 'sparseUnion':
    case 'denseUnion':
      return { values: yield* takeTypeIds(column, choice, count), ...(yield* takeChildren(column, choice)) };
    default:
      return yield* takeChildren(column, choice);
  }
}

/** The result has one chunk. */
function* takeChunk(whole: Column, choice: Choice): Task<Column> {
  const column = yield* coalesced(whole);
  const nulls = { length: countOf(column, choice), bitOffset: 0, ...(yield* takeValidity(column, choice)) };
  const { type = column.type, ...buffers } = yield* scoped(takeBuffers(column, choice, nulls));
  return columnOf(type, [{ ...nulls, ...buffers }]);
}

/** The chosen rows, in one chunk if that can hold them. */
export function* take(column: Column, choice: Choice): Task<Column> {
  try {
    return yield* takeChunk(column, choice);
  } catch (error) {
    if (!(error instanceof ChunkOverflow)) throw error;
  }
  const rows = choice.rows ?? (yield* positions(column.length));
  if (rows.length < 2) fail('INVALID_ARGUMENT', 'has a row that is too large for its offsets.');
  const middle = Math.floor(rows.length / 2);
  const first = yield* take(column, { ...choice, rows: rows.subarray(0, middle) });
  const second = yield* take(column, { ...choice, rows: rows.subarray(middle) });
  return columnOf(first.type, [...first.chunks, ...second.chunks]);
}

/** The same rows in few enough chunks for one call. */
export function* coalesced(column: Column): Task<Column> {
  const { type, chunks } = column;
  if (chunks.length <= MOST_CHUNKS) return column;
  const parts: Column[] = [];
  for (let first = 0; first < chunks.length; first += MOST_CHUNKS) {
    parts.push(yield* take(columnOf(type, chunks.slice(first, first + MOST_CHUNKS)), { joins: true }));
  }
  return yield* coalesced(
    columnOf(
      (parts[0] as Column).type,
      parts.flatMap((part) => part.chunks),
    ),
  );
}
