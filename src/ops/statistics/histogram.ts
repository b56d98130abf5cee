import { Algorithm } from '../../runtime/algorithm';
import { fail } from '../../runtime/errors';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { shapeOf } from '../../runtime/operands';
import { ANY_SEGMENTS, type CheckedConfig, checkFirstArgument } from '../../runtime/plan/blueprint';
import type { ConfigBase, SegmentsConfig, Signature } from '../../runtime/plan/signature';
import type { AnyData, Beside } from '../../runtime/types';
import { binForms, type Bins, checkBins, MAX_BINS, setBins } from './bins';
import type { Segmented } from './options';

/** @public */
export interface HistogramOptions extends Segmented {
  /** Receives the counts in place of a new array, and must be just as long. What it held is not added to. */
  out?: AnyData<'u32'>;
}

export interface HistogramConfig extends ConfigBase<'histogram'>, SegmentsConfig {
  /** The most bins that a run may have. Default: 4,096. */
  maxBins?: number;
}

const maxBinsOf = (config: CheckedConfig): number => (config.maxBins as number | undefined) ?? 4096;

function binCountOf(bins: unknown): unknown {
  const { edges, count } = checkBins(bins);
  return edges === undefined ? count : (Array.isArray(edges) ? edges : shapeOf('bins.edges', edges)).length - 1;
}

/** @internal */
export const HISTOGRAM = new Algorithm('histogram', {
  parameters: { keys: kind.input, bins: kind.unchecked() },
  options: { segments: kind.optional(kind.segments), out: kind.result },
  extras: binForms,
  prepare(given) {
    const { keys, bins, out } = given;
    setBins(given, bins, keys.type);
    // Only the addon knows how many segments there are, so the length of the caller's array is its to check.
    return out.given === undefined ? out.later(keys, 'u32') : out.exactly(keys, 'u32', 0);
  },
  plan: {
    fields: (zod) => ({ maxBins: zod.int().min(1).max(MAX_BINS).optional() }),
    rehearsals: (array, config) =>
      [undefined, ANY_SEGMENTS].map((segments) => [
        array(),
        { count: maxBinsOf(config), min: 0, max: 1 },
        { segments },
      ]),
    checkArguments([keys, bins], config) {
      checkFirstArgument('keys', keys, config);
      const count = binCountOf(bins);
      if (typeof count === 'number' && count > maxBinsOf(config)) {
        fail('INVALID_ARGUMENT', `there are ${count} bins, but the plan's maxBins is ${maxBinsOf(config)}.`);
      }
    },
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    histogram: Signature<
      HistogramConfig,
      AnyData<C['type']>,
      [bins: Bins],
      Pick<HistogramOptions, 'segments' | 'out'>,
      Beside<A, 'u32'>
    >;
  }
}

/**
 * How many keys of each segment lie in each bin: with `n` bins, element `s * n + b` is for bin `b` of segment `s`. A bin
 * holds its lower edge and not its upper one, but the last holds both. Keys outside all bins are left out, and so are
 * NaNs. -0 counts as 0. The counts are the same on every device, also for `f64` keys on one that has no doubles.
 *
 * The number of segments times the number of bins may be up to 2^28.
 *
 * @public
 * @example
 * ```ts
 * const ages = Uint8Array.of(3, 40, 17, 18, 90, 65);
 * assert.deepEqual([...histogram(ages, { edges: [0, 18, 65, Infinity] })], [2, 2, 2]);
 * assert.deepEqual([...histogram(ages, { count: 2, min: 0, max: 80 }, { segments: { size: 3 } })], [2, 1, 1, 1]);
 * ```
 */
export function histogram<K extends AnyData, Out = undefined>(
  keys: K,
  bins: Bins,
  options?: HistogramOptions & Receiving<Out>,
): Fresh<Beside<K, 'u32'>, Out> {
  return HISTOGRAM.run([keys, bins], options);
}
