import { type ElementType, histogram } from '../../index';
import { ELEMENT_TYPES } from '../../runtime/arrays';
import { type AnyArray, compareKeys, typeOf } from '../arrays';
import { awkwardElements } from '../inputs';
import { type HostSegments, placeSegments, rangesOf, rangesWithGaps, sum } from '../segments/ranges';
import { checksOf, type Trial } from '../trial';

type Value = number | bigint;

export type HostBins = { edges: AnyArray | readonly Value[] } | { count: number; min: Value; max: Value };

/** The edges, and what takes a key to their scale. JavaScript compares numbers and bigints exactly. */
function edgesOf(bins: HostBins, type: ElementType): [edges: ArrayLike<Value>, scale: (key: Value) => Value] {
  if ('edges' in bins) return [bins.edges, (key) => key];
  const { count, min, max } = bins;
  const eachEdge = (edgeAt: (i: number) => Value): Value[] => Array.from({ length: count + 1 }, (_, i) => edgeAt(i));
  const margin = Number(min <= max && min >= max);
  const areIntegers = !type.startsWith('f') && [min, max].every((bound) => Number.isInteger(Number(bound)));
  if (areIntegers && [min, max].some((bound) => typeof bound === 'bigint')) {
    const [low, high] = [2n * BigInt(min) - BigInt(margin), 2n * BigInt(max) + BigInt(margin)];
    return [eachEdge((i) => low * BigInt(count - i) + high * BigInt(i)), (key) => 2n * BigInt(count) * BigInt(key)];
  }
  const [low, high] = [Number(min) - margin / 2, Number(max) + margin / 2];
  const factor = Number.isFinite(high - low) ? 1 : 2;
  const range = high / factor - low / factor;
  const offsetAt = (i: number): number => (range / count === 0 ? (i / count) * range : i * (range / count));
  const narrow = (edge: number): number =>
    type === 'f32' && Number.isFinite(Math.fround(edge)) ? Math.fround(edge) : edge;
  return [
    eachEdge((i) => narrow(i === count ? high : Math.min((offsetAt(i) + low / factor) * factor, high))),
    (key) => key,
  ];
}

export function referenceHistogram(
  keys: AnyArray,
  bins: HostBins,
  { segments = { lengths: [keys.length] } }: { segments?: HostSegments | AnyArray } = {},
): Uint32Array {
  const [edges, scale] = edgesOf(bins, typeOf(keys));
  const edgeAt = (i: number): Value => edges[i] as Value;
  const count = edges.length - 1;
  const ranges = rangesOf(segments, keys.length);
  const counts = new Uint32Array(ranges.length * count);
  ranges.forEach(([begin, end], segment) => {
    for (let i = begin; i < end; i++) {
      const key = scale(keys[i] as Value);
      if (!(key >= edgeAt(0) && key <= edgeAt(count))) continue;
      let [low, high] = [0, count];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (edgeAt(middle) <= key) low = middle;
        else high = middle;
      }
      (counts[segment * count + low] as number)++;
    }
  });
  return counts;
}

/** Some of the keys themselves, so that keys lie on the edges. */
function edgesAmong(keys: AnyArray): HostBins {
  const some = keys.slice(0, 12).sort(compareKeys);
  return { edges: some.subarray(0, [...some].filter((key) => !Number.isNaN(key)).length) };
}

function checkHistogram(trial: Trial, type: ElementType, size: number, count?: number, segments?: HostSegments): void {
  const keys = awkwardElements(type, size, trial.begin({ size, types: type, bins: count ?? 'edges' }));
  const reach = type.startsWith('f') ? 3 : 2 ** Number(type.slice(1)) / 3;
  const bins = count === undefined ? edgesAmong(keys) : { count, min: -reach, max: reach };
  const counts = histogram(trial.upload(keys), bins, { segments: segments && placeSegments(segments, trial.upload) });
  trial.expectSame('the counts', trial.keep(counts), referenceHistogram(keys, bins, { segments }));
}

export const checks = checksOf('histogram', {
  types(trial) {
    const size = trial.sizesOf('histogram').longLength;
    for (const type of trial.isQuick ? (['i8', 'u32', 'f32', 'i64', 'f64'] as const) : ELEMENT_TYPES) {
      for (const count of [undefined, 6, 2000]) checkHistogram(trial, type, size, count);
    }
  },

  segments(trial) {
    const lengths = [3, 40, ...trial.mixedLengths()];
    checkHistogram(trial, 'i16', sum(lengths), 3, { lengths });
    checkHistogram(trial, 'f64', sum(lengths), 2, rangesWithGaps(lengths));
  },
});
