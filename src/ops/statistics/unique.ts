import { Algorithm } from '../../runtime/algorithm';
import { hostTypeOf } from '../../runtime/arrays';
import { View } from '../../runtime/device/view';
import type { Fresh, Receiving } from '../../runtime/fresh';
import { typedArrayLength } from '../../runtime/intrinsics';
import * as kind from '../../runtime/kinds';
import type { Finish } from '../../runtime/operands';
import { ANY_SEGMENTS } from '../../runtime/plan/blueprint';
import type { ConfigBase, SegmentsConfig, Signature } from '../../runtime/plan/signature';
import { finishFields, type Result } from '../../runtime/result';
import type { AnyData, Beside, Data, ElementType, HostData, TypeOf } from '../../runtime/types';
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

function canHold(given: unknown, length: number): boolean {
  if (View.is(given)) return given.length >= length;
  return hostTypeOf(given) !== undefined && typedArrayLength(given as HostData) >= length;
}

/** @internal */
export const UNIQUE = new Algorithm('unique', {
  parameters: { keys: kind.input },
  options: { segments: kind.optional(kind.segments), out: kind.results('DistinctKeys', 'keys', 'counts', 'offsets') },
  extras: { hasRoom: kind.deferred(kind.flag), total: kind.reply() },
  prepare({ keys, out, hasRoom, total }) {
    const fits = [out.keys, out.counts].every(({ given }) => canHold(given, keys.length));
    hasRoom.set(fits);
    const runs = (result: Result, type: ElementType): Finish<AnyData> => {
      if (!fits) return result.later(keys, type);
      // The CPU takes the whole room before it knows the total, so a promise's copy must start with what is there.
      const whole = result.updated(type);
      return (results) => {
        const array = whole(results);
        return View.is(array) ? array.first(total(results)) : (array as HostData).subarray(0, total(results));
      };
    };
    return finishFields({
      keys: runs(out.keys, keys.type),
      counts: runs(out.counts, 'u32'),
      offsets: out.offsets.later(keys, 'u32'),
    });
  },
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
