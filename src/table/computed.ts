// The option `columns`, which describes the columns that a function computes.

import { checkChoice, type Options } from '../runtime/checks';
import { describe, refuse } from '../runtime/errors';
import { type Contents, type Field, fieldNamed, type Frame, takeField } from './frame';
import { checkObject } from './ordering';
import { buildItems, isMissing } from './plain';
import type { Choice } from './take';
import type { Task } from './task';

export interface Computation<Op extends string> {
  readonly name: string;
  /** What messages call it. */
  readonly path: string;
  readonly op: Op;
  readonly given: Options;
  /** Absent only if the operation needs no column. */
  readonly field: Field | undefined;
}

/** `fields` lists what each operation takes beside `op`. A column is optional if it is written with a question mark. */
export function readComputations<Op extends string>(
  frame: Frame,
  columns: unknown,
  fields: Record<Op, readonly string[]>,
): Computation<Op>[] {
  if (typeof columns !== 'object' || columns === null || Symbol.iterator in columns) {
    refuse('options.columns', 'an object with an entry for each new column', columns);
  }
  return Object.entries(columns).map(([name, entry]: [string, unknown]) => {
    const path = `options.columns.${name}`;
    if (typeof entry !== 'object' || entry === null) refuse(path, 'an object with op', entry);
    const op = checkChoice(`${path}.op`, (entry as Options).op, Object.keys(fields) as Op[]);
    const given = checkObject(path, entry, 'an object with op', [
      'op',
      ...fields[op].map((each) => each.replace('?', '')),
    ]);
    const hasColumn = fields[op].includes('column') || given.column !== undefined;
    return { name, path, op, given, field: hasColumn ? fieldNamed(frame, given.column, `${path}.column`) : undefined };
  });
}

/** Takes rows for a computed column. A plain array has several ways to say that a value is missing, but this has only null. */
export function* takeComputed(field: Field, choice: Choice): Task<Field> {
  const taken = yield* takeField(field, choice);
  if (!('items' in taken.contents)) return taken;
  const { items, length } = taken.contents;
  return {
    ...taken,
    contents: { items: yield* buildItems(length, (row) => (isMissing(items[row]) ? null : items[row])), length },
  };
}

/** A result that has rows of the operation's own column also has that column's metadata. */
export function computedField({ name }: Computation<string>, result: Contents | Field): Field {
  const subject = `the column ${describe(name)}`;
  return 'contents' in result ? { ...result, name, subject } : { name, subject, contents: result };
}
