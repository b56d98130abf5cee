// Records of typed and plain arrays: the forms of their columns, and what counts as a null.

import * as arrow from 'apache-arrow';
import {
  aggregate,
  distinctRows,
  factorize,
  join,
  orderRows,
  sortRows,
  takeRows,
  topRows,
  withWindows,
} from 'cakesort/table';
import { cpuTargets, describeOn } from '../support/targets';

const of = (column: string, ...ops: string[]) => Object.fromEntries(ops.map((op) => [op, { op, column }]));

describeOn(cpuTargets.slice(0, 1), 'records', ({ device }) => {
  test('columns keep their class, and are new', () => {
    const table = {
      a: Int8Array.of(1, 2),
      b: Buffer.from([3, 4]),
      c: Uint8ClampedArray.of(5, 6),
      d: ['x', 'y'],
      e: arrow.vectorFromArray([true, null]),
    };
    for (const result of [sortRows(table, 'a', { device }), join(table, { a: [1, 2] }, { on: 'a', device })]) {
      for (const [name, column] of Object.entries(table)) {
        expect(result[name].constructor.name).toBe(column.constructor.name);
        expect([...result[name]]).toEqual([...column]);
        expect(result[name]).not.toBe(column);
      }
    }
  });

  test('null, undefined, a hole and an invalid Date are one null', () => {
    const day = [undefined, new Date(5), null, new Date(NaN), new Date(-5)];
    day.length++;
    expect([...orderRows({ day }, 'day', { device })]).toEqual([4, 1, 0, 2, 3, 5]);
    expect(factorize(day, { device })).toEqual({
      codes: Uint32Array.of(2, 1, 2, 2, 0, 2),
      dictionary: [new Date(-5), new Date(5)],
    });
    expect(join({ day }, { day }, { on: 'day', device }).day).toEqual([new Date(5), new Date(-5)]);
  });

  test.each([undefined, new Date(NaN)])('a result has null, where the input has %s', (missing) => {
    const table = { g: [missing, new Date(0)], v: [missing, new Date(1)] };
    const ends = [new Date(1), null];
    expect(aggregate(table, { groupBy: 'g', columns: of('v', 'min', 'max', 'first', 'last'), device })).toEqual({
      g: [new Date(0), null],
      min: ends,
      max: ends,
      first: ends,
      last: ends,
    });
    expect(withWindows(table, { orderBy: [], columns: of('v', 'runningMin', 'lag'), device })).toEqual({
      ...table,
      runningMin: [null, new Date(1)],
      lag: [null, null],
    });
  });

  test('a computed column is typed, unless it has nulls', () => {
    const table = { g: ['a', 'b', 'a'], v: Int16Array.of(1, 2, 4) };
    expect(aggregate(table, { groupBy: 'g', columns: of('v', 'count', 'sum', 'mean', 'max', 'list'), device })).toEqual(
      {
        g: ['a', 'b'],
        count: Uint32Array.of(2, 1),
        sum: BigInt64Array.of(5n, 2n),
        mean: Float64Array.of(2.5, 2),
        max: Int16Array.of(4, 2),
        list: [Int16Array.of(1, 4), Int16Array.of(2)],
      },
    );
    expect(withWindows(table, { orderBy: 'v', columns: of('v', 'lag'), device }).lag).toEqual([null, 1, 2]);
    expect(join({ g: ['b', 'c'] }, table, { on: 'g', how: 'left', device }).v).toEqual([2, null]);
  });

  test('a plain array may hold anything while its rows only move', () => {
    const any = [{ a: 1 }, 'text', undefined, Symbol.iterator];
    const table = { k: [3, 2, 1, 0], any };
    const sorted = sortRows(table, 'k', { device }).any;
    any.forEach((item, row) => expect(sorted[3 - row]).toBe(item));
    expect(aggregate(table, { columns: of('any', 'count', 'last', 'list'), device })).toEqual({
      count: Uint32Array.of(3),
      last: [Symbol.iterator],
      list: [[any[0], 'text', Symbol.iterator]],
    });
  });

  test('frozen arrays, views and shared memory are read like any other', () => {
    const shared = new Float32Array(new SharedArrayBuffer(20), 4, 3);
    shared.set([3, 1, 2]);
    const table = Object.freeze({
      shared,
      view: Int32Array.of(9, 7, 7, 6, 9).subarray(1, 4),
      frozen: Object.freeze(['a', 'b', 'c']),
    });
    expect(sortRows(table, ['view', 'shared'], { device })).toEqual({
      shared: Float32Array.of(2, 1, 3),
      view: Int32Array.of(6, 7, 7),
      frozen: ['c', 'b', 'a'],
    });
  });

  test('without groupBy, no rows are one group', () => {
    const columns = of('v', 'count', 'countDistinct', 'sum', 'mean', 'min', 'last', 'list');
    const none = [null];
    for (const v of [[], new Int32Array()]) {
      expect(aggregate({ v }, { columns, device })).toEqual({
        count: Uint32Array.of(0),
        countDistinct: Uint32Array.of(0),
        sum: none,
        mean: none,
        min: none,
        last: none,
        list: none,
      });
    }
    expect(distinctRows({}, { device })).toEqual({});
  });

  test('only the whole of a sum must fit, and a mean is exact until it is divided', () => {
    const v = [2n ** 63n - 1n, 2n ** 63n - 1n, -(2n ** 63n), -(2n ** 63n), 12n];
    expect(aggregate({ v }, { columns: of('v', 'sum', 'mean'), device })).toEqual({
      sum: BigInt64Array.of(10n),
      mean: Float64Array.of(2),
    });
  });

  test('the median of the greatest floats does not overflow', () => {
    const most = Number.MAX_VALUE;
    const table = { g: [0, 0, 1, 1], v: [most, most, -most, most] };
    expect([...aggregate(table, { groupBy: 'g', columns: of('v', 'median'), device }).median]).toEqual([most, 0]);
  });

  test('a collator orders a column of nulls alone', () => {
    for (const type of [new arrow.Utf8(), new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8())]) {
      const table = { text: arrow.vectorFromArray([null, null], type) };
      expect([...orderRows(table, { column: 'text', collator: new Intl.Collator('en') }, { device })]).toEqual([0, 1]);
    }
  });

  test.each(['__proto__', 'constructor', 'toString', 'length', 'schema', 'batches', ''])(
    "'%s' is a name like any other",
    (name) => {
      const table = { [name]: [2, 1, 2] };
      const expectColumn = (result, values: unknown[]): void => {
        expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
        expect([...Object.getOwnPropertyDescriptor(result, name).value]).toEqual(values);
      };
      expectColumn(sortRows(table, name, { device }), [1, 2, 2]);
      expectColumn(takeRows(table, [1], { device }), [1]);
      expectColumn(topRows(table, 1, { orderBy: name, device }), [1]);
      expectColumn(distinctRows(table, { device }), [2, 1]);
      expectColumn(aggregate(table, { groupBy: name, columns: {}, device }), [1, 2]);
      expectColumn(aggregate(table, { columns: { [name]: { op: 'max', column: name } }, device }), [2]);
      expectColumn(withWindows({ k: [2, 1] }, { orderBy: 'k', columns: { [name]: { op: 'rank' } }, device }), [2, 1]);
      expectColumn(join({ k: [1] }, { k: [0, 1, 2], ...table }, { on: 'k', device }), [1]);
    },
  );
});
