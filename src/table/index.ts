// The public functions on tables. The build derives their promise forms and both entry points from this file.

import type { Fresh } from '../runtime/fresh';
import type { CallOptions, ElementType, HostData } from '../runtime/types';
import { AGGREGATE } from './aggregate';
import { JOIN } from './join';
import { DISTINCT_ROWS, ORDER_ROWS, SORT_ROWS, TAKE_ROWS, TOP_ROWS } from './rows';
import { FACTORIZE, SORT_LISTS } from './vectors';
import { WITH_WINDOWS } from './windows';
import type {
  Aggregate,
  AggregateOptions,
  ArrowVector,
  Column,
  ColumnName,
  DistinctRowsOptions,
  JoinKey,
  JoinKind,
  JoinOptions,
  OrderBy,
  SortListsOptions,
  Table,
  TopRowsOptions,
  Window,
  WindowOptions,
} from './types/arguments';
import type { Aggregated, Joined, WithoutNulls, WithWindows } from './types/results';

/**
 * The positions of the rows in sorted order. `takeRows` applies them to this table or to another of its length.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'JFK', 'SFO'], delay: Int16Array.of(5, 20, 40) };
 * const order = orderRows(flights, ['origin', { column: 'delay', descending: true }]);
 * assert.deepEqual([...order], [1, 2, 0]);
 * ```
 */
export function orderRows<T extends Table<T>>(
  table: T,
  orderBy: OrderBy<ColumnName<T>>,
  options?: CallOptions,
): Fresh<Uint32Array> {
  return ORDER_ROWS.run([table, orderBy], options);
}

/**
 * A new table with the rows in sorted order. The sort is stable.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'JFK', 'ORD'], delay: [5, null, 40] };
 * const latest = sortRows(flights, { column: 'delay', descending: true });
 * assert.deepEqual(latest, { origin: ['ORD', 'SFO', 'JFK'], delay: [40, 5, null] });
 * ```
 */
export function sortRows<T extends Table<T>>(table: T, orderBy: OrderBy<ColumnName<T>>, options?: CallOptions): T {
  return SORT_ROWS.run([table, orderBy], options);
}

/**
 * A new table whose row i is row `indices[i]` of `table`. Indices may repeat, and one outside the table is refused.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'JFK', 'ORD'], delay: Int16Array.of(5, 20, 40) };
 * assert.deepEqual(takeRows(flights, [2, 0]), { origin: ['ORD', 'SFO'], delay: Int16Array.of(40, 5) });
 * ```
 */
export function takeRows<T extends Table<T>>(
  table: T,
  indices: HostData<Exclude<ElementType, 'f32' | 'f64'>> | readonly (number | bigint)[],
  options?: CallOptions,
): T {
  return TAKE_ROWS.run([table, indices], options);
}

/**
 * The first `k` rows of each group by `options.orderBy`, or all the rows of a smaller group. The groups ascend.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'JFK', 'SFO', 'JFK'], delay: [5, 20, 40, 0] };
 * const worst = topRows(flights, 1, { groupBy: 'origin', orderBy: { column: 'delay', descending: true } });
 * assert.deepEqual(worst, { origin: ['JFK', 'SFO'], delay: [20, 40] });
 * ```
 */
export function topRows<T extends Table<T>>(table: T, k: number, options: TopRowsOptions<ColumnName<T>>): T {
  return TOP_ROWS.run([table, k], options);
}

/**
 * The first row of each distinct combination of the columns `options.on`, in the table's order.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'JFK', 'SFO'], delay: [5, 20, 40] };
 * assert.deepEqual(distinctRows(flights, { on: 'origin' }), { origin: ['SFO', 'JFK'], delay: [5, 20] });
 * ```
 */
export function distinctRows<T extends Table<T>>(table: T, options?: DistinctRowsOptions<ColumnName<T>>): T {
  return DISTINCT_ROWS.run([table], options);
}

/**
 * One row for each group, in ascending order. It has the columns `options.groupBy`, and then `options.columns`.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'JFK', 'SFO', 'JFK'], delay: [5, 20, 40, null] };
 * const airports = aggregate(flights, {
 *   groupBy: 'origin',
 *   columns: { flights: { op: 'count' }, typical: { op: 'median', column: 'delay' } },
 * });
 * assert.deepEqual(airports, {
 *   origin: ['JFK', 'SFO'],
 *   flights: Uint32Array.of(2, 2),
 *   typical: Float64Array.of(20, 22.5),
 * });
 * ```
 */
export function aggregate<
  T extends Table<T>,
  const Columns extends Record<string, Aggregate<ColumnName<T>>>,
  Key extends ColumnName<T> = never,
>(table: T, options: AggregateOptions<Key, Columns>): Aggregated<T, NoInfer<Key>, Columns> {
  return AGGREGATE.run([table], options);
}

/**
 * The table in its own order, with `options.columns` added. The result shares the columns of `table`.
 *
 * @public
 * @example
 * ```ts
 * const sales = { shop: ['north', 'south', 'north'], day: [2, 1, 1], amount: [30, 5, 10] };
 * const { total, before } = withWindows(sales, {
 *   groupBy: 'shop',
 *   orderBy: 'day',
 *   columns: { total: { op: 'runningSum', column: 'amount' }, before: { op: 'lag', column: 'amount' } },
 * });
 * assert.deepEqual([...total], [40, 5, 10]);
 * assert.deepEqual(before, [10, null, null]);
 * ```
 */
export function withWindows<T extends Table<T>, const Columns extends Record<string, Window<ColumnName<T>>>>(
  table: T,
  options: WindowOptions<ColumnName<T>, Columns>,
): WithWindows<T, Columns> {
  return WITH_WINDOWS.run([table], options);
}

/**
 * Pairs the rows of two tables whose keys are equal. The rows are in the left table's order, and the matches of one row
 * in the right's. The result is of the left table's kind. It has the left columns, and then the right ones but the keys.
 *
 * @public
 * @example
 * ```ts
 * const flights = { origin: ['SFO', 'XXX', 'JFK'], delay: [5, 20, 40] };
 * const airports = { code: ['JFK', 'SFO'], city: ['New York', 'San Francisco'] };
 * const { city } = join(flights, airports, { on: 'origin', rightOn: 'code', how: 'left' });
 * assert.deepEqual(city, ['San Francisco', null, 'New York']);
 *
 * const trades = { time: [3, 9] };
 * const quotes = { time: [1, 4, 9], price: [100, 101, 99] };
 * assert.deepEqual(join(trades, quotes, { asOf: 'time' }), { time: [3, 9], time_right: [1, 9], price: [100, 99] });
 * ```
 */
export function join<
  Left extends Table<Left>,
  Right extends Table<Right>,
  RightOn extends ColumnName<Right> = never,
  On extends JoinKey<Left, Right, RightOn> = never,
  How extends JoinKind = 'inner',
  Suffix extends string = '_right',
>(
  left: Left,
  right: Right,
  options: JoinOptions<On, RightOn, ColumnName<Left> & ColumnName<Right>, How, Suffix>,
): Joined<Left, Right, On, RightOn, How, Suffix> {
  return JOIN.run([left, right], options);
}

/**
 * Sorts the items within each list of an Arrow list column, into a new column of the same type.
 *
 * @public
 * @example
 * ```ts
 * import { vectorFromArray } from 'apache-arrow';
 * import { sortLists } from 'cakesort/table';
 *
 * const sorted = sortLists(vectorFromArray([[3, null, 1], [9, 2]]));
 * assert.equal(JSON.stringify(sorted), '[[1,3,null],[2,9]]');
 * ```
 */
export function sortLists<V extends ArrowVector>(column: V, options?: SortListsOptions): V {
  return SORT_LISTS.run([column], options);
}

/**
 * Turns a column into dense integers that the primitives can take. `dictionary` has the distinct values in ascending
 * order, and `codes` has each row's position there. A null's code is `dictionary.length`.
 *
 * @public
 * @example
 * ```ts
 * const { codes, dictionary } = factorize(['SFO', 'JFK', null, 'SFO']);
 * assert.deepEqual(dictionary, ['JFK', 'SFO']);
 * assert.deepEqual([...codes], [1, 0, 2, 1]);
 * ```
 */
export function factorize<C extends Column>(
  column: C,
  options?: CallOptions,
): { codes: Fresh<Uint32Array>; dictionary: WithoutNulls<C> } {
  return FACTORIZE.run([column], options);
}
