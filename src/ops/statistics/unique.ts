import { Algorithm } from '../../runtime/algorithm';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { ANY_SEGMENTS } from '../../runtime/plan/blueprint';
import type { ConfigBase, SegmentsConfig, Signature } from '../../runtime/plan/signature';
import { finishFields } from '../../runtime/result';
import type { AnyData, Beside, Data, ElementType, TypeOf } from '../../runtime/types';
import type { Segmented } from './options';

/** @public */
export interface UniqueOptions<T extends ElementType = ElementType> extends Segmented {
  /** Arrays to use in place of new ones. Each may be longer than its result, which is then a view of its start. */
  out?: { keys?: AnyData<T>; counts?: Data<'u32'>; offsets?: Data<'u32'> };
}

/**
 * Elements `offsets[s]` to `offsets[s + 1]` of `keys` and `counts` belong to segment `s`, so it is a `Segments` of both.
 *
 * @public
 */
export interface UniqueResult<K, T extends ElementType = TypeOf<K>> {
  /** The distinct keys of each segment, ascending. */
  keys: Beside<K, T>;
  /** How often each occurs in its segment. */
  counts: Beside<K, 'u32'>;
  /** One more than there are segments, from 0. */
  offsets: Beside<K, 'u32'>;
}

export interface UniqueConfig extends ConfigBase<'unique'>, SegmentsConfig {}

/** @internal */
export const UNIQUE = new Algorithm('unique', {
  parameters: { keys: kind.input },
  options: { segments: kind.optional(kind.segments), out: kind.results('DistinctKeys', 'keys', 'counts', 'offsets') },
  prepare: ({ keys, out }) =>
    finishFields({
      keys: out.keys.later(keys, keys.type),
      counts: out.counts.later(keys, 'u32'),
      offsets: out.offsets.later(keys, 'u32'),
    }),
  plan: { rehearsals: (array) => [undefined, ANY_SEGMENTS].map((segments) => [array(), { segments }]) },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    unique: Signature<
      UniqueConfig,
      AnyData<C['type']>,
      [],
      Pick<UniqueOptions<C['type']>, 'segments' | 'out'>,
      UniqueResult<A, C['type']>
    >;
  }
}

/**
 * The distinct keys of each segment, ascending, and how often each occurs. The keys need not be sorted, and stay
 * unchanged. Those outside every segment are left out.
 *
 * As in NumPy and SQL, -0 and 0 are one key, which is given as 0. All NaNs are one key, the last.
 *
 * @public
 * @example
 * ```ts
 * const found = unique(Uint8Array.of(7, 3, 7, 7, 5, 5), { segments: { lengths: [4, 2] } });
 * assert.deepEqual([...found.keys], [3, 7, 5]);
 * assert.deepEqual([...found.counts], [1, 3, 2]);
 * assert.deepEqual([...found.offsets], [0, 2, 3]);
 * ```
 */
export function unique<K extends AnyData, Out = undefined>(
  keys: K,
  options?: UniqueOptions<TypeOf<K>> & Receiving<Out>,
): Fresh<UniqueResult<K>, Out> {
  return UNIQUE.run([keys], options);
}
