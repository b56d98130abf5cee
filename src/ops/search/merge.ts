import { Algorithm } from '../../runtime/algorithm';
import { MAX_LENGTH } from '../../runtime/arrays';
import { fail } from '../../runtime/errors';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { ConfigBase, Signature } from '../../runtime/plan/signature';
import { finishFields } from '../../runtime/result';
import type { AnyData, Beside, CallOptions, ElementType, TypeOf } from '../../runtime/types';
import { type NanOrder, nanOrder } from '../sort/options';
import { checkingBoth, type SameType } from './pair';

/** @public */
export interface MergeOptions<T extends ElementType = ElementType> extends CallOptions, NanOrder {
  /** Both arrays descend, and so does the result. */
  descending?: boolean;
  /** Arrays to write either result to. Each is as long as `a` and `b` together. */
  out?: { keys?: AnyData<T>; order?: AnyData<'u32'> };
}

/** @public */
export interface MergeResult<K> {
  keys: Beside<K, TypeOf<K>>;
  /** Where each key comes from: a position in `a`, or `a.length` plus a position in `b`. */
  order: Beside<K, 'u32'>;
}

/** `maxLength` bounds each of the two arrays. */
export interface MergeConfig extends ConfigBase<'merge'>, NanOrder {
  descending?: boolean;
}

/** @internal */
export const MERGE = new Algorithm('merge', {
  parameters: { a: kind.input, b: kind.input },
  options: { descending: kind.flag, nan: nanOrder, out: kind.results('MergedKeys', 'keys', 'order') },
  prepare({ a, b, out }) {
    const length = a.length + b.length;
    if (length > MAX_LENGTH) {
      fail('INVALID_ARGUMENT', `a and b have ${length} elements together, but the limit is ${MAX_LENGTH}.`);
    }
    return finishFields({ keys: out.keys.exactly(a, a.type, length), order: out.order.exactly(a, 'u32', length) });
  },
  plan: {
    rehearsals: (array, { type, maxLength }) => [[array(), array(type, Math.min(maxLength, MAX_LENGTH - maxLength))]],
    checkArguments: checkingBoth('a', 'b'),
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    merge: Signature<
      MergeConfig,
      AnyData<C['type']>,
      [b: AnyData<C['type']>],
      Pick<MergeOptions<C['type']>, 'out'>,
      MergeResult<A>
    >;
  }
}

/**
 * Merges two sorted arrays of one type, which stay unchanged. Of equal keys, those of `a` come first. The result is
 * that of `sort` and `argsort` on `a` followed by `b`, so -0 comes before 0, and all NaNs are equal. Give it the
 * `descending` and `nan` with which the arrays were sorted.
 *
 * Their order is not checked. If one is not sorted, `keys[i]` is still the key at `order[i]`, but some keys may repeat
 * and others be missing, and devices may differ.
 *
 * @public
 * @example
 * ```ts
 * const { keys, order } = merge(Int32Array.of(1, 4, 9), Int32Array.of(4, 5));
 * assert.deepEqual([...keys], [1, 4, 4, 5, 9]);
 * assert.deepEqual([...order], [0, 1, 3, 4, 2]);
 * ```
 */
export function merge<K extends AnyData, Out = undefined>(
  a: K,
  b: SameType<K>,
  options?: MergeOptions<TypeOf<K>> & Receiving<Out>,
): Fresh<MergeResult<K>, Out> {
  return MERGE.run([a, b], options);
}
