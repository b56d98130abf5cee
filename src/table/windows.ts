// A value for each row, from the rows of its group in their order.

import { FIND_NEIGHBOURS } from '../ops/table/take';
import { MAX_LENGTH } from '../runtime/arrays';
import { checkInteger } from '../runtime/checks';
import type { DeviceArray } from '../runtime/device/device-array';
import { type Column, concerning, mayHaveNulls, numberColumn } from './column';
import { type Computation, computedField, readComputations, takeComputed } from './computed';
import { columnIn, type Field, fieldsNamed, readFrame } from './frame';
import { extremeRows, sortGroups } from './groups';
import { presenceOf } from './keys';
import { exactSums, nullBelow, numeric, type Summation } from './numbers';
import { fieldKey, groupRows, orderKey, readOrderBy } from './ordering';
import { download, gather, type Groups, onHost, rank, scan, scatter, toHost } from './primitives';
import { requireNewName, toTable } from './results';
import { scoped, TableFunction, type Task } from './task';

const COLUMN = ['column'];
const FIELDS = {
  rowNumber: [],
  rank: [],
  denseRank: [],
  runningSum: COLUMN,
  runningMin: COLUMN,
  runningMax: COLUMN,
  lag: [...COLUMN, 'offset'],
  lead: [...COLUMN, 'offset'],
};
type Window = Computation<keyof typeof FIELDS>;

const TIES: Partial<Record<Window['op'], string>> = { rowNumber: 'ordinal', rank: 'min', denseRank: 'dense' };

/** Its sums are in the table's order. */
const runningSummation = ({ order, offsets }: Groups): Summation =>
  function* (values, type) {
    using grouped = yield* gather(values, order);
    using sums = yield* scan(grouped, offsets, 'add', type);
    return yield* scatter(sums, order);
  };

function* runningSums(groups: Groups, field: Field): Task<Column> {
  const column = yield* numeric(yield* columnIn(field), 'runningSum');
  const sums = yield* scoped(exactSums(column, runningSummation(groups)));
  return mayHaveNulls(column)
    ? yield* nullBelow(sums, yield* runningSummation(groups)(yield* presenceOf(column), 'u32'))
    : sums;
}

function offsetOf({ given: { offset = 1 }, path }: Window): number {
  return checkInteger(`${path}.offset`, offset, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}

/** The row whose value each place of the order gets. */
function* sourceRows(groups: Groups, window: Window, field: Field): Task<DeviceArray> {
  if (window.op === 'runningMin' || window.op === 'runningMax') {
    return yield* extremeRows(groups, yield* fieldKey(field, { descending: window.op === 'runningMax' }), scan, 'min');
  }
  const offset = offsetOf(window);
  const isBefore = (window.op === 'lag') === offset > 0;
  return yield* onHost(FIND_NEIGHBOURS, [
    groups.order,
    groups.offsets,
    Math.min(Math.abs(offset), MAX_LENGTH),
    isBefore,
  ]);
}

/** `codes` are those of `orderBy`, in the order of the groups. */
function* windowed(groups: Groups, codes: DeviceArray, window: Window): Task<Column | Field> {
  const { op, field } = window;
  if (!field) {
    return numberColumn(
      yield* download(yield* scatter(yield* rank(codes, TIES[op] as string, groups.offsets), groups.order)),
    );
  }
  if (op === 'runningSum') return yield* concerning(field.subject, runningSums(groups, field));
  const rows = yield* toHost(yield* scatter(yield* sourceRows(groups, window, field), groups.order));
  return yield* takeComputed(field, { rows, mayMiss: op === 'lag' || op === 'lead' });
}

export const WITH_WINDOWS = new TableFunction<[table: unknown]>({
  name: 'withWindows',
  optionNames: ['groupBy', 'orderBy', 'columns'],
  *task(options, table) {
    const frame = readFrame(table);
    const keys = fieldsNamed(frame, options.groupBy, 'options.groupBy');
    const orderings = readOrderBy(frame, options.orderBy, 'options.orderBy');
    const windows = readComputations(frame, options.columns, FIELDS);
    for (const window of windows) {
      offsetOf(window);
      requireNewName(frame.fields, window.name, 'Give the new column another name.');
    }

    const groups = yield* groupRows(frame, keys, { isUnordered: true });
    function* sorted(): Task<DeviceArray> {
      return yield* sortGroups(groups, yield* orderKey(frame, orderings));
    }
    const codes = yield* scoped(sorted());
    const fields = [...frame.fields];
    for (const window of windows) fields.push(computedField(window, yield* scoped(windowed(groups, codes, window))));
    return yield* toTable(frame, fields, frame.length);
  },
});
