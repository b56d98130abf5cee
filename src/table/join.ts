// The keys of both tables are encoded together, the left rows first, so that equal values get equal codes.

import { JOIN_KINDS, MATCH_PREVIOUS, PAIR_ROWS } from '../ops/table/take';
import { bitsOf } from '../runtime/arrays';
import { checkChoice, type Options } from '../runtime/checks';
import type { DeviceArray } from '../runtime/device/device-array';
import { fail, refuse } from '../runtime/errors';
import { concerning, mayHaveNulls } from './column';
import { columnIn, type Field, fieldNamed, fieldsNamed, type Frame, readFrame, takeFields } from './frame';
import { combine, constantKey, type Direction, type Key, keyOf, packed, presenceOf, requireKey } from './keys';
import { compact, gather, lookUp, type Matches, onHost, positions, searchSorted, sort, toDevice } from './primitives';
import { requireNewName, toTable } from './results';
import { scoped, TableFunction, type Task } from './task';

type Pair = readonly [left: Field, right: Field];

interface Join {
  readonly left: Frame;
  readonly right: Frame;
  readonly on: readonly Pair[];
  readonly asOf: Pair | undefined;
}

function readJoin(left: Frame, right: Frame, { on, rightOn, asOf }: Options): Join {
  const leftKeys = fieldsNamed(left, on, 'options.on');
  const rightKeys = fieldsNamed(right, rightOn ?? on, rightOn === undefined ? 'options.on' : 'options.rightOn');
  if (leftKeys.length !== rightKeys.length) {
    fail(
      'INVALID_ARGUMENT',
      `options.on names ${leftKeys.length} columns, but options.rightOn names ${rightKeys.length}.`,
    );
  }
  if (leftKeys.length === 0 && asOf === undefined)
    fail('INVALID_ARGUMENT', 'options.on or options.asOf must name a column.');
  return {
    left,
    right,
    on: leftKeys.map((field, index) => [field, rightKeys[index] as Field]),
    asOf:
      asOf === undefined
        ? undefined
        : [fieldNamed(left, asOf, 'options.asOf'), fieldNamed(right, asOf, 'options.asOf')],
  };
}

function* jointKey([left, right]: Pair, direction: Direction): Task<Key> {
  const columns = [yield* columnIn(left), yield* columnIn(right)] as const;
  const [one, other] = [columns[0].type, columns[1].type];
  requireKey(one, left.subject);
  requireKey(other, right.subject);
  if (one.meaning && other.meaning && one.meaning !== other.meaning) {
    fail('INVALID_ARGUMENT', `${left.subject} (${one.name}) cannot be compared with ${right.subject} (${other.name}).`);
  }
  return yield* concerning(`${left.subject} or ${right.subject}`, keyOf(columns, direction));
}

function groupKey({ left, right, on }: Join): Task<Key> {
  return on.length === 0
    ? constantKey(left.length + right.length)
    : combine(on.map((pair) => jointKey(pair, { isUnordered: true })));
}

/** The right rows that have no null in a key. A left row with one then finds no equal among them. */
function* candidateRows({ right, on, asOf }: Join): Task<DeviceArray> {
  let rows = yield* toDevice(yield* positions(right.length));
  for (const [, field] of asOf ? [...on, asOf] : on) {
    const column = yield* columnIn(field);
    if (mayHaveNulls(column)) rows = yield* compact(rows, yield* gather(yield* presenceOf(column), rows));
  }
  return rows;
}

/** Where there are fewer codes than left rows, each code is looked up just once. */
function* equalMatches(join: Join): Task<Matches> {
  const { length } = join.left;
  const key = yield* groupKey(join);
  const codes = yield* toDevice(key.codes);
  const rows = yield* scoped(candidateRows(join));
  const [keys, queries] = [yield* widened(yield* gather(codes.subarray(length), rows)), codes.subarray(0, length)];
  if (2 ** key.bits > length / 4) return yield* lookUp(keys, rows, yield* widened(queries));
  const matches = yield* lookUp(keys, rows, yield* positions(2 ** key.bits));
  return { ...matches, starts: yield* gather(matches.starts, queries), counts: yield* gather(matches.counts, queries) };
}

/** A hash table takes keys of 32 bits or more. */
function* widened(codes: DeviceArray): Task<DeviceArray> {
  return bitsOf(codes.type) >= 32 ? codes : (yield* packed(codes, codes, 0, 32)).codes;
}

/** A left row whose `asOf` is null comes before all of its group, and so matches none. */
function* asOfMatches(join: Join, asOf: Pair): Task<Matches> {
  const group = yield* groupKey(join);
  const codes = yield* toDevice((yield* combine([known(group), jointKey(asOf, { nullsFirst: true })])).codes);
  const rows = yield* scoped(candidateRows(join));
  const { length } = join.left;
  const sorted = yield* sort(yield* gather(codes.subarray(length), rows), rows);
  const places = yield* searchSorted(sorted, codes.subarray(0, length), 'right');
  return { ...(yield* onHost<Omit<Matches, 'rows'>>(MATCH_PREVIOUS, [places, rows, group.codes])), rows };
}

// eslint-disable-next-line require-yield -- it is a task that has nothing left to do
function* known(key: Key): Task<Key> {
  return key;
}

/** The right table's columns but its keys, with the suffix on those whose names the left has. */
function addedFields({ left, right, on }: Join, suffix: string): Field[] {
  const added: Field[] = [];
  for (const field of right.fields.filter((each) => !on.some(([, key]) => key === each))) {
    const name = left.fields.some((each) => each.name === field.name) ? field.name + suffix : field.name;
    requireNewName([...left.fields, ...added], name, 'Choose another options.suffix.');
    added.push({ ...field, name });
  }
  return added;
}

export const JOIN = new TableFunction<[left: unknown, right: unknown]>({
  name: 'join',
  optionNames: ['on', 'rightOn', 'how', 'asOf', 'suffix'],
  *task(options, leftTable, rightTable) {
    const join = readJoin(readFrame(leftTable, 'left'), readFrame(rightTable, 'right'), options);
    const how = checkChoice('options.how', options.how ?? 'inner', JOIN_KINDS.values);
    const { suffix = '_right' } = options;
    if (typeof suffix !== 'string') refuse('options.suffix', 'a string', suffix);
    const added = how === 'semi' || how === 'anti' ? [] : addedFields(join, suffix);

    function* paired(): Task<{ left: DeviceArray; right: DeviceArray; isOneToOne: number }> {
      const { starts, counts, rows } = yield* scoped(join.asOf ? asOfMatches(join, join.asOf) : equalMatches(join));
      return yield* onHost(PAIR_ROWS, [starts, counts, rows, how]);
    }
    const { left, right, isOneToOne } = yield* scoped(paired());
    // Arrow's buffers never change, so a result may share them. A record's arrays might.
    const isShared = isOneToOne && join.left.arrow;
    const kept = isShared
      ? join.left.fields
      : yield* takeFields(join.left.fields, { rows: isOneToOne ? undefined : left });
    const taken = yield* takeFields(added, { rows: right, mayMiss: how === 'left' });
    return yield* toTable(join.left, [...kept, ...taken], isOneToOne ? join.left.length : left.length);
  },
});
