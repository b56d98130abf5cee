// The types of the results. Each is worked out as a record of columns, and `SameKind` makes an Arrow table of that.

// Without apache-arrow, its types are unresolved, and would swallow any union that held them. So they appear only in
// branches that Arrow data has chosen. The directive is a doc comment, because only those reach the declarations.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment -- there is an error only where the peer is absent
/** @ts-ignore */
import type * as Arrow from 'apache-arrow';
import type { Fresh } from '../../runtime/fresh';
import type { HostData, TypeOf } from '../../runtime/types';
import type { ArrowTable, ArrowVector, ColumnName, Fields } from './arguments';

type VectorOf<Type> = Arrow.Vector<Type extends Arrow.DataType ? Type : Arrow.DataType>;

/** A table of either kind as a record. */
type ColumnsOf<T> = {
  [Name in keyof Fields<T> as `${Extract<Name, string | number>}`]: T extends ArrowTable
    ? VectorOf<Fields<T>[Name]>
    : Fields<T>[Name];
};

/** The column that an aggregate or a window reads. */
type SourceOf<T, Given> = Given extends { column: infer Name extends keyof ColumnsOf<T> } ? ColumnsOf<T>[Name] : never;

type ItemOf<C> = C extends ArrayLike<infer Item> ? Item : never;

interface ArrowNumbers {
  i8: Arrow.Int8;
  u8: Arrow.Uint8;
  i16: Arrow.Int16;
  u16: Arrow.Uint16;
  i32: Arrow.Int32;
  u32: Arrow.Uint32;
  i64: Arrow.Int64;
  u64: Arrow.Uint64;
  f32: Arrow.Float32;
  f64: Arrow.Float64;
}

type ArrowTypeOfItem<Item> =
  | (Item extends string ? Arrow.Utf8 : never)
  | (Item extends number ? Arrow.Float64 : never)
  | (Item extends bigint ? Arrow.Int64 | Arrow.Uint64 : never)
  | (Item extends boolean ? Arrow.Bool : never)
  | (Item extends Date ? Arrow.TimestampMillisecond : never)
  | (unknown extends Item ? Arrow.DataType : never);

type ArrowTypeOf<C> = C extends ArrowVector
  ? C['type']
  : C extends HostData
    ? ArrowNumbers[TypeOf<C>]
    : ArrowTypeOfItem<ItemOf<C>>;

type ArrowKind<T, Types> = Types extends Arrow.TypeMap
  ? T extends { batches: unknown }
    ? Arrow.Table<Types>
    : Arrow.RecordBatch<Types>
  : never;

/** A table of the kind of `T` with these columns. An untyped table gives an untyped one. */
type SameKind<T, Columns> = unknown extends T
  ? T
  : T extends ArrowTable
    ? ArrowKind<T, { -readonly [Name in keyof Columns]: ArrowTypeOf<Columns[Name]> }>
    : { -readonly [Name in keyof Columns]: Columns[Name] };

/** A column made of the rows of `C`. */
type Taken<C> = C extends readonly unknown[] ? C[number][] : C;

/** The column `C` of a table like `T`, where it may gain nulls. A typed array in a record then becomes a plain one. */
type OrNulls<T, C> = T extends ArrowTable ? C : C extends ArrowVector ? C : Extract<C, HostData> | (ItemOf<C> | null)[];

/** The column `C`, which has nulls only if `Source` has. An invalid Date is one. */
type NullsFrom<T, Source, C> = Source extends ArrowVector
  ? OrNulls<T, C>
  : [ItemOf<Source>] extends [string | number | bigint | boolean]
    ? C
    : OrNulls<T, C>;

/** A computed column of the values of `C`. Whatever was missing in a plain array is `null` there. */
type Chosen<T, C> = C extends readonly unknown[] ? NullsFrom<T, C, WithoutNulls<C>> : C;

type Counts = Fresh<Uint32Array>;
type Floats = Fresh<Float64Array>;
type Integers = Fresh<BigInt64Array>;

type SumOfItems<Item> = Item extends number ? Floats : Item extends bigint | boolean ? Integers : Floats | Integers;

type SumOfType<Type> = Type extends { dictionary: infer Values }
  ? SumOfType<Values>
  : Type extends Arrow.Float
    ? Floats
    : Type extends Arrow.Int | Arrow.Bool
      ? Integers
      : Type extends Arrow.Decimal
        ? Arrow.Vector<Arrow.Decimal>
        : Floats | Integers | Arrow.Vector<Arrow.Decimal>;

/** The sums of an untyped column of an Arrow table are untyped. */
type SumOf<T, C> = C extends ArrowVector
  ? [T, unknown] extends [ArrowTable, C['type']]
    ? C
    : SumOfType<C['type']>
  : C extends Exclude<HostData, Float32Array | Float64Array>
    ? Integers
    : SumOfItems<NonNullable<ItemOf<C>>>;

type ListsOf<C> = C extends ArrowVector
  ? Arrow.Vector<Arrow.List<Extract<C['type'], Arrow.DataType>>>
  : WithoutNulls<C>[];

/** The aggregates of the column `C` that give null for a group without values. */
interface Summaries<T, C> {
  sum: NullsFrom<T, C, SumOf<T, C>>;
  mean: NullsFrom<T, C, Floats>;
  median: NullsFrom<T, C, Floats>;
  quantile: NullsFrom<T, C, Floats>;
  stddev: OrNulls<T, Floats>;
  min: Chosen<T, C>;
  max: Chosen<T, C>;
  first: Chosen<T, C>;
  last: Chosen<T, C>;
  list: NullsFrom<T, C, ListsOf<C>>;
}

/** Without keys, the one group may have no rows. */
type AggregateOf<T, Key, Given> = Given extends { op: infer Op extends keyof Summaries<T, unknown> }
  ? [Key] extends [never]
    ? OrNulls<T, Summaries<T, SourceOf<T, Given>>[Op]>
    : Summaries<T, SourceOf<T, Given>>[Op]
  : Counts;

/** The windows that read the column `C`. */
interface Windows<T, C> {
  runningSum: NullsFrom<T, C, SumOf<T, C>>;
  runningMin: Chosen<T, C>;
  runningMax: Chosen<T, C>;
  lag: OrNulls<T, WithoutNulls<C>>;
  lead: OrNulls<T, WithoutNulls<C>>;
}

type WindowOf<T, Given> = Given extends { op: infer Op extends keyof Windows<T, unknown> }
  ? Windows<T, SourceOf<T, Given>>[Op]
  : Counts;

/**
 * A table of the kind of `T`, with its columns `Key` and then one for each aggregate. In a record, a computed column is
 * a typed array, or a plain array if it has nulls. Its type allows for both wherever a null is possible.
 *
 * @opaque
 */
export type Aggregated<T, Key extends string, Columns> = SameKind<
  T,
  { [Name in Key]: Chosen<T, SourceOf<T, { column: Name }>> } & {
    [Name in keyof Columns]: AggregateOf<T, Key, Columns[Name]>;
  }
>;

/**
 * A table of the kind of `T`, with its columns and then one for each window. In a record, a computed column is a typed
 * array, or a plain array if it has nulls.
 *
 * @opaque
 */
export type WithWindows<T, Columns> = SameKind<
  T,
  ColumnsOf<T> & { [Name in keyof Columns]: WindowOf<T, Columns[Name]> }
>;

type TakenColumns<T> = { [Name in keyof ColumnsOf<T>]: Taken<ColumnsOf<T>[Name]> };

type RightColumn<Left, C, How> = How extends 'left' ? OrNulls<Left, C> : Taken<C>;

type RightColumns<Left, Right, Key, How, Suffix extends string> = {
  [Name in Exclude<ColumnName<Right>, Key> as Name extends ColumnName<Left> ? `${Name}${Suffix}` : Name]: RightColumn<
    Left,
    SourceOf<Right, { column: Name }>,
    How
  >;
};

/** Where names are unknown, so are the right columns that get a suffix. */
type AllColumns<Left, Right, Key, How, Suffix extends string> =
  string extends ColumnName<Left>
    ? Record<
        string,
        | Taken<SourceOf<Left, { column: string }>>
        | RightColumn<Left, SourceOf<Right, { column: ColumnName<Right> }>, How>
      >
    : TakenColumns<Left> & RightColumns<Left, Right, string extends ColumnName<Right> ? never : Key, How, Suffix>;

/**
 * A table of the kind of `Left`, with its columns and then those of `Right` but the keys, unless the join is `'semi'`
 * or `'anti'`. In a record, a typed array that gains nulls in a `'left'` join becomes a plain array.
 *
 * @opaque
 */
export type Joined<Left, Right, On, RightOn, How, Suffix extends string> = How extends 'semi' | 'anti'
  ? Left
  : SameKind<Left, AllColumns<Left, Right, [RightOn] extends [never] ? On : RightOn, How, Suffix>>;

/**
 * A column of the kind of `C` that holds no nulls.
 *
 * @opaque
 */
export type WithoutNulls<C> = C extends readonly unknown[] ? NonNullable<C[number]>[] : C;
