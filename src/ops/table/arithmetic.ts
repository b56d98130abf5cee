// The host operations that finish what a device has summed or sorted. native/ops/table/arithmetic.cpp has their rules.

import { Algorithm } from '../../runtime/algorithm';
import { device } from '../../runtime/device/memory';
import * as kind from '../../runtime/kinds';
import { finishFields, ON_HOST } from '../../runtime/result';
import { bitmapBytes } from './take';

export const GROUP_LENGTHS = new Algorithm('groupLengths', {
  parameters: { device, offsets: kind.input },
  extras: { lengths: kind.newResult },
  prepare: (given) => given.lengths.later(given, 'u32'),
});

/** A bit for each count, which is set from `least` on. */
export const VALIDITY_OF_COUNTS = new Algorithm('validityOfCounts', {
  parameters: { device, counts: kind.input, least: kind.integer() },
  extras: { bits: kind.newResult, setCount: kind.reply() },
  prepare: ({ counts, bits, setCount }) =>
    finishFields({ bits: bits.exactly(ON_HOST, 'u8', bitmapBytes(counts.length)), setCount }),
});

export const DIVIDE_BY_COUNTS = new Algorithm('divideByCounts', {
  parameters: { device, sums: kind.input, counts: kind.input, isStddev: kind.flag },
  extras: { quotients: kind.newResult },
  prepare: (given) => given.quotients.later(given, 'f64'),
});

export const SQUARE_DEVIATIONS = new Algorithm('squareDeviations', {
  parameters: { device, values: kind.input, offsets: kind.input, means: kind.input },
  extras: { squares: kind.newResult },
  prepare: (given) => given.squares.later(given, 'f64'),
});

export const INTERPOLATE_SORTED = new Algorithm('interpolateSorted', {
  parameters: { device, sorted: kind.input, offsets: kind.input, level: kind.number },
  extras: { quantiles: kind.newResult },
  prepare: (given) => given.quantiles.later(given, 'f64'),
});

/** `count` is the length of each of the sums. */
export const CARRY_LIMBS = new Algorithm('carryLimbs', {
  parameters: { device, sums: kind.values, limbs: kind.integer(1, 16), count: kind.unchecked<number>() },
  extras: { words: kind.newResult },
  prepare: ({ words, limbs, count }) => words.exactly(ON_HOST, 'u32', limbs * count),
});
