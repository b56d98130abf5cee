// Gives the caller a table or a column of the kind that was passed.

import type * as Arrow from 'apache-arrow';
import { isHostArray } from '../runtime/arrays';
import type { DeviceArray } from '../runtime/device/device-array';
import { describe, fail } from '../runtime/errors';
import { typedArrayName } from '../runtime/intrinsics';
import type { HostData } from '../runtime/types';
import { arrow, ArrowWriter, holdsNulls } from './arrow';
import { type Chunk, type Column, columnOf, concerning, isFlat, isSliced, sliceOf } from './column';
import { adopted, classOf } from './copies';
import { sharesDictionaries } from './dictionary';
import { columnIn, type Field, type Frame, takeFields } from './frame';
import { type Items, toArray } from './plain';
import { positions, toHost } from './primitives';
import { take } from './take';
import { scoped, type Task } from './task';
import { tidied } from './unify';

/** Bytes keep their class. */
function likeOrigin(array: HostData | Items, origin: Field['origin']): unknown {
  if (!isHostArray(array) || !isHostArray(origin) || array === origin) return array;
  if (Buffer.isBuffer(origin)) return Buffer.from(array.buffer, array.byteOffset, array.length);
  const isClamped = typedArrayName(origin) === 'Uint8ClampedArray';
  return isClamped ? new Uint8ClampedArray(array.buffer, array.byteOffset, array.length) : array;
}

/** A column that a result shares with its table may have no chunk, or dictionaries that IPC cannot carry. */
function* writable(field: Field): Task<Column> {
  const column = yield* columnIn(field);
  if (column.chunks.length > 0 && sharesDictionaries(column.type, column.chunks)) return column;
  return yield* tidied(yield* concerning(field.subject, take(column, {})));
}

/** A column of a record, or one that is a result by itself. */
export function* toColumn(field: Field, sample = field.sample): Task<unknown> {
  const { contents, origin } = field;
  if ('items' in contents) return contents.items;
  if (contents.type.arrow) return new ArrowWriter(sample as Arrow.Vector).vectorOf(yield* writable(field));
  return likeOrigin(yield* toArray(contents), origin);
}

function* toRecord(fields: readonly Field[], sample: Arrow.Vector | undefined): Task<unknown> {
  const entries: [string, unknown][] = [];
  for (const field of fields) entries.push([field.name, yield* toColumn(field, sample)]);
  // This defines its properties, so `__proto__` is a name like any other.
  return Object.fromEntries(entries);
}

/**
 * A chunk for each batch. Slices of views and of nested types are copied: to IPC, apache-arrow writes the wrong views and
 * members of a slice, and buffers of the whole.
 */
function* cut({ type, chunks }: Column, ends: readonly number[]): Task<Chunk[]> {
  const pieces: Chunk[] = [];
  let [begin, first] = [0, 0];
  for (const chunk of chunks) {
    for (let end; (end = ends[pieces.length]) !== undefined && end <= first + chunk.length; begin = end) {
      const length = end - begin;
      if (length === chunk.length && !isSliced(chunk)) pieces.push(chunk);
      else if (isFlat(type)) pieces.push(sliceOf(type, chunk, begin - first, length));
      else pieces.push(yield* scoped(copyOf(columnOf(type, [chunk]), begin - first, length)));
    }
    first += chunk.length;
  }
  return pieces;
}

function* copyOf(column: Column, begin: number, length: number): Task<Chunk> {
  return (yield* take(column, { rows: yield* positions(length, begin) })).chunks[0] as Chunk;
}

/** Where batches end: wherever a chunk of any column does. */
function batchEnds(columns: readonly Column[], length: number): number[] {
  const ends = new Set([length]);
  for (const { chunks } of columns)
    chunks.reduce((end, chunk) => (ends.add(end + chunk.length), end + chunk.length), 0);
  return [...ends].sort((a, b) => a - b);
}

/** A table without batches is made to show one. */
function batchLike(source: Arrow.Table | Arrow.RecordBatch): Arrow.RecordBatch {
  if (!('batches' in source)) return source;
  return (
    source.batches[0] ??
    (new (classOf(source))({ column: arrow().makeVector(new Uint8Array(1)) }).batches[0] as Arrow.RecordBatch)
  );
}

function* toArrow(
  source: Arrow.Table | Arrow.RecordBatch,
  fields: readonly Field[],
  length: number,
  given?: Arrow.Vector,
): Task<unknown> {
  const { Data, Field: ArrowField, Schema, Struct, Vector } = arrow();
  const batch = batchLike(source);
  // A table without columns has no vector, but still has a type of the caller's.
  const [RecordBatch, sample] = [classOf(batch), given ?? new Vector([batch.data])];
  const columns: Column[] = [];
  for (const field of fields) {
    const column = yield* writable(field);
    const mustJoin = !('batches' in source) && column.chunks.length > 1;
    const joined = mustJoin ? yield* concerning(field.subject, take(column, {})) : column;
    if (mustJoin && joined.chunks.length > 1) {
      fail('INVALID_ARGUMENT', `${field.subject} would be too large for one RecordBatch. Pass a Table instead.`);
    }
    columns.push(mustJoin ? yield* tidied(joined) : column);
  }

  const [writer, ends] = [new ArrowWriter(sample), batchEnds(columns, length)];
  const [header, pieces]: [Arrow.Field[], Arrow.Data[][]] = [[], []];
  for (const [index, { name, subject, origin }] of fields.entries()) {
    const column = columns[index] as Column;
    const chunks = yield* concerning(subject, cut(column, ends));
    const type = writer.typeOf(column.type, chunks);
    const known = isHostArray(origin) ? undefined : origin;
    const nullable = (known?.nullable ?? true) || holdsNulls(column.type, chunks);
    header.push(new ArrowField(name, type, nullable, new Map(known?.metadata)));
    pieces.push(chunks.map((chunk) => writer.dataOf(type, chunk)));
  }
  const schema = new Schema(header, new Map(source.schema.metadata));
  const batches: Arrow.RecordBatch[] = [];
  for (const [index, end] of ends.entries()) {
    const children = pieces.map((column) => column[index] as Arrow.Data);
    const data = new Data(adopted(new Struct(header), sample), 0, end - (ends[index - 1] ?? 0), 0, undefined, children);
    // The constructor makes a schema of its own, in which columns of one name get one type.
    batches.push(
      Object.assign(new RecordBatch(schema, data, new Map('batches' in source ? [] : source.metadata)), { schema }),
    );
    if (index % 16 === 15) yield;
  }
  return 'batches' in source ? new (classOf(source))(schema, batches) : batches[0];
}

export function requireNewName(fields: readonly Pick<Field, 'name'>[], name: string, remedy: string): void {
  if (fields.some((field) => field.name === name)) {
    fail('INVALID_ARGUMENT', `the result would have two columns named ${describe(name)}. ${remedy}`);
  }
}

/** A table of the same kind as `frame`. */
export function toTable(frame: Frame, fields: readonly Field[], length: number): Task<unknown> {
  const sample = [...frame.fields, ...fields].find((field) => field.sample)?.sample;
  return frame.arrow ? toArrow(frame.arrow, fields, length, sample) : toRecord(fields, sample);
}

export function* withRows(frame: Frame, chosen: DeviceArray): Task<unknown> {
  const rows = yield* toHost(chosen);
  return yield* toTable(frame, yield* takeFields(frame.fields, { rows }), rows.length);
}
