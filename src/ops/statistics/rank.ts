import { Algorithm } from '../../runtime/algorithm';
import { Enumeration } from '../../runtime/enumeration';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { ANY_SEGMENTS } from '../../runtime/plan/blueprint';
import type { ConfigBase, SegmentsConfig, Signature } from '../../runtime/plan/signature';
import type { AnyData, Beside, Data } from '../../runtime/types';
import { type NanOrder, nanOrder } from '../sort/options';
import type { Segmented } from './options';

/** @public */
export interface RankOptions extends Segmented, NanOrder {
  /** Rank 1 goes to the greatest key, which is NaN unless `nan` is `'last'`. */
  descending?: boolean;
  /**
   * What equal keys get. For the keys 5, 7, 7, 9:
   *
   * - `'min'`, the default, gives 1, 2, 2, 4, as SQL's `rank()` does.
   * - `'max'` gives 1, 3, 3, 4.
   * - `'dense'` gives 1, 2, 2, 3, as `dense_rank()` does.
   * - `'ordinal'` gives 1, 2, 3, 4, as `row_number()` does. The earlier key comes first, in either direction.
   */
  ties?: 'min' | 'max' | 'dense' | 'ordinal';
  /** Receives the result in place of a new array. It is as long as the keys. */
  out?: Data<'u32'>;
}

export interface RankConfig
  extends ConfigBase<'rank'>, SegmentsConfig, Pick<RankOptions, 'descending' | 'nan' | 'ties'> {}

/** @internal */
export const RANK_TIES = new Enumeration('RankTies', ['min', 'max', 'dense', 'ordinal']);

/** @internal */
export const RANK = new Algorithm('rank', {
  parameters: { keys: kind.input },
  options: {
    segments: kind.optional(kind.segments),
    descending: kind.flag,
    nan: nanOrder,
    ties: kind.withDefault(kind.choice(RANK_TIES), 'min'),
    out: kind.result,
  },
  prepare: ({ keys, out }) => out.exactly(keys, 'u32', keys.length),
  plan: {
    rehearsals: (array) => [undefined, ANY_SEGMENTS].map((segments) => [array(), { segments, out: array('u32') }]),
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    rank: Signature<RankConfig, AnyData<C['type']>, [], Pick<RankOptions, 'segments' | 'out'>, Beside<A, 'u32'>>;
  }
}

/**
 * Each key's rank within its segment, from 1 for the least. A key outside every segment gets 0. `keys` stays unchanged.
 *
 * As in SQL, -0 ties with 0, and all NaNs tie with each other. NaN is the greatest key, so it is first in a descending
 * order; `nan: 'last'` ranks it after the numbers.
 *
 * @public
 * @example
 * ```ts
 * const scores = Int32Array.of(70, 90, 70, 50, 8, 9);
 * const places = rank(scores, { segments: { lengths: [4, 2] }, descending: true });
 * assert.deepEqual([...places], [2, 1, 2, 4, 2, 1]);
 * ```
 */
export function rank<K extends AnyData, Out = undefined>(
  keys: K,
  options?: RankOptions & Receiving<Out>,
): Fresh<Beside<K, 'u32'>, Out> {
  return RANK.run([keys], options);
}
