// Records of columns. These hold both with and without apache-arrow.
import type { Fresh } from 'cakesort';
import {
  aggregate,
  type Aggregate,
  type Column,
  type ColumnName,
  distinctRows,
  factorize,
  join,
  type JoinKind,
  type OrderBy,
  orderRows,
  sortLists,
  sortRows,
  type Table,
  takeRows,
  topRows,
  withWindows,
} from 'cakesort/table';
import * as promises from 'cakesort/table/promises';
import { expectType } from './expect-type';

type Counts = Fresh<Uint32Array>;
type Floats = Fresh<Float64Array>;
type Longs = Fresh<BigInt64Array>;

interface Flights {
  origin: string[];
  delay: Int16Array;
  distance: readonly number[];
  fare: (number | null)[];
}
declare const flights: Flights;
declare const airports: { code: string[]; origin: string[]; delay: Float32Array; opened: Date[] };
declare const unlisted: Record<string, Column>;
declare const anyKind: Table;
declare const name: string;
const signal = AbortSignal.abort();

// Rows.
expectType(orderRows(flights, ['origin', { column: 'delay', descending: true, nulls: 'first' }])).toBe<Counts>();
expectType(sortRows(flights, { column: 'origin', collator: new Intl.Collator() }, { device: 'cpu' })).toBe<Flights>();
expectType(takeRows(flights, [1, 0])).toBe<Flights>();
expectType(topRows(flights, 3, { groupBy: ['origin'], orderBy: 'fare' })).toBe<Flights>();
expectType(distinctRows({ id: [1, 2], tags: [{}, {}] }, { on: 'id' })).toBe<{ id: number[]; tags: object[] }>();
sortRows({ 2024: [1], 2025: [2] }, '2025');
sortRows(unlisted, [name, 'whatever']);
sortRows(anyKind, name);
sortRows(JSON.parse('{}'), name).whatever.length satisfies number;
// @ts-expect-error: a misspelt name
sortRows(flights, 'dealy');
// @ts-expect-error: a misspelt name in a key
orderRows(flights, ['origin', { column: 'dealy' }]);
// @ts-expect-error: a misspelt field of a key
orderRows(flights, { column: 'delay', decending: true });
// @ts-expect-error: any string might be misspelt
sortRows(flights, name);
// @ts-expect-error: a misspelt group
topRows(flights, 3, { groupBy: 'orign', orderBy: 'fare' });
// @ts-expect-error: a misspelt name
distinctRows(flights, { on: ['origin', 'dealy'] });
// @ts-expect-error: an array of rows is no table
distinctRows([{ origin: 'SFO' }]);
// @ts-expect-error: a number is no column
distinctRows({ origin: ['SFO'], count: 1 });
// @ts-expect-error: a string is no table
distinctRows('flights.arrow');
// @ts-expect-error: indices are integers
takeRows(flights, new Float64Array(1));
// @ts-expect-error: only an Arrow column has lists to sort
sortLists([[2, 1]]);

export const firstTen = <T extends Table<T>>(table: T, orderBy: OrderBy<ColumnName<T>>): T =>
  topRows(table, 10, { orderBy });

// Aggregates.
const grouped = aggregate(flights, {
  groupBy: 'origin',
  columns: {
    count: { op: 'count' },
    fares: { op: 'countDistinct', column: 'fare' },
    minutes: { op: 'sum', column: 'delay' },
    miles: { op: 'sum', column: 'distance' },
    takings: { op: 'sum', column: 'fare' },
    p95: { op: 'quantile', column: 'delay', level: 0.95 },
    spread: { op: 'stddev', column: 'delay' },
    worst: { op: 'max', column: 'delay' },
    shortest: { op: 'min', column: 'distance' },
    delays: { op: 'list', column: 'delay', orderBy: 'fare' },
    prices: { op: 'list', column: 'fare' },
  },
});
expectType(grouped).toBe<{
  origin: string[];
  count: Counts;
  fares: Counts;
  minutes: Longs;
  miles: Floats;
  takings: Floats | (number | null)[];
  p95: Floats;
  spread: Floats | (number | null)[];
  worst: Int16Array;
  shortest: number[];
  delays: Int16Array[];
  prices: (number[] | null)[];
}>();
sortRows(grouped, 'p95');
// @ts-expect-error: the result lacks that column
sortRows(grouped, 'delay');
// The one group of a table without rows has no values.
expectType(aggregate(flights, { columns: { count: { op: 'count' }, worst: { op: 'max', column: 'delay' } } })).toBe<{
  count: Counts;
  worst: Int16Array | (number | null)[];
}>();
expectType(aggregate({ gate: [1, undefined] }, { groupBy: 'gate', columns: {} }).gate).toBe<(number | null)[]>();
expectType(aggregate({ 2025: [true] }, { groupBy: '2025', columns: {} })).toBe<{ 2025: boolean[] }>();
expectType(
  aggregate(unlisted, { groupBy: name, columns: { mean: { op: 'count', column: name } } }).mean,
).toBe<Counts>();
declare const chosen: Record<string, Aggregate>;
aggregate(unlisted, { groupBy: [name], columns: chosen }) satisfies Table;
aggregate(anyKind, { groupBy: name, columns: chosen }) satisfies Table;
// Within another generic call, the compiler is apt to forget the names.
expectType(sortRows(aggregate(flights, { columns: { n: { op: 'count', column: 'fare' } } }), 'n')).toBe<{
  n: Counts;
}>();
// @ts-expect-error: a misspelt column there
sortRows(aggregate(flights, { columns: { n: { op: 'count', column: 'fair' } } }), 'n');
// @ts-expect-error: the type that is wanted adds no group
export const wanted: { origin: string[] } = aggregate(flights, { columns: {} });
// @ts-expect-error: a misspelt group
aggregate(flights, { groupBy: ['origin', 'dealy'], columns: {} });
// @ts-expect-error: a misspelt column
aggregate(flights, { columns: { total: { op: 'sum', column: 'dealy' } } });
// @ts-expect-error: a misspelt order
aggregate(flights, { columns: { all: { op: 'list', column: 'delay', orderBy: 'fair' } } });
// @ts-expect-error: no such aggregate
aggregate(flights, { columns: { total: { op: 'avg', column: 'delay' } } });
// @ts-expect-error: a quantile needs its level
aggregate(flights, { columns: { p95: { op: 'quantile', column: 'delay' } } });

// Windows.
const windowed = withWindows(flights, {
  groupBy: 'origin',
  orderBy: 'distance',
  columns: {
    place: { op: 'rank' },
    total: { op: 'runningSum', column: 'delay' },
    worst: { op: 'runningMax', column: 'delay' },
    before: { op: 'lag', column: 'delay', offset: 2 },
    next: { op: 'lead', column: 'origin' },
  },
});
expectType(windowed).toBe<
  Flights & {
    place: Counts;
    total: Longs;
    worst: Int16Array;
    before: Int16Array | (number | null)[];
    next: (string | null)[];
  }
>();
sortRows(withWindows(unlisted, { orderBy: name, columns: { place: { op: 'rank' } } }), 'whatever');
// @ts-expect-error: a misspelt name of a new column
sortRows(withWindows(flights, { orderBy: 'delay', columns: { before: { op: 'lag', column: 'delay' } } }), 'befor');
// @ts-expect-error: a misspelt column
withWindows(flights, { orderBy: 'delay', columns: { before: { op: 'lag', column: 'dealy' } } });
// @ts-expect-error: a misspelt order
withWindows(flights, { orderBy: 'dealy', columns: {} });

// Joins.
type Kept = Omit<Flights, 'distance'> & { distance: number[] };
expectType(join(flights, airports, { on: 'origin' })).toBe<
  Kept & { code: string[]; delay_right: Float32Array; opened: Date[] }
>();
expectType(join(flights, airports, { on: ['origin'], rightOn: ['code'], how: 'left', suffix: '2' })).toBe<
  Kept & { origin2: (string | null)[]; delay2: Float32Array | (number | null)[]; opened: (Date | null)[] }
>();
expectType(join(flights, airports, { on: 'origin', asOf: 'delay' }).delay_right).toBe<Float32Array>();
expectType(join(flights, airports, { on: 'fare', rightOn: 'delay', how: 'anti' })).toBe<Flights>();
declare const how: JoinKind;
expectType(join(flights, airports, { on: 'origin', how }).delay).toBe<Int16Array>();
expectType(join(flights, unlisted, { on: 'origin' }).delay).toBe<Int16Array>();
sortRows(join(flights, unlisted, { on: 'origin', rightOn: name }), 'whatever');
sortRows(join(unlisted, airports, { on: name, rightOn: 'code' }), 'whatever');
// @ts-expect-error: the right table lacks that column
join(flights, airports, { on: 'fare' });
// @ts-expect-error: the left table lacks that column
join(flights, airports, { on: 'code', rightOn: 'code' });
// @ts-expect-error: a misspelt right key
join(flights, airports, { on: 'origin', rightOn: 'cod' });
// @ts-expect-error: both tables need the column
join(flights, airports, { asOf: 'opened' });
// @ts-expect-error: no such kind
join(flights, airports, { on: 'origin', how: 'outer' });
// @ts-expect-error: the type that is wanted does not choose the options
export const suffixed: { delay2: Float32Array } = join(flights, airports, { on: 'origin' });

// Columns.
expectType(factorize(flights.fare)).toBe<{ codes: Counts; dictionary: number[] }>();
expectType(factorize(flights.delay).dictionary).toBe<Int16Array>();

// Promises.
expectType(promises.sortRows(flights, 'delay', { signal })).toBe<Promise<Flights>>();
expectType(promises.aggregate(flights, { groupBy: 'origin', columns: { count: { op: 'count' } }, signal })).toBe<
  Promise<{ origin: string[]; count: Counts }>
>();
expectType(promises.join(flights, airports, { on: 'origin', how: 'semi', signal })).toBe<Promise<Flights>>();
// @ts-expect-error: a misspelt name
void promises.withWindows(flights, { orderBy: 'dealy', columns: {}, signal });
// @ts-expect-error: only a promise takes a signal
sortRows(flights, 'delay', { signal });
