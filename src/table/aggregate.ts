// One row for each group. An aggregate is given its column and the groups, and composes the primitives.

import type { DeviceArray } from '../runtime/device/device-array';
import { refuse } from '../runtime/errors';
import { leastRows, outerRows } from './aggregates/choices';
import { lists } from './aggregates/lists';
import { type Source, sourceOf } from './aggregates/source';
import { means, quantileColumns, stddevs, summation } from './aggregates/statistics';
import { type Column, concerning, numberColumn } from './column';
import { type Computation, computedField, readComputations, takeComputed } from './computed';
import { columnIn, type Contents, type Field, fieldsNamed, type Frame, readFrame } from './frame';
import { firstRows, groupCount, lengthsOf } from './groups';
import { exactSums, nullBelow, numeric } from './numbers';
import { fieldKey, groupRows } from './ordering';
import { download, gather, type Groups, toHost, unique } from './primitives';
import { requireNewName, toTable } from './results';
import { scoped, TableFunction, type Task } from './task';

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

function* aggregated(source: Source, aggregate: Aggregate): Task<Contents | Field> {
  const { field, present, counts } = source;
  const { op } = aggregate;
  function* numbers(): Task<Column> {
    return yield* numeric(yield* columnIn(field), op);
  }
  function* withRows(rows: DeviceArray): Task<Field> {
    return yield* takeComputed(field, { rows: yield* toHost(rows), mayMiss: source.frame.length === 0 });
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

function* keysOfGroups(keys: readonly Field[], groups: Groups): Task<Field[]> {
  if (keys.length === 0) return [];
  const rows = yield* toHost(yield* firstRows(groups));
  const taken: Field[] = [];
  for (const key of keys) taken.push(yield* takeComputed(key, { rows }));
  return taken;
}

export const AGGREGATE = new TableFunction<[table: unknown]>({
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
        for (const each of own) {
          results.set(each, computedField(each, numberColumn(yield* download(yield* lengthsOf(groups)))));
        }
      }
    }
    const fields = [...(yield* keysOfGroups(keys, groups)), ...aggregates.map((each) => results.get(each) as Field)];
    return yield* toTable(frame, fields, groupCount(groups));
  },
});
