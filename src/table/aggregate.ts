// One row for each group. An aggregate is given its column and the groups, and composes the primitives.

import { DIVIDE_BY_COUNTS, INTERPOLATE_SORTED, SQUARE_DEVIATIONS } from '../ops/table/arithmetic';
import type { DeviceArray } from '../runtime/device/device-array';
import { fail, refuse } from '../runtime/errors';
import { listType } from './arrow';
import { type Chunk, type Column, columnOf, concerning, mayHaveNulls, numberColumn } from './column';
import { type Computation, computedField, readComputations } from './computed';
import {
  columnIn,
  type Contents,
  type Field,
  fieldsNamed,
  type Frame,
  readFrame,
  takeField,
  takeFields,
} from './frame';
import { extremeRows, firstRows, lengthsOf, sortGroups } from './groups';
import { constantKey, flagKey, type Key, presenceOf } from './keys';
import { exactSums, nullBelow, numeric, readNumbers, roundedSums, type Summation } from './numbers';
import { fieldKey, groupRows, orderKey, readOrderBy } from './ordering';
import { buildItems, isMissing, toArray } from './plain';
import {
  cakeSort,
  compact,
  download,
  gather,
  type Groups,
  least,
  offsetsOf,
  onHost,
  positions,
  quantiles,
  reduce,
  toHost,
  unique,
} from './primitives';
import { requireNewName, toTable } from './results';
import { takeEvery } from './take';
import { scoped, type TableFunction, type Task } from './task';

const COLUMN = ['column'];
const FIELDS = {
  count: ['column?'],
  sum: COLUMN,
  mean: COLUMN,
  min: COLUMN,
  max: COLUMN,
  stddev: COLUMN,
  median: COLUMN,
  countDistinct: COLUMN,
  first: COLUMN,
  last: COLUMN,
  quantile: [...COLUMN, 'level'],
  list: [...COLUMN, 'orderBy'],
};
type Aggregate = Computation<keyof typeof FIELDS>;

/** What the aggregates of one column share. */
interface Source {
  readonly frame: Frame;
  readonly field: Field;
  readonly groups: Groups;
  /** A flag for each row, unless none is null. */
  readonly presence: DeviceArray | undefined;
  /** The groups without the rows that are null, and their lengths. */
  readonly present: Groups;
  readonly counts: DeviceArray;
}

/** A plain array that holds objects, or mixed types, can still be counted and listed. */
function* nullsIn(field: Field): Task<Column> {
  const { contents } = field;
  if (!('items' in contents)) return contents;
  const flags = yield* buildItems(contents.length, (row) => (isMissing(contents.items[row]) ? null : true));
  return yield* columnIn({ ...field, contents: { items: flags, length: flags.length } });
}

function* sourceOf(frame: Frame, field: Field, groups: Groups): Task<Source> {
  const column = yield* nullsIn(field);
  if (!mayHaveNulls(column))
    return { frame, field, groups, presence: undefined, present: groups, counts: yield* lengthsOf(groups) };
  const presence = yield* presenceOf(column);
  using flags = yield* gather(presence, groups.order);
  const counts = yield* reduce(flags, groups.offsets, 'add', 'u32');
  const present = { order: yield* compact(groups.order, flags), offsets: yield* offsetsOf(counts) };
  return { frame, field, groups, presence, present, counts };
}

const summation = ({ order, offsets }: Groups): Summation =>
  function* (values, type) {
    using grouped = yield* gather(values, order);
    return yield* reduce(grouped, offsets, 'add', type);
  };

function* means({ present, counts }: Source, column: Column): Task<DeviceArray> {
  return yield* onHost(DIVIDE_BY_COUNTS, [yield* roundedSums(column, summation(present)), counts, false]);
}

/** Of a sample, in two passes, which is accurate however large the mean is. */
function* stddevs(source: Source, column: Column): Task<DeviceArray> {
  const { present, counts } = source;
  const centres = yield* scoped(means(source, column));
  const values = yield* gather((yield* readNumbers(column)).values, present.order);
  const squares = yield* onHost(SQUARE_DEVIATIONS, [values, present.offsets, centres]);
  return yield* onHost(DIVIDE_BY_COUNTS, [yield* reduce(squares, present.offsets, 'add'), counts, true]);
}

/** All levels of a column are found in one call. */
function* quantileColumns({ present, counts }: Source, column: Column, levels: readonly number[]): Task<Column[]> {
  const { values, magnitude } = yield* readNumbers(column);
  const grouped = yield* gather(values, present.order);
  values.dispose();
  // The primitive gives NaN for a group with a NaN, as NumPy does. In SQL that is just the greatest number.
  const isFinite = Number.isFinite(magnitude);
  const found = yield* toHost(
    yield* isFinite ? quantiles(grouped, levels, present.offsets) : cakeSort(grouped, present.offsets),
  );
  const columns: Column[] = [];
  for (const [index, level] of levels.entries()) {
    const each = isFinite
      ? yield* takeEvery(found, undefined, levels.length, index)
      : yield* download(yield* onHost(INTERPOLATE_SORTED, [found, present.offsets, level]));
    columns.push(yield* nullBelow(numberColumn(each), counts));
  }
  return columns;
}

/** A null has the greatest code, so it is chosen only from a group of nulls. */
function* leastRows({ groups }: Source, key: Key): Task<DeviceArray> {
  if (key.bits <= 32) return yield* extremeRows(groups, key, reduce, 'min');
  return yield* gather(groups.order, (yield* least(yield* gather(key.codes, groups.order), 1, groups.offsets)).indices);
}

function* outerRows({ frame, groups, presence }: Source, op: 'first' | 'last'): Task<DeviceArray> {
  const key = presence ? yield* flagKey(presence, op === 'first') : yield* constantKey(frame.length);
  return yield* extremeRows(groups, key, reduce, op === 'first' ? 'min' : 'max');
}

function* lists({ frame, field, present, counts }: Source, { given, path }: Aggregate): Task<Contents> {
  const order = yield* gather(present.order, yield* positions(present.order.length));
  if (given.orderBy !== undefined) {
    yield* sortGroups(
      { ...present, order },
      yield* orderKey(frame, readOrderBy(frame, given.orderBy, `${path}.orderBy`)),
    );
  }
  const { contents } = yield* takeField(field, { rows: yield* toHost(order) });
  const offsets = (yield* download(present.offsets)) as Uint32Array;
  const length = counts.length;
  if ('items' in contents || !contents.type.arrow) {
    const items = 'items' in contents ? contents.items : yield* toArray(contents);
    const listAt = (group: number): unknown =>
      offsets[group] === offsets[group + 1] ? null : items.slice(offsets[group], offsets[group + 1]);
    return { items: yield* buildItems(length, listAt), length };
  }
  if (contents.chunks.length > 1 || order.length >= 2 ** 31) {
    fail('INVALID_ARGUMENT', 'has more items, or longer ones, than the offsets of one list column can count.');
  }
  const type = { name: 'List', layout: 'list', element: 'i32', children: [contents.type], arrow: listType() } as const;
  const chunk: Chunk = { length, bitOffset: 0, offsets: new Int32Array(offsets.buffer), children: contents.chunks };
  return yield* nullBelow(columnOf(type, [chunk]), counts);
}

function* aggregated(source: Source, aggregate: Aggregate): Task<Contents | Field> {
  const { field, present, counts } = source;
  const { op } = aggregate;
  function* numbers(): Task<Column> {
    return yield* numeric(yield* columnIn(field), op);
  }
  function* withRows(rows: DeviceArray): Task<Field> {
    return yield* takeField(field, { rows: yield* toHost(rows), mayMiss: source.frame.length === 0 });
  }
  switch (op) {
    case 'sum':
      return yield* nullBelow(yield* exactSums(yield* numbers(), summation(present)), counts);
    case 'mean':
      return yield* nullBelow(numberColumn(yield* download(yield* means(source, yield* numbers()))), counts);
    case 'stddev':
      return yield* nullBelow(numberColumn(yield* download(yield* stddevs(source, yield* numbers()))), counts, 2);
    case 'min':
    case 'max':
      return yield* withRows(yield* leastRows(source, yield* fieldKey(field, { descending: op === 'max' })));
    case 'first':
    case 'last':
      return yield* withRows(yield* outerRows(source, op));
    case 'countDistinct': {
      const codes = yield* gather((yield* fieldKey(field, { isUnordered: true })).codes, present.order);
      return numberColumn(yield* download(yield* lengthsOf(yield* unique(codes, present.offsets))));
    }
    case 'list':
      return yield* lists(source, aggregate);
    default:
      return numberColumn(yield* download(counts));
  }
}

function levelOf({ op, given, path }: Aggregate): number | undefined {
  if (op !== 'quantile') return op === 'median' ? 0.5 : undefined;
  const { level } = given;
  return typeof level === 'number' && level >= 0 && level <= 1
    ? level
    : refuse(`${path}.level`, 'a number from 0 to 1', level);
}

/** Computes the aggregates of one column into `results`. */
function* aggregateField(
  frame: Frame,
  field: Field,
  groups: Groups,
  aggregates: readonly Aggregate[],
  results: Map<Aggregate, Field>,
): Task<void> {
  const source = yield* sourceOf(frame, field, groups);
  const leveled = aggregates.filter((each) => levelOf(each) !== undefined);
  if (leveled[0]) {
    const column = yield* numeric(yield* columnIn(field), leveled[0].op);
    const columns = yield* scoped(quantileColumns(source, column, leveled.map(levelOf) as number[]));
    for (const [index, each] of leveled.entries()) results.set(each, computedField(each, columns[index] as Column));
  }
  for (const each of aggregates) {
    if (!results.has(each)) results.set(each, computedField(each, yield* scoped(aggregated(source, each))));
  }
}

export const AGGREGATE: TableFunction<[table: unknown]> = {
  name: 'aggregate',
  optionNames: ['groupBy', 'columns'],
  *task(options, table) {
    const frame = readFrame(table);
    const keys = [...new Set(fieldsNamed(frame, options.groupBy, 'options.groupBy'))];
    const aggregates = readComputations(frame, options.columns, FIELDS);
    for (const each of aggregates) {
      levelOf(each);
      requireNewName(keys, each.name, 'Give the aggregate another name.');
    }

    const groups = yield* groupRows(frame, keys);
    const results = new Map<Aggregate, Field>();
    for (const field of new Set(aggregates.map((each) => each.field))) {
      const own = aggregates.filter((each) => each.field === field);
      if (field) {
        yield* scoped(concerning(field.subject, aggregateField(frame, field, groups, own, results)));
      } else {
        for (const each of own)
          results.set(each, computedField(each, numberColumn(yield* download(yield* lengthsOf(groups)))));
      }
    }
    const keyFields =
      keys.length === 0 ? [] : yield* takeFields(keys, { rows: yield* toHost(yield* firstRows(groups)) });
    return yield* toTable(
      frame,
      [...keyFields, ...aggregates.map((each) => results.get(each) as Field)],
      groups.offsets.length - 1,
    );
  },
};
