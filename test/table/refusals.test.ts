// Bad input, in both forms. Each refusal names its cause, and keeps no memory.

import * as arrow from 'apache-arrow';
import { openDevice } from 'cakesort';
import * as plain from 'cakesort/table';
import * as promises from 'cakesort/table/promises';
import { expectError, expectRefused, rejectionOf, thrownBy } from '../support/expect';
import { backendTargets, describeOn } from '../support/targets';
import { liveBytes } from './oracle/compare';
import { kindsNamed, toData } from './oracle/kinds';

const table = { city: ['Oslo', 'Rome'], delay: Int32Array.of(4, 2) };
const lists = arrow.vectorFromArray([[1], [2]], new arrow.List(new arrow.Field('item', new arrow.Int32())));
const structs = arrow.vectorFromArray([{ a: 1 }, { a: 2 }]);
const NAMES = "has no such column. Its columns are 'city', 'delay'.";
const computing = (x: unknown) => ({ columns: { x } });
const windowing = (x: unknown) => ({ orderBy: [], columns: { x } });

function detached(): Int32Array {
  const array = new Int32Array(2);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

const decimal = (scale: number, value: bigint) =>
  new arrow.Vector([toData({ ...kindsNamed('decimal128')[0], type: new arrow.Decimal(scale, 38, 128) }, [value])]);

/** The function, its arguments, its options, and what the message says. */
const REFUSALS: [string, unknown[], object, string][] = [
  ['sortRows', [table, 'dely'], {}, `orderBy is 'dely', but table ${NAMES}`],
  ['orderRows', [table, ['city', { column: 'x' }]], {}, `orderBy[1].column is 'x', but table ${NAMES}`],
  ['sortRows', [arrow.tableFromArrays(table), 'x'], {}, `orderBy is 'x', but table ${NAMES}`],
  ['sortRows', [table, '__proto__'], {}, `orderBy is '__proto__', but table ${NAMES}`],
  ['sortRows', [table, 'toString'], {}, `orderBy is 'toString', but table ${NAMES}`],
  ['sortRows', [{}, 'x'], {}, 'It has no columns.'],
  ['topRows', [table, 1], { orderBy: 'city', groupBy: ['x'] }, `options.groupBy[0] is 'x', but table ${NAMES}`],
  ['distinctRows', [table], { on: 'x' }, `options.on is 'x', but table ${NAMES}`],
  ['aggregate', [table], computing({ op: 'sum', column: 'y' }), `options.columns.x.column is 'y', but table ${NAMES}`],
  [
    'aggregate',
    [table],
    computing({ op: 'list', column: 'city', orderBy: 'y' }),
    `options.columns.x.orderBy is 'y', but table ${NAMES}`,
  ],
  [
    'withWindows',
    [table],
    windowing({ op: 'lag', column: 'y' }),
    `options.columns.x.column is 'y', but table ${NAMES}`,
  ],
  ['join', [{ x: [1] }, table], { on: 'x' }, `options.on is 'x', but right ${NAMES}`],
  ['join', [table, { x: [1] }], { asOf: 'x' }, `options.asOf is 'x', but left ${NAMES}`],

  ['sortRows', [{ a: [1, 2], b: Int8Array.of(1) }, 'a'], {}, "the column 'b' has 1 rows, but the column 'a' has 2."],
  [
    'join',
    [table, { ...table, b: [] }],
    { on: 'city' },
    "the column 'b' of right has 0 rows, but the column 'city' of right has 2.",
  ],
  ['sortRows', [[{ a: 1 }], 'a'], {}, 'A record has an array for each column'],
  ['sortRows', [null, 'a'], {}, 'table must be an Arrow Table or a record of columns'],
  ['sortRows', [{ a: 'text' }, 'a'], {}, "the column 'a' must be a typed array, a plain array or an Arrow Vector"],
  ['sortRows', [{ a: detached() }, 'a'], {}, "the column 'a' has lost its memory"],

  [
    'sortRows',
    [{ a: [null, 1, 2, '3'] }, 'a'],
    {},
    "the column 'a' has mixed types: row 1 holds a number, but row 3 holds '3'.",
  ],
  [
    'aggregate',
    [{ a: [1n, 2] }],
    computing({ op: 'sum', column: 'a' }),
    "the column 'a' has mixed types: row 0 holds a bigint, but row 1 holds 2.",
  ],
  [
    'factorize',
    [['2020-01-01', new Date(0)]],
    {},
    'column has mixed types: row 0 holds a string, but row 1 holds a Date.',
  ],
  ['join', [table, { city: ['Oslo', true] }], { on: 'city' }, "the column 'city' of right has mixed types"],
  ['sortRows', [{ a: [2n ** 64n] }, 'a'], {}, "the column 'a' has 18446744073709551616n in row 0"],
  ['sortRows', [{ a: [-1n, 2n ** 63n] }, 'a'], {}, 'in row 1, but its bigints must all fit i64, or all u64.'],

  ['sortRows', [{ a: [null, {}] }, 'a'], {}, "the column 'a' has an object in row 1"],
  ['sortRows', [{ lists }, 'lists'], {}, "the column 'lists' has the type List<Int32>, which cannot be a key."],
  [
    'aggregate',
    [{ structs }],
    { groupBy: 'structs', columns: {} },
    "the column 'structs' has the type Struct<{a:Float64}>, which cannot be a key.",
  ],
  ['aggregate', [{ lists }], computing({ op: 'min', column: 'lists' }), "the column 'lists' has the type List<Int32>"],
  [
    'join',
    [{ lists }, { lists }],
    { on: 'lists' },
    "the column 'lists' of left has the type List<Int32>, which cannot be a key.",
  ],
  [
    'aggregate',
    [table],
    computing({ op: 'mean', column: 'city' }),
    "the column 'city' has the type string, but 'mean' needs numbers.",
  ],
  [
    'withWindows',
    [table],
    windowing({ op: 'runningSum', column: 'city' }),
    "the column 'city' has the type string, but 'runningSum' needs numbers.",
  ],
  [
    'sortRows',
    [table, { column: 'delay', collator: new Intl.Collator() }],
    {},
    "the column 'delay' has the type i32, but a collator orders strings.",
  ],
  ['sortLists', [structs], {}, 'column must hold lists'],

  [
    'join',
    [table, table],
    { on: 'city', rightOn: 'delay' },
    "the column 'city' of left (string) cannot be compared with the column 'delay' of right (i32).",
  ],
  [
    'join',
    [{ t: [new Date(0)] }, { t: [0] }],
    { asOf: 't' },
    "the column 't' of left (Date) cannot be compared with the column 't' of right (f64).",
  ],
  [
    'join',
    [{ k: decimal(20, 1n) }, { k: [1n] }],
    { on: 'k' },
    "the column 'k' of left or the column 'k' of right has a value that does not fit 64 bits",
  ],
  ['join', [table, table], {}, 'options.on or options.asOf must name a column.'],
  ['join', [table, table], { on: 'city', rightOn: ['city', 'delay'] }, 'options.rightOn names 2'],
  ['join', [table, table], { on: 'city', how: 'outer' }, 'options.how must be'],
  ['join', [table, table], { on: 'city', how: 'semi', suffix: 1 }, 'options.suffix must be a string'],
  ['join', [table, table], { on: 'city', suffix: '' }, "two columns named 'delay'"],

  [
    'aggregate',
    [{ a: [2n ** 63n - 1n, 1n] }],
    computing({ op: 'sum', column: 'a' }),
    "the column 'a' has a sum that overflows 64 bits.",
  ],
  ['aggregate', [table], {}, 'options.columns must be an object'],
  ['aggregate', [table], computing({ op: 'avg', column: 'delay' }), 'options.columns.x.op must be'],
  ['aggregate', [table], computing({ op: 'constructor', column: 'delay' }), 'options.columns.x.op must be'],
  ['aggregate', [table], computing({ op: 'sum' }), 'options.columns.x.column must be the name of a column'],
  [
    'aggregate',
    [table],
    computing({ op: 'quantile', column: 'delay', level: 95 }),
    'options.columns.x.level must be a number from 0 to 1',
  ],
  ['aggregate', [table], { groupBy: 'city', columns: { city: { op: 'count' } } }, "two columns named 'city'"],
  ['aggregate', [table], { groupby: 'city', columns: {} }, 'groupby'],
  ['withWindows', [table], { columns: {} }, 'options.orderBy must be a sort key'],
  ['withWindows', [table], { orderBy: [], columns: { city: { op: 'rank' } } }, "two columns named 'city'"],
  ['withWindows', [table], windowing({ op: 'lag', column: 'city', offset: 0.5 }), 'options.columns.x.offset must be'],
  ['sortRows', [table, { column: 'city', desc: true }], {}, 'orderBy.desc is not known here'],
  ['sortRows', [table, { column: 'city', nulls: 'top' }], {}, 'orderBy.nulls must be'],
  ['sortRows', [table, { column: 'city', collator: 'en' }], {}, 'orderBy.collator must be an Intl.Collator'],
  ['topRows', [table, -1], { orderBy: 'city' }, 'k must be'],
  ['takeRows', [table, Uint32Array.of(0, 2)], {}, 'indices has the index 2 at position 1'],
  ['takeRows', [table, Int8Array.of(-1)], {}, 'indices has the index -1 at position 0'],
  ['takeRows', [table, [0.5]], {}, 'indices[0]'],
  ['takeRows', [table, Float64Array.of(0)], {}, 'indices must be an array of integers'],
];

describeOn(backendTargets, 'refusals', ({ device }) => {
  test.each(REFUSALS.map(([name, args, options, message]) => ({ name, args, options, message })))(
    '$name: $message',
    async ({ name, args, options, message }) => {
      const before = liveBytes(device);
      const all = [...args, { ...options, device }];
      for (const error of [thrownBy(() => plain[name](...all)), await rejectionOf(promises[name](...all))]) {
        expectError(error, 'INVALID_ARGUMENT', message);
        expect(error.message).toMatch(new RegExp(`^${name}: [^:]`));
      }
      expect(liveBytes(device)).toEqual(before);
    },
  );

  test("a collator's error passes unchanged", async () => {
    const before = liveBytes(device);
    const error = Object.assign(new Error('has failed'), { code: 'INVALID_ARGUMENT' });
    const compare = (): number => {
      throw error;
    };
    const key = { column: 'city', collator: { compare } };
    expect(thrownBy(() => plain.sortRows(table, key, { device }))).toBe(error);
    expect(await rejectionOf(promises.sortRows(table, key, { device }))).toBe(error);
    expect(liveBytes(device)).toEqual(before);
  });
});

test('a join past the limit is refused before it allocates', () => {
  using device = openDevice('cpu', { memoryLimitBytes: 2 ** 24 });
  const same = { k: new Uint8Array(70_000) };
  expectRefused(
    () => plain.join(same, same, { on: 'k', device }),
    'join: the result would have 4900000000 rows, but the limit is ',
  );
  expect(device.stats().liveBytes).toBe(0);
  expect(plain.join(same, same, { on: 'k', how: 'semi', device }).k).toHaveLength(70_000);
});
