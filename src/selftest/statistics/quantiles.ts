import { type ElementType, type QuantileMethod, quantiles } from '../../index';
import { ELEMENT_TYPES } from '../../runtime/arrays';
import type { AnyArray } from '../arrays';
import { awkwardElements } from '../inputs';
import { type HostSegments, placeSegments, rangesOf, rangesWithGaps, sum } from '../segments/ranges';
import { checksOf, type Trial } from '../trial';

export interface HostQuantilesOptions {
  segments?: HostSegments | AnyArray;
  method?: QuantileMethod;
  skipNaN?: boolean;
}

function between(low: number | bigint, high: number | bigint, weight: number): number {
  const [a, b] = [Number(low), Number(high)];
  if (weight === 0) return a;
  const distance = typeof low === 'bigint' ? Number(BigInt(high) - low) : b - a;
  if (Number.isFinite(distance)) return weight < 0.5 ? a + distance * weight : b - distance * (1 - weight);
  const weighted = a * (1 - weight) + b * weight;
  return Number.isNaN(weighted) ? NaN : weighted;
}

function quantileOf(sorted: AnyArray, level: number, method: QuantileMethod): number {
  const exact = (sorted.length - 1) * level;
  const [below, above] = [Math.floor(exact), Math.ceil(exact)];
  const [low = NaN, high = NaN] = [sorted[below], sorted[above]];
  if (method === 'linear') return between(low, high, exact - below);
  const isLowNearest = exact - below === 0.5 ? below % 2 === 0 : exact - below < 0.5;
  return Number(method === 'lower' || (method === 'nearest' && isLowNearest) ? low : high);
}

export function referenceQuantiles(
  keys: AnyArray,
  levels: ArrayLike<number>,
  { segments = { lengths: [keys.length] }, method = 'linear', skipNaN = false }: HostQuantilesOptions = {},
): Float64Array {
  const ranges = rangesOf(segments, keys.length);
  const result = new Float64Array(ranges.length * levels.length).fill(NaN);
  for (const [segment, [begin, end]] of ranges.entries()) {
    const sorted = keys.slice(begin, end).sort();
    let count = sorted.length;
    while (Number.isNaN(sorted[count - 1])) count--;
    if (count === 0 || (count < sorted.length && !skipNaN)) continue;
    const numbers = sorted.subarray(0, count);
    for (let j = 0; j < levels.length; j++) {
      const quantile = quantileOf(numbers, levels[j] ?? NaN, method);
      // Arithmetic may give a NaN another sign than the one that is there already.
      if (!Number.isNaN(quantile)) result[segment * levels.length + j] = quantile;
    }
  }
  return result;
}

function checkQuantiles(
  trial: Trial,
  type: ElementType,
  size: number,
  levels: number[],
  options: HostQuantilesOptions,
): void {
  const { segments, method = 'linear', skipNaN = false } = options;
  const keys = awkwardElements(type, size, trial.begin({ size, types: type, method, skipNaN }));
  const find = () =>
    quantiles(trial.upload(keys), levels, {
      segments: segments && placeSegments(segments, trial.upload),
      method,
      skipNaN,
    });
  if (trial.device.info.supportsFloat64) {
    trial.expectSame('the quantiles', trial.keep(find()), referenceQuantiles(keys, levels, options));
  } else {
    trial.expectRefusal('UNSUPPORTED', find);
  }
}

const METHODS = ['linear', 'nearest', 'lower', 'higher'] as const;

export const checks = checksOf('quantiles', {
  /** With one level, the first segment is long enough to be selected in. */
  types(trial) {
    const lengths = [trial.sizesOf('quantiles').longLength, 0, 1, 2, 7, 12, 30, 300];
    const types: readonly ElementType[] = trial.isQuick ? ['f32', 'i8'] : ELEMENT_TYPES;
    types.forEach((type, index) => {
      const method = METHODS[index % METHODS.length];
      checkQuantiles(trial, type, sum(lengths), [0.3], { segments: { lengths }, method, skipNaN: true });
    });
  },

  levels(trial) {
    const size = trial.isQuick ? 100 : 3 * trial.sizesOf('quantiles').longLength;
    for (const type of ['i64', 'f64'] as const)
      checkQuantiles(trial, type, size, [1, 0.5, 0, 0.99, 0.5], { skipNaN: true });
  },

  gaps(trial) {
    const lengths = [3, 40, ...trial.mixedLengths()];
    checkQuantiles(trial, 'f32', sum(lengths), [0.5, 0.25], { segments: rangesWithGaps(lengths) });
  },
});
