// The functions that choose and order the rows of one table.

import { READ_POSITIONS } from '../ops/table/keys';
import { allocateHost, bitsOf, hostTypeOf } from '../runtime/arrays';
import { checkInteger } from '../runtime/checks';
import type { DeviceArray } from '../runtime/device/device-array';
import { refuse } from '../runtime/errors';
import { convertInto, POSITIONS } from '../runtime/plain-arrays';
import type { HostData } from '../runtime/types';
import { concerning } from './column';
import { fieldsNamed, type Frame, readFrame } from './frame';
import { firstRows } from './groups';
import { groupRows, type Ordering, orderKey, readOrderBy } from './ordering';
import { argsort, download, gather, least, onHost, sort } from './primitives';
import { withRows } from './results';
import { scoped, TableFunction, type Task } from './task';

function* orderOf(frame: Frame, orderings: readonly Ordering[]): Task<DeviceArray> {
  return yield* argsort((yield* orderKey(frame, orderings)).codes);
}

export const ORDER_ROWS = new TableFunction<[table: unknown, orderBy: unknown]>({
  name: 'orderRows',
  optionNames: [],
  *task(_, table, orderBy) {
    const frame = readFrame(table);
    return yield* download(yield* scoped(orderOf(frame, readOrderBy(frame, orderBy, 'orderBy'))));
  },
});

export const SORT_ROWS = new TableFunction<[table: unknown, orderBy: unknown]>({
  name: 'sortRows',
  optionNames: [],
  *task(_, table, orderBy) {
    const frame = readFrame(table);
    return yield* withRows(frame, yield* scoped(orderOf(frame, readOrderBy(frame, orderBy, 'orderBy'))));
  },
});

export const TAKE_ROWS = new TableFunction<[table: unknown, indices: unknown]>({
  name: 'takeRows',
  optionNames: [],
  *task(_, table, indices) {
    const frame = readFrame(table);
    const values = Array.isArray(indices) ? allocateHost('u32', indices.length) : (indices as HostData);
    const format = hostTypeOf(values);
    if (format === undefined || format.startsWith('f')) refuse('indices', 'an array of integers', indices);
    if (Array.isArray(indices)) yield* convertInto(values as Uint32Array, 'indices', indices, POSITIONS);
    const column = [{ length: values.length, format, values, stride: bitsOf(format) / 8, limit: frame.length }];
    return yield* withRows(frame, yield* concerning('indices', onHost(READ_POSITIONS, [column, 0])));
  },
});

export const TOP_ROWS = new TableFunction<[table: unknown, k: unknown]>({
  name: 'topRows',
  optionNames: ['orderBy', 'groupBy'],
  *task(options, table, k) {
    const frame = readFrame(table);
    const count = checkInteger('k', k, 0, Number.MAX_SAFE_INTEGER);
    const orderings = readOrderBy(frame, options.orderBy, 'options.orderBy');
    function* top(): Task<DeviceArray> {
      const { order, offsets } = yield* groupRows(frame, fieldsNamed(frame, options.groupBy, 'options.groupBy'));
      const codes = yield* gather((yield* orderKey(frame, orderings)).codes, order);
      return yield* gather(order, (yield* least(codes, count, offsets)).indices);
    }
    return yield* withRows(frame, yield* scoped(top()));
  },
});

export const DISTINCT_ROWS = new TableFunction<[table: unknown]>({
  name: 'distinctRows',
  optionNames: ['on'],
  *task({ on }, table) {
    const frame = readFrame(table);
    const fields = on === undefined ? frame.fields : fieldsNamed(frame, on, 'options.on');
    function* distinct(): Task<DeviceArray> {
      const groups = yield* groupRows(frame, fields, { isUnordered: true });
      return frame.length === 0 ? groups.order : yield* sort(yield* firstRows(groups));
    }
    return yield* withRows(frame, yield* scoped(distinct()));
  },
});
