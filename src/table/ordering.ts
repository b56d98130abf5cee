// From the arguments `orderBy` and `groupBy` to keys and groups.

import { checkChoice, checkFlag, type Options } from '../runtime/checks';
import { fail, refuse } from '../runtime/errors';
import { concerning } from './column';
import { columnIn, type Field, fieldNamed, type Frame, readList } from './frame';
import { combine, constantKey, type Direction, type Key, keyOf } from './keys';
import { groupBy, type Groups, positions, toDevice } from './primitives';
import { scoped, type Task } from './task';

export interface Ordering extends Direction {
  readonly field: Field;
}

/** An object within the options, whose every property must be one of `known`. */
export function checkObject(name: string, given: unknown, expected: string, known: readonly string[]): Options {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) refuse(name, expected, given);
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray !== undefined)
    fail('INVALID_ARGUMENT', `${name}.${stray} is not known here. The fields are ${known.join(', ')}.`);
  return given as Options;
}

export function readDirection(name: string, { descending, nulls = 'last' }: Options): Direction {
  return {
    descending: checkFlag(`${name}.descending`, descending),
    nullsFirst: checkChoice(`${name}.nulls`, nulls, ['first', 'last']) === 'first',
  };
}

function readOrdering(frame: Frame, given: unknown, name: string): Ordering {
  if (typeof given === 'string') return { field: fieldNamed(frame, given, name) };
  const key = checkObject(name, given, 'the name of a column, or { column }', [
    'column',
    'descending',
    'nulls',
    'collator',
  ]);
  const collator = key.collator as Intl.Collator | undefined;
  if (collator !== undefined && typeof (collator as Partial<Intl.Collator> | null)?.compare !== 'function') {
    refuse(`${name}.collator`, 'an Intl.Collator', collator);
  }
  return { field: fieldNamed(frame, key.column, `${name}.column`), ...readDirection(name, key), collator };
}

export function readOrderBy(frame: Frame, given: unknown, name: string): Ordering[] {
  if (given === undefined) refuse(name, 'a sort key or an array of them', given);
  return readList(given, name, (each, eachName) => readOrdering(frame, each, eachName));
}

export function* fieldKey(field: Field, direction: Direction = {}): Task<Key> {
  return yield* concerning(field.subject, keyOf([yield* columnIn(field)], direction));
}

/** Without orderings, all rows are equal. */
export function orderKey({ length }: Frame, orderings: readonly Ordering[]): Task<Key> {
  return orderings.length === 0 ? constantKey(length) : combine(orderings.map((each) => fieldKey(each.field, each)));
}

/** The groups ascend, and so do the rows within each. Without fields, there is one group, even if there are no rows. */
export function groupRows(frame: Frame, fields: readonly Field[], direction: Direction = {}): Task<Groups> {
  function* grouped(): Task<Groups> {
    if (fields.length === 0) {
      return {
        order: yield* toDevice(yield* positions(frame.length)),
        offsets: yield* toDevice(Uint32Array.of(0, frame.length)),
      };
    }
    const { order, offsets } = yield* groupBy(
      (yield* combine(fields.map((field) => fieldKey(field, direction)))).codes,
    );
    return { order, offsets };
  }
  return scoped(grouped());
}
