// The types of the arguments. They know Arrow's classes by their shapes alone, so they need no apache-arrow.

import type { CallOptions, HostData } from '../../runtime/types';

/**
 * A `Table` or a `RecordBatch` of apache-arrow.
 *
 * @opaque
 */
export interface ArrowTable {
  readonly TType: { readonly dataTypes: Record<string, unknown> };
  readonly numRows: number;
}

/**
 * A `Vector` of apache-arrow.
 *
 * @opaque
 */
export interface ArrowVector {
  readonly type: unknown;
  memoize(): unknown;
}

/**
 * A typed array, a plain array or an Arrow `Vector`. A plain array whose values are compared or computed with holds
 * strings, numbers, bigints, booleans or Dates, of one kind. There, `null`, `undefined` and an invalid Date are nulls.
 * One whose rows only move may hold anything.
 *
 * @public
 */
export type Column = HostData | readonly unknown[] | ArrowVector;

/**
 * An Arrow `Table` or `RecordBatch`, or a record of columns of equal length. Plain `Table` is any of them, and the
 * constraint `T extends Table<T>` also admits a record whose type is an interface.
 *
 * A function leaves its tables unchanged, and gives one of the same kind. The meanings are those of SQL:
 *
 * - A null is absent. Aggregates skip it, it joins nothing, it forms one group, and by default it sorts last.
 * - -0 equals 0. NaN equals NaN, and is greater than every number. Strings are ordered by code point.
 *
 * @public
 */
export type Table<T = Record<string, Column>> = ArrowTable | (object & { readonly [Name in keyof T]: Column });

/** The types of an Arrow table's columns, or the record itself. */
export type Fields<T> = T extends ArrowTable ? T['TType']['dataTypes'] : T;

/**
 * The names of the columns of the table `T`, or `string` if its type does not list them.
 *
 * @public
 * @opaque
 */
export type ColumnName<T> = `${Extract<keyof Fields<T>, string | number>}`;

/**
 * One column's name, or several.
 *
 * @public
 */
export type Names<Name extends string = string> = Name | readonly Name[];

export interface Direction {
  /** Default: false. */
  descending?: boolean;
  /** Where nulls go, in either direction. Default: `'last'`. */
  nulls?: 'first' | 'last';
}

export interface SortColumn<Name extends string> extends Direction {
  column: Name;
  /** Orders strings as a language does. Default: by code point. */
  collator?: Intl.Collator;
}

/**
 * A column to order by. A bare name means ascending, with nulls last.
 *
 * @public
 */
export type SortKey<Name extends string = string> = Name | SortColumn<Name>;

/**
 * Each key breaks the ties of those before it. Rows that tie in all of them keep their order.
 *
 * @public
 */
export type OrderBy<Name extends string = string> = SortKey<Name> | readonly SortKey<Name>[];

/** @public */
export interface TopRowsOptions<Name extends string = string> extends CallOptions {
  orderBy: OrderBy<Name>;
  /** Default: all rows are one group. */
  groupBy?: Names<Name>;
}

/** @public */
export interface DistinctRowsOptions<Name extends string = string> extends CallOptions {
  /** The columns to compare. Default: all. */
  on?: Names<Name>;
}

/**
 * One value for each group. Every aggregate skips nulls, and all but the counts give null for a group without values.
 *
 * - `count` counts the rows, or with `column` its values, and `countDistinct` the different values. Both give `u32`.
 * - `sum` gives `f64` for floats, a decimal for decimals, and `i64` for integers and booleans. It refuses to overflow.
 * - `mean`, `stddev`, `median` and `quantile` give `f64`. `stddev` is that of a sample, so it is null for one value.
 *   `quantile` takes a `level` from 0 to 1, and interpolates linearly.
 * - `min`, `max`, `first` and `last` keep the column's type.
 * - `list` collects the values, in the table's order or by `orderBy`.
 *
 * @public
 */
export type Aggregate<Name extends string = string> =
  | { op: 'count'; column?: Name }
  | { op: 'countDistinct' | 'sum' | 'mean' | 'stddev' | 'median' | 'min' | 'max' | 'first' | 'last'; column: Name }
  | { op: 'quantile'; column: Name; level: number }
  | { op: 'list'; column: Name; orderBy?: OrderBy<Name> };

/** @public */
export interface AggregateOptions<
  Key extends string = string,
  Columns = Record<string, Aggregate>,
> extends CallOptions {
  /** Default: all rows are one group, even if there are none. */
  groupBy?: Names<Key>;
  /** An `Aggregate` for each new column, under that column's name. */
  columns: Columns;
}

/**
 * One value for each row, from the rows of its group in their order.
 *
 * - `rowNumber`, `rank` and `denseRank` count from 1, as `u32`. Ties share a rank, and only `rank` then leaves a gap.
 * - `runningSum`, `runningMin` and `runningMax` cover the rows up to this one, and skip nulls. Their types are those of
 *   the aggregates `sum`, `min` and `max`.
 * - `lag` and `lead` give the value that is `offset` rows before or after, or null if the group has no such row. The
 *   offset may be negative, and its default is 1.
 *
 * @public
 */
export type Window<Name extends string = string> =
  | { op: 'rowNumber' | 'rank' | 'denseRank' }
  | { op: 'runningSum' | 'runningMin' | 'runningMax'; column: Name }
  | { op: 'lag' | 'lead'; column: Name; offset?: number };

/** @public */
export interface WindowOptions<
  Name extends string = string,
  Columns = Record<string, Window<Name>>,
> extends CallOptions {
  /** Default: all rows are one group. */
  groupBy?: Names<Name>;
  /** The order of the rows within a group. */
  orderBy: OrderBy<Name>;
  /** A `Window` for each new column, under that column's name. */
  columns: Columns;
}

/**
 * Which rows a join gives.
 *
 * - `'inner'`: one for each pair of rows that match
 * - `'left'`: those, and each left row without a match, with nulls in the right table's columns
 * - `'semi'`: each left row that has a match, once, and without the right table's columns
 * - `'anti'`: likewise, each left row that has none
 *
 * @public
 */
export type JoinKind = 'inner' | 'left' | 'semi' | 'anti';

/** @public */
export interface JoinOptions<
  On extends string = string,
  RightOn extends string = string,
  AsOf extends string = string,
  How extends JoinKind = JoinKind,
  Suffix extends string = string,
> extends CallOptions {
  /** The columns that must be equal. Keys of different types are compared by value. It or `asOf` must be given. */
  on?: Names<On>;
  /** The right table's names for those columns. Default: `on`. */
  rightOn?: Names<RightOn>;
  /** A column of both tables. Among the right rows with equal keys, only the last whose `asOf` is not greater matches. */
  asOf?: AsOf;
  /** Default: `'inner'`. */
  how?: How;
  /** What is added to the name of a right column if the left table has that name. Default: `'_right'`. */
  suffix?: Suffix;
}

/**
 * What `on` may name: a column of the left table, which the right one must have too unless `rightOn` is given.
 *
 * @opaque
 */
export type JoinKey<Left, Right, RightOn> = ColumnName<Left> & ([RightOn] extends [never] ? ColumnName<Right> : string);

/** @public */
export interface SortListsOptions extends CallOptions, Direction {}
