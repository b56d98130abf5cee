import { Algorithm } from '../../runtime/algorithm';
import { allocateHost, hostTypeOf } from '../../runtime/arrays';
import { Enumeration } from '../../runtime/enumeration';
import { fail, refuse } from '../../runtime/errors';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { Shape } from '../../runtime/operands';
import { ANY_SEGMENTS } from '../../runtime/plan/blueprint';
import type { ConfigBase, SegmentsConfig, Signature } from '../../runtime/plan/signature';
import type { Kind } from '../../runtime/slots';
import type { AnyData, Beside } from '../../runtime/types';
import type { NanSkipping } from '../scan/options';
import type { Segmented } from './options';

/**
 * What to give for a level that falls between two keys, as in NumPy. `'nearest'` takes the even position on a tie.
 *
 * @public
 */
export type QuantileMethod = 'linear' | 'lower' | 'higher' | 'nearest';

/** @public */
export interface QuantilesOptions extends Segmented, NanSkipping {
  /** Default: `'linear'`. */
  method?: QuantileMethod;
  /** Takes the result. It may be too long; the result is then a view of its start. */
  out?: AnyData<'f64'>;
}

export interface QuantilesConfig extends ConfigBase<'quantiles'>, SegmentsConfig, NanSkipping {
  method?: QuantileMethod;
}

/** @internal */
export const QUANTILE_METHODS = new Enumeration<QuantileMethod>('QuantileMethod', [
  'linear',
  'lower',
  'higher',
  'nearest',
]);

/** As kMostLevels in native/core/statistics/quantiles.h. So few are read in one step. */
const MAX_LEVELS = 65536;

function checkLevels(name: string, value: unknown): Float64Array {
  if (!Array.isArray(value) && hostTypeOf(value) === undefined) {
    refuse(name, 'an array of numbers from 0 to 1', value, typeof value === 'number' ? `Write [${value}].` : '');
  }
  const given = value as ArrayLike<unknown>;
  const { length } = given;
  if (length > MAX_LEVELS) fail('INVALID_ARGUMENT', `${name} has ${length} elements, but the limit is ${MAX_LEVELS}.`);
  const checked = allocateHost('f64', length);
  for (let i = 0; i < length; i++) {
    const level = given[i];
    if (typeof level !== 'number' || !(level >= 0 && level <= 1)) {
      const isPercent = typeof level === 'number' && level > 1 && level <= 100;
      refuse(`${name}[${i}]`, 'a number from 0 to 1', level, isPercent ? 'Divide a percentage by 100.' : '');
    }
    checked[i] = level;
  }
  return checked;
}

/** Stands for the levels in a rehearsal, where no array has contents. */
const ANY_LEVELS = Symbol('any levels');

const onHost = kind.optional(kind.hostArray());
const levels: Kind<Shape | undefined> = {
  ...onHost,
  read: (value, slot, operands) =>
    onHost.read(value === ANY_LEVELS ? undefined : checkLevels(slot.name, value), slot, operands),
};

/** @internal */
export const QUANTILES = new Algorithm('quantiles', {
  parameters: { keys: kind.input, levels },
  options: {
    segments: kind.optional(kind.segments),
    method: kind.withDefault(kind.choice(QUANTILE_METHODS), 'linear'),
    skipNaN: kind.flag,
    out: kind.result,
  },
  prepare({ keys, out }) {
    const given = out.given as AnyData | undefined;
    const finish = out.later(keys, 'f64');
    return (results) => {
      const result = finish(results);
      return result.length === given?.length ? given : result;
    };
  },
  plan: {
    rehearsals: (array) => [undefined, ANY_SEGMENTS].map((segments) => [array(), ANY_LEVELS, { segments }]),
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    quantiles: Signature<
      QuantilesConfig,
      AnyData<C['type']>,
      [levels: readonly number[] | Float64Array],
      Pick<QuantilesOptions, 'segments' | 'out'>,
      Beside<A, 'f64'>
    >;
  }
}

/**
 * The quantiles of each segment, as `numpy.quantile` defines them. `result[s * levels.length + j]` is that of segment
 * `s` at `levels[j]`. Up to 65,536 levels from 0 to 1 may come in any order. `keys` need not be sorted, and stays unchanged.
 *
 * An empty segment gives NaN. So does one that holds a NaN, unless `skipNaN` is set. Between a number and an infinity
 * lies that infinity, and between the two infinities NaN. Nothing overflows, but the arithmetic is in `f64`, which
 * rounds integers past 2^53. Every device gives the same bits, and one without `f64` refuses the call.
 *
 * @public
 * @example
 * ```ts
 * const delays = Int32Array.of(40, 10, 20, 30, 7);
 * assert.deepEqual([...quantiles(delays, [0.5])], [20]);
 * assert.deepEqual([...quantiles(delays, [0.5, 1], { segments: { lengths: [4, 0, 1] } })], [25, 40, NaN, NaN, 7, 7]);
 * ```
 */
export function quantiles<K extends AnyData, Out = undefined>(
  keys: K,
  levels: readonly number[] | Float64Array,
  options?: QuantilesOptions & Receiving<Out>,
): Fresh<Beside<K, 'f64'>, Out> {
  return QUANTILES.run([keys, levels], options);
}
