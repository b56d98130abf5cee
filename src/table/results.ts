// Gives the caller a table or a column of the kind that was passed.

import type * as Arrow from 'apache-arrow';
import { isHostArray } from '../runtime/arrays';
import type { DeviceArray } from '../runtime/device/device-array';
import { describe, fail } from '../runtime/errors';
import { typedArrayName } from '../runtime/intrinsics';
import type { HostData } from '../runtime/types';
import { arrow, ArrowWriter } from './arrow';
import { type Chunk, type Column, type ColumnType, concerning } from './column';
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

/** A column of a record, or one that is a result by itself. */
export function* toColumn({ contents, origin }: Field): Task<unknown> {
  if ('items' in contents) return contents.items;
  if (contents.type.arrow) return new ArrowWriter().vectorOf(contents);
  return likeOrigin(yield* toArray(contents), origin);
}

function* toRecord(fields: readonly Field[]): Task<unknown> {
  const entries: [string, unknown][] = [];
  for (const field of fields) entries.push([field.name, yield* toColumn(field)]);
  // This defines its properties, so `__proto__` is a name like any other.
  return Object.fromEntries(entries);
}

const hasViews = ({ layout, children = [] }: ColumnType): boolean =>
  layout === 'views' || (layout !== 'dictionary' && children.some(hasViews));

const isSliced = ({ bitOffset, offsets, children = [] }: Chunk): boolean =>
  bitOffset !== 0 || Number(offsets?.[0] ?? 0) !== 0 || children.some(isSliced);

/** apache-arrow writes the wrong views of a slice to IPC, and all the buffers of the whole. So those are copied. */
function* cut(writer: ArrowWriter, type: Arrow.DataType, column: Column, ends: readonly number[]): Task<Arrow.Data[]> {
  const pieces: Arrow.Data[] = [];
  const mustCopy = hasViews(column.type);
  let [begin, first] = [0, 0];
  for (const chunk of column.chunks) {
    const data = writer.dataOf(type, chunk);
    for (let end; (end = ends[pieces.length]) !== undefined && end <= first + chunk.length; begin = end) {
      const isWhole = end - begin === chunk.length;
      if (!mustCopy || (isWhole && !isSliced(chunk))) {
        pieces.push(isWhole ? data : data.slice(begin - first, end - begin));
      } else {
        pieces.push(
          writer.dataOf(
            type,
            yield* scoped(copyOf({ ...column, length: chunk.length, chunks: [chunk] }, begin - first, end - begin)),
          ),
        );
      }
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

function* toArrow(frame: Frame, fields: readonly Field[], length: number): Task<unknown> {
  const { Data, Field: ArrowField, RecordBatch, Schema, Struct, Table } = arrow();
  const source = frame.arrow as Arrow.Table | Arrow.RecordBatch;
  const columns: Column[] = [];
  for (const field of fields) {
    const column = yield* columnIn(field);
    // A column without rows may have no chunk, and a batch needs one.
    const mustJoin = column.chunks.length === 0 || (!('batches' in source) && column.chunks.length > 1);
    columns.push(mustJoin ? yield* tidied(yield* concerning(field.subject, take(column, {}))) : column);
  }

  const [writer, ends] = [new ArrowWriter(), batchEnds(columns, length)];
  const [header, pieces]: [Arrow.Field[], Arrow.Data[][]] = [[], []];
  for (const [index, { name, origin }] of fields.entries()) {
    const column = columns[index] as Column;
    const type = writer.typeOf(column.type);
    const known = isHostArray(origin) ? undefined : origin;
    const nullable = (known?.nullable ?? true) || column.chunks.some(({ validity }) => validity);
    header.push(new ArrowField(name, type, nullable, new Map(known?.metadata)));
    pieces.push(yield* cut(writer, type, column, ends));
  }
  const schema = new Schema(header, new Map(source.schema.metadata));
  const batches: Arrow.RecordBatch[] = [];
  for (const [index, end] of ends.entries()) {
    const children = pieces.map((column) => column[index] as Arrow.Data);
    batches.push(
      new RecordBatch(schema, new Data(new Struct(header), 0, end - (ends[index - 1] ?? 0), 0, undefined, children)),
    );
    if (index % 16 === 15) yield;
  }
  return 'batches' in source ? new Table(schema, batches) : batches[0];
}

export function requireNewName(fields: readonly Pick<Field, 'name'>[], name: string, remedy: string): void {
  if (fields.some((field) => field.name === name)) {
    fail('INVALID_ARGUMENT', `the result would have two columns named ${describe(name)}. ${remedy}`);
  }
}

/** A table of the same kind as `frame`. */
export function toTable(frame: Frame, fields: readonly Field[], length: number): Task<unknown> {
  return frame.arrow ? toArrow(frame, fields, length) : toRecord(fields);
}

export function* withRows(frame: Frame, chosen: DeviceArray): Task<unknown> {
  const rows = yield* toHost(chosen);
  return yield* toTable(frame, yield* takeFields(frame.fields, { rows }), rows.length);
}
