import { searchSorted } from '../../index';
import { type AnyArray, pick } from '../arrays';
import { awkwardElements, drawFrom } from '../inputs';
import { type HostSegments, placeSegments, rangesOf, rangesWithGaps, sum } from '../segments/ranges';
import { referenceSort } from '../sort/cake-sort';
import { checksOf } from '../trial';

export const NO_POSITION = 2 ** 32 - 1;

interface SearchOptions {
  segments?: HostSegments | AnyArray;
  querySegments?: HostSegments | AnyArray;
  side?: 'left' | 'right';
}

/** NumPy's order: -0 equals 0, and all NaNs are equal and greatest. */
export const isLess = (a: number | bigint = 0, b: number | bigint = 0): boolean =>
  a < b || (Number.isNaN(b) && !Number.isNaN(a));

export function referenceSearchSorted(sorted: AnyArray, queries: AnyArray, options: SearchOptions = {}): Uint32Array {
  const { segments = { lengths: [sorted.length] }, querySegments = { lengths: [queries.length] }, side } = options;
  const ranges = rangesOf(segments, sorted.length);
  const positions = new Uint32Array(queries.length).fill(NO_POSITION);
  for (const [segment, [first, last]] of rangesOf(querySegments, queries.length).entries()) {
    const [begin, end] = ranges[segment] ?? [0, 0];
    if (begin === end && 'begins' in segments) continue;
    for (let i = first; i < last; i++) {
      let [low, high] = [begin, end];
      while (low < high) {
        const middle = Math.floor((low + high) / 2);
        const isBefore = side === 'right' ? !isLess(queries[i], sorted[middle]) : isLess(sorted[middle], queries[i]);
        if (isBefore) low = middle + 1;
        else high = middle;
      }
      positions[i] = low;
    }
  }
  return positions;
}

const sortedIn = (keys: AnyArray, segments: HostSegments): AnyArray => referenceSort(keys, segments)[0] as AnyArray;

export const checks = checksOf('search', {
  'search-sorted'(trial) {
    const size = trial.sizesOf('searchSorted').longLength;
    for (const type of ['u8', 'i16', 'u32', 'f32', 'i64', 'f64'] as const) {
      for (const side of ['left', 'right'] as const) {
        const random = trial.begin({ size, types: type, side });
        const sorted = sortedIn(awkwardElements(type, size, random), { size });
        // The first half of the queries ascends, and meets few keys.
        const drawn = awkwardElements(type, size, random);
        const queries = pick(sorted, size, (i) => i >> 3);
        queries.set(drawn.subarray(size >> 1) as never, size >> 1);
        const positions = trial.keep(searchSorted(trial.upload(sorted), trial.upload(queries), { side }));
        trial.expectSame('the positions', positions, referenceSearchSorted(sorted, queries, { side }));
      }
    }
  },

  'search-segments'(trial) {
    const lengths = trial.mixedLengths();
    const size = sum(lengths);
    const describe = (each: number[], hasGaps: boolean): HostSegments =>
      hasGaps ? rangesWithGaps(each) : { lengths: Uint32Array.from(each) };
    for (const hasGaps of [false, true]) {
      const random = trial.begin({ size, types: 'f32', hasGaps });
      const [segments, querySegments] = [describe(lengths, hasGaps), describe(lengths.toReversed(), hasGaps)];
      const sorted = sortedIn(awkwardElements('f32', size, random), segments);
      const queries = drawFrom(sorted, size, random);
      const positions = searchSorted(trial.upload(sorted), trial.upload(queries), {
        segments: placeSegments(segments, trial.upload),
        querySegments: placeSegments(querySegments, trial.upload),
      });
      const expected = referenceSearchSorted(sorted, queries, { segments, querySegments });
      trial.expectSame('the positions', trial.keep(positions), expected);
    }
  },
});
