import { rank, type RankOptions } from '../../index';
import type { AnyArray } from '../arrays';
import { type HostSegments, placeSegments, rangesOf } from '../segments/ranges';
import { stableOrder } from '../sort/cake-sort';
import { checksOf } from '../trial';
import { runBounds, runCases, withOneZero } from './runs';

export interface HostRankOptions extends Pick<RankOptions, 'descending' | 'nan' | 'ties'> {
  segments?: HostSegments | AnyArray;
}

type Ranks = Record<NonNullable<RankOptions['ties']>, Uint32Array>;

/** The ranks under each rule for ties. */
export function referenceRanks(
  keys: AnyArray,
  { segments = { lengths: [keys.length] }, descending = false, nan }: HostRankOptions = {},
): Ranks {
  const zeros = (): Uint32Array => new Uint32Array(keys.length);
  const ranks = { min: zeros(), max: zeros(), dense: zeros(), ordinal: zeros() };
  const plain = withOneZero(keys);
  for (const [begin, end] of rangesOf(segments, keys.length)) {
    if (begin === end) continue;
    const order = Array.from(stableOrder(plain.subarray(begin, end), descending, nan), (origin) => begin + origin);
    const bounds = runBounds(order.map((origin) => plain[origin]));
    for (let run = 1; run < bounds.length; run++) {
      const [first = 0, next = 0] = [bounds[run - 1], bounds[run]];
      for (let i = first; i < next; i++) {
        const origin = order[i] ?? 0;
        ranks.min[origin] = first + 1;
        ranks.max[origin] = next;
        ranks.dense[origin] = run;
        ranks.ordinal[origin] = i + 1;
      }
    }
  }
  return ranks;
}

export const referenceRank = (keys: AnyArray, options: HostRankOptions = {}): Uint32Array =>
  referenceRanks(keys, options)[options.ties ?? 'min'];

export const checks = checksOf('statistics', {
  rank(trial) {
    const rules = ['min', 'max', 'dense', 'ordinal'] as const;
    let index = 0;
    for (const { keys, segments } of runCases(trial)) {
      const order = { descending: index % 2 === 1, nan: 'last' as const };
      const expected = referenceRanks(keys, { segments, ...order });
      for (const ties of trial.isQuick ? rules.slice(index, index + 1) : rules) {
        const options = { segments: segments && placeSegments(segments, trial.upload), ties, ...order };
        trial.expectSame(`the ${ties} ranks`, trial.keep(rank(trial.upload(keys), options)), expected[ties]);
      }
      index++;
    }
  },
});
