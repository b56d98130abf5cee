// What the references and checks of `rank` and `unique` share.

import type { ElementType } from '../../index';
import { type AnyArray, tabulate, typeOf } from '../arrays';
import { awkwardElements, drawFrom } from '../inputs';
import { type HostSegments, offsetsOf, rangesWithGaps, sum } from '../segments/ranges';
import type { Trial } from '../trial';

/** The keys with 0 for each -0. */
export function withOneZero(keys: AnyArray): AnyArray {
  return tabulate(typeOf(keys), keys.length, (i) => (keys[i] === 0 ? 0 : (keys[i] ?? 0)));
}

/** Where each run of equal keys starts, and then where the last ends. */
export function runBounds(sorted: readonly (number | bigint | undefined)[]): number[] {
  const starts = [...sorted.keys()].filter((i) => i === 0 || !Object.is(sorted[i - 1], sorted[i]));
  return [...starts, sorted.length];
}

export interface RunCase {
  keys: AnyArray;
  segments?: HostSegments;
}

/** Begins a case for each width of key, and each kind of layout: whole, in segments, over a part, and with gaps. */
export function* runCases(trial: Trial): Generator<RunCase> {
  const { longLength } = trial.sizesOf('runs');
  const lengths = [3, 40, ...trial.mixedLengths()];
  const cases: [ElementType, number, HostSegments | undefined][] = [
    ['f32', longLength, undefined],
    ['i8', sum(lengths), { lengths }],
    ['u16', sum(lengths), { offsets: offsetsOf(lengths).slice(1, -2) }],
    ['f64', sum(lengths), rangesWithGaps(lengths)],
  ];
  for (const [type, size, segments] of cases) {
    const random = trial.begin({ size, types: type, segments: Object.keys(segments ?? {}).join() });
    yield { keys: drawFrom(awkwardElements(type, size >> 2, random), size, random), segments };
  }
}
