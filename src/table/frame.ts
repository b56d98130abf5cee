// A table of either kind as named columns, and the checks of the arguments that name them.

import { types } from 'node:util';
import type * as Arrow from 'apache-arrow';
import { isHostArray, MAX_LENGTH } from '../runtime/arrays';
import { describe, fail, refuse } from '../runtime/errors';
import { isOutOfBounds, typedArrayLength } from '../runtime/intrinsics';
import type { HostData } from '../runtime/types';
import { fromArrow, isArrowTable, isRecordBatch, isVector } from './arrow';
import { type Column, concerning, numberColumn } from './column';
import { buildItems, fromItems, type Items } from './plain';
import { download } from './primitives';
import { type Choice, take } from './take';
import type { Task } from './task';
import { tidied } from './unify';

const MOST_ROWS = MAX_LENGTH - 1;

/** A plain array stays one while its rows only move. */
export type Contents = Column | { readonly items: Items; readonly length: number };

export interface Field {
  readonly name: string;
  /** What messages call it. */
  readonly subject: string;
  readonly contents: Contents;
  /** Arrow's field, for its metadata, or the typed array, for its class. */
  readonly origin?: Arrow.Field | HostData;
  /** A vector from the same copy of apache-arrow, if it came from one. */
  readonly sample?: Arrow.Vector;
}

export interface Frame {
  /** What messages call it. */
  readonly name: string;
  readonly fields: readonly Field[];
  readonly length: number;
  /** Absent for a record. */
  readonly arrow?: Arrow.Table | Arrow.RecordBatch;
}

const subjectOf = (name: string, table: string): string =>
  `the column ${describe(name)}${table === 'table' ? '' : ` of ${table}`}`;

/** A column that is an argument by itself, or a field of a record. */
export function readField(name: string, subject: string, given: unknown): Field {
  if (isHostArray(given)) {
    if (typedArrayLength(given) === 0 && isOutOfBounds(given)) {
      fail('INVALID_ARGUMENT', `${subject} has lost its memory: its buffer is detached, or has shrunk.`);
    }
    return { name, subject, contents: numberColumn(given), origin: given };
  }
  if (Array.isArray(given)) return { name, subject, contents: { items: given, length: given.length } };
  if (isVector(given))
    return {
      name,
      subject,
      contents: fromArrow(subject, given.type as Arrow.DataType, given.data as Arrow.Data[]),
      sample: given,
    };
  refuse(subject, 'a typed array, a plain array or an Arrow Vector', given);
}

function readArrow(table: Arrow.Table | Arrow.RecordBatch, name: string): Field[] {
  const batches = 'batches' in table ? table.batches : [table];
  const filled = batches.filter(({ data }) => data.length > 0);
  const { fields } = table.schema;
  const sample = table.getChildAt(0) ?? undefined;
  // Where columns share a name, apache-arrow confuses their fields in the schema, but not in the type of a batch's data.
  const hasTwins = new Set(fields.map((field) => field.name)).size < fields.length;
  return ((hasTwins && batches[0]?.data.type.children) || fields).map((origin, index) => {
    const subject = subjectOf(origin.name, name);
    const parts = filled.map(({ data }) => data.children[index] as Arrow.Data);
    return {
      name: origin.name,
      subject,
      contents: fromArrow(subject, origin.type as Arrow.DataType, parts),
      origin,
      sample,
    };
  });
}

export function readFrame(table: unknown, name = 'table'): Frame {
  const arrow = isArrowTable(table) || isRecordBatch(table) ? table : undefined;
  const isRecord =
    typeof table === 'object' && table !== null && !(Symbol.iterator in table) && !types.isPromise(table);
  if (!arrow && !isRecord) {
    const hint = Array.isArray(table) ? 'A record has an array for each column, not an object for each row.' : '';
    refuse(name, 'an Arrow Table or a record of columns', table, hint);
  }
  const fields = arrow
    ? readArrow(arrow, name)
    : Object.entries(table as object).map(([key, column]) => readField(key, subjectOf(key, name), column));
  const [first] = fields;
  const length = first?.contents.length ?? arrow?.numRows ?? 0;
  for (const { subject, contents } of fields) {
    if (contents.length === length) continue;
    fail('INVALID_ARGUMENT', `${subject} has ${contents.length} rows, but ${first?.subject ?? ''} has ${length}.`);
  }
  if (length > MOST_ROWS) fail('INVALID_ARGUMENT', `${name} has ${length} rows, but the limit is ${MOST_ROWS}.`);
  return { name, fields, length, arrow };
}

const MOST_NAMES_LISTED = 50;

/** `argument` is what names it. */
export function fieldNamed({ name: table, fields }: Frame, name: unknown, argument: string): Field {
  if (typeof name !== 'string') refuse(argument, 'the name of a column', name);
  const [field, twin] = fields.filter((each) => each.name === name);
  if (twin)
    fail('INVALID_ARGUMENT', `${argument} is ${describe(name)}, but ${table} has several columns of that name.`);
  if (field) return field;
  const names = fields.slice(0, MOST_NAMES_LISTED).map((each) => describe(each.name));
  const more = fields.length > names.length ? ` and ${fields.length - names.length} more` : '';
  const known = names.length > 0 ? `Its columns are ${names.join(', ')}${more}.` : 'It has no columns.';
  fail('INVALID_ARGUMENT', `${argument} is ${describe(name)}, but ${table} has no such column. ${known}`);
}

/** For an argument that is one thing or an array of them. `read` gets each with its name. */
export function readList<Item>(given: unknown, argument: string, read: (item: unknown, name: string) => Item): Item[] {
  if (given === undefined) return [];
  if (!Array.isArray(given)) return [read(given, argument)];
  return Array.from(given, (item, index) => read(item, `${argument}[${index}]`));
}

export const fieldsNamed = (frame: Frame, names: unknown, argument: string): Field[] =>
  readList(names, argument, (name, each) => fieldNamed(frame, name, each));

const converted = new WeakMap<Contents, Column>();

/** A plain array is converted once, when its values are first needed. */
export function* columnIn({ subject, contents }: Field): Task<Column> {
  if (!('items' in contents)) return contents;
  const column = converted.get(contents) ?? (yield* concerning(subject, fromItems(contents.items, contents.length)));
  converted.set(contents, column);
  return column;
}

export function* takeField(field: Field, choice: Choice): Task<Field> {
  const { subject, contents } = field;
  if (!('items' in contents))
    return { ...field, contents: yield* tidied(yield* concerning(subject, take(contents, choice))) };
  const { items, length } = contents;
  const rows = choice.rows && ((yield* download(choice.rows)) as Uint32Array);
  const taken = yield* buildItems(rows?.length ?? length, (index) => {
    const row = rows ? (rows[index] as number) : index;
    return row < length ? items[row] : null;
  });
  return { ...field, contents: { items: taken, length: taken.length } };
}

export function* takeFields(fields: readonly Field[], choice: Choice): Task<Field[]> {
  const taken: Field[] = [];
  for (const field of fields) taken.push(yield* takeField(field, choice));
  return taken;
}
