import type * as Arrow from 'apache-arrow';
import { tableFromArrays, tableFromIPC, tableToIPC } from 'apache-arrow';
import type { Fresh } from 'cakesort';
import { aggregate, factorize, join, sortLists, sortRows, withWindows } from 'cakesort/table';
import * as promises from 'cakesort/table/promises';
import { expectType } from '../expect-type';

type Code = Arrow.Dictionary<Arrow.Utf8, Arrow.Int32>;
type Flights = { origin: Code; delay: Arrow.Int16; distance: Arrow.Float32; fare: Arrow.Decimal; late: Arrow.Bool };
declare const flights: Arrow.Table<Flights>;
declare const batch: Arrow.RecordBatch<Flights>;
declare const name: string;
const untyped = tableFromIPC(new Uint8Array());

/** Tables of different columns are often assignable to each other, so these tests compare the columns' types. */
declare function typesOf<Types extends Arrow.TypeMap>(table: Arrow.Table<Types>): Types;

expectType(sortRows(flights, 'delay')).toBe<Arrow.Table<Flights>>();
expectType(sortRows(batch, 'delay')).toBe<Arrow.RecordBatch<Flights>>();
expectType(sortRows(untyped, [name, 'whatever'])).toBe<Arrow.Table>();
// @ts-expect-error: a misspelt name
sortRows(flights, 'dealy');
// @ts-expect-error: a member of the class is no column
sortRows(batch, 'numRows');
// @ts-expect-error: a misspelt name of an inferred table
sortRows(tableFromArrays({ delay: Int16Array.of(1) }), 'dealy');

const grouped = aggregate(flights, {
  groupBy: ['origin'],
  columns: {
    count: { op: 'count' },
    minutes: { op: 'sum', column: 'delay' },
    miles: { op: 'sum', column: 'distance' },
    takings: { op: 'sum', column: 'fare' },
    late: { op: 'sum', column: 'late' },
    spread: { op: 'stddev', column: 'delay' },
    worst: { op: 'max', column: 'delay' },
    delays: { op: 'list', column: 'delay' },
  },
});
expectType(typesOf(grouped)).toBe<{
  origin: Code;
  count: Arrow.Uint32;
  minutes: Arrow.Int64;
  miles: Arrow.Float64;
  takings: Arrow.Decimal;
  late: Arrow.Int64;
  spread: Arrow.Float64;
  worst: Arrow.Int16;
  delays: Arrow.List<Arrow.Int16>;
}>();
expectType(grouped.get(0)?.minutes).toBe<bigint | undefined>();
tableToIPC(grouped);
aggregate(batch, { columns: { count: { op: 'count' } } }) satisfies Arrow.RecordBatch<{ count: Arrow.Uint32 }>;
// @ts-expect-error: a misspelt column
aggregate(flights, { columns: { total: { op: 'sum', column: 'dealy' } } });

const routes = aggregate(untyped, {
  groupBy: 'route',
  columns: { typical: { op: 'median', column: name }, total: { op: 'sum', column: name } },
});
expectType(typesOf(routes).typical).toBe<Arrow.Float64>();
routes.get(0)?.route.toUpperCase();
routes.get(0)?.total.toFixed();
// @ts-expect-error: the result's names are known, though the input's were not
sortRows(routes, 'tpyical');

const columns = { place: { op: 'rank' }, before: { op: 'lag', column: 'delay' } } as const;
expectType(typesOf(withWindows(flights, { orderBy: 'delay', columns }))).toBe<
  Flights & { place: Arrow.Uint32; before: Arrow.Int16 }
>();
expectType(typesOf(sortRows(withWindows(untyped, { orderBy: name, columns }), name)).place).toBe<Arrow.Uint32>();

// A join's result is of the left table's kind.
const airports = { origin: ['SFO'], city: ['San Francisco', null], delay: Int32Array.of(1), opened: [new Date()] };
expectType(typesOf(join(flights, airports, { on: 'origin', how: 'left' }))).toBe<
  Flights & { city: Arrow.Utf8; delay_right: Arrow.Int32; opened: Arrow.TimestampMillisecond }
>();
expectType(join(airports, flights, { on: 'origin', how: 'left' }).delay_right).toBe<Arrow.Vector<Arrow.Int16>>();
expectType(typesOf(join(flights, flights, { on: 'origin', suffix: '2' })).fare2).toBe<Arrow.Decimal>();
expectType(typesOf(sortRows(join(flights, untyped, { on: 'origin' }), name)).delay).toBe<Arrow.Int16>();
sortRows(join(untyped, airports, { on: name, rightOn: 'origin' }), name)
  .get(0)
  ?.city.toUpperCase();
tableToIPC(join(untyped, untyped, { on: name, asOf: name }));
// @ts-expect-error: the right table lacks that column
join(flights, airports, { on: 'fare' });

// A Vector in a record stays one, but what is computed from it is an array.
declare const vectors: { origin: Arrow.Vector<Code>; delay: Arrow.Vector<Arrow.Int16> };
expectType(aggregate(vectors, { groupBy: 'origin', columns: { total: { op: 'sum', column: 'delay' } } })).toBe<{
  origin: Arrow.Vector<Code>;
  total: Fresh<BigInt64Array> | (bigint | null)[];
}>();
expectType(factorize(vectors.delay).dictionary).toBe<Arrow.Vector<Arrow.Int16>>();

declare const lists: Arrow.Vector<Arrow.List<Arrow.Utf8>>;
expectType(sortLists(lists, { descending: true })).toBe<typeof lists>();
expectType(promises.sortLists(lists, { signal: AbortSignal.abort() })).toBe<Promise<typeof lists>>();
