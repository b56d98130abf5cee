import { unique } from '../../index';
import { type AnyArray, arrayOf, compareKeys, typeOf } from '../arrays';
import { type HostSegments, placeSegments, rangesOf } from '../segments/ranges';
import { checksOf } from '../trial';
import { runBounds, runCases, withOneZero } from './runs';

export function referenceUnique(
  keys: AnyArray,
  { segments = { lengths: [keys.length] } }: { segments?: HostSegments | AnyArray } = {},
): Record<'keys' | 'counts' | 'offsets', AnyArray> {
  const plain = Array.from<number | bigint>(withOneZero(keys));
  const distinct: (number | bigint)[] = [];
  const counts: number[] = [];
  const offsets = [0];
  for (const [begin, end] of rangesOf(segments, keys.length)) {
    const sorted = plain.slice(begin, end).sort(compareKeys);
    const bounds = runBounds(sorted);
    for (let run = 1; run < bounds.length; run++) {
      const [first = 0, next = 0] = [bounds[run - 1], bounds[run]];
      distinct.push(sorted[first] ?? 0);
      counts.push(next - first);
    }
    offsets.push(distinct.length);
  }
  const found = arrayOf(typeOf(keys), distinct);
  // A NaN that is copied may keep its payload. This one has none.
  for (const [i, key] of distinct.entries()) if (Number.isNaN(key)) found[i] = NaN;
  return { keys: found, counts: Uint32Array.from(counts), offsets: Uint32Array.from(offsets) };
}

export const checks = checksOf('statistics', {
  unique(trial) {
    for (const { keys, segments } of runCases(trial)) {
      const expected = referenceUnique(keys, { segments });
      const found = unique(trial.upload(keys), { segments: segments && placeSegments(segments, trial.upload) });
      const names = ['offsets', 'counts', 'keys'] as const;
      for (const name of names) trial.keep(found[name]);
      for (const name of names) trial.expectSame(name, found[name], expected[name]);
    }
  },
});
