import { Algorithm } from '../../runtime/algorithm';
import { Enumeration } from '../../runtime/enumeration';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { ANY_SEGMENTS } from '../../runtime/plan/blueprint';
import type { ConfigBase, SegmentsConfig, Signature } from '../../runtime/plan/signature';
import type { AnyData, Beside, Data, Segments } from '../../runtime/types';
import type { Segmented } from '../statistics/options';
import { checkingBoth, type SameType } from './pair';

/** @public */
export interface SearchSortedOptions extends Segmented {
  /** Cuts the queries into as many segments as `segments` makes of `sorted`. Default: the queries are one segment. */
  querySegments?: Segments;
  /** Whether a query goes before the keys that equal it, which is the default, or after them. */
  side?: 'left' | 'right';
  /** Receives the result in place of a new array. It is as long as the queries. */
  out?: Data<'u32'>;
}

/** `maxLength` bounds both `sorted` and the queries. */
export interface SearchSortedConfig extends ConfigBase<'searchSorted'>, SegmentsConfig {
  side?: 'left' | 'right';
}

/** @internal */
export const SEARCH_SIDES = new Enumeration('SearchSide', ['left', 'right']);

/** @internal */
export const SEARCH_SORTED = new Algorithm('searchSorted', {
  parameters: { sorted: kind.input, queries: kind.input },
  options: {
    segments: kind.optional(kind.segments),
    querySegments: kind.optional(kind.named('querySegments', kind.segments)),
    side: kind.withDefault(kind.choice(SEARCH_SIDES), 'left'),
    out: kind.result,
  },
  prepare: ({ sorted, queries, out }) => out.exactly(sorted, 'u32', queries.length),
  plan: {
    rehearsals: (array) =>
      [undefined, ANY_SEGMENTS].map((segments) => [array(), array(), { segments, querySegments: segments }]),
    checkArguments: checkingBoth('sorted', 'queries'),
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    searchSorted: Signature<
      SearchSortedConfig,
      AnyData<C['type']>,
      [queries: AnyData<C['type']>],
      Pick<SearchSortedOptions, 'segments' | 'querySegments' | 'out'>,
      Beside<A, 'u32'>
    >;
  }
}

/**
 * For each query, the position of the first key of `sorted` that is not less, or with `side: 'right'` of the first that
 * is greater. If there is none, it is the position past the last key. `sorted` must ascend. The queries have its
 * type, and may come in any order. As in NumPy, -0 equals 0, and all NaNs are equal and greatest.
 *
 * The queries of segment `s` of `querySegments` search segment `s` of `segments`, so there must be equally many of
 * both. One that is left out counts as a single segment. Positions count from the start of `sorted`, not of the
 * segment. A query that has no place to go gets 2^32 - 1: one outside every segment, and one whose segment is an
 * empty range of `{ begins, ends }`.
 *
 * The order of `sorted` is not checked. If it does not ascend, a query gets some position from the begin to the end of
 * its segment, which may differ between devices.
 *
 * @public
 * @example
 * ```ts
 * const sorted = Int32Array.of(10, 20, 20, 30);
 * const queries = Int32Array.of(20, 5, 35);
 * assert.deepEqual([...searchSorted(sorted, queries)], [1, 0, 4]);
 * assert.deepEqual([...searchSorted(sorted, queries, { side: 'right' })], [3, 0, 4]);
 * ```
 */
export function searchSorted<K extends AnyData, Out = undefined>(
  sorted: K,
  queries: SameType<K>,
  options?: SearchSortedOptions & Receiving<Out>,
): Fresh<Beside<K, 'u32'>, Out> {
  return SEARCH_SORTED.run([sorted, queries], options);
}
