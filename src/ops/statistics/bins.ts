import { checkFields, checkInteger, type Options } from '../../runtime/checks';
import { describe, fail, refuse } from '../../runtime/errors';
import * as kind from '../../runtime/kinds';
import type { Shape } from '../../runtime/operands';
import type { Conversion } from '../../runtime/plain-arrays';
import type { Checked, Kind } from '../../runtime/slots';
import type { AnyData, ElementType } from '../../runtime/types';

/**
 * Bins between each two neighbours of `edges`, or `count` even ones from `min` to `max`. There may be up to 2^24.
 *
 * - Edges ascend, may repeat and may be infinite. Keys are compared with them exactly, whatever the two types.
 * - Even bins have the edges of `numpy.histogram`: they are worked out as doubles, and rounded to `f32` for such keys.
 *   With integer keys and a bigint bound, nothing is rounded. If `min` equals `max`, the range is a half wider on each side.
 *
 * @public
 */
export type Bins =
  { edges: AnyData | readonly (number | bigint)[] } | { count: number; min: number | bigint; max: number | bigint };

export const MAX_BINS = 2 ** 24;
const MAX_BOUND = 2n ** 64n;

const isHeldByDouble = (value: bigint): boolean => Number.isFinite(Number(value)) && BigInt(Number(value)) === value;

const EDGES: Conversion = {
  type: 'f64',
  convert(name, values, edges, begin, end): undefined {
    for (let i = begin; i < end; i++) {
      const value = values[i];
      if (typeof value !== 'number' && (typeof value !== 'bigint' || !isHeldByDouble(value))) {
        const hint = typeof value === 'bigint' ? 'It would be rounded. Use a BigInt64Array or a BigUint64Array.' : '';
        refuse(`${name}[${i}]`, 'a number', value, hint);
      }
      edges[i] = Number(value);
    }
  },
};

const edges: Kind<Shape> = { ...kind.input, read: (value, slot, operands) => operands.converted(slot, value, EDGES) };
const count = kind.integer(1, MAX_BINS);

/** The forms in which the addon gets bins. An exact bound is `high * 2^32 + low`. */
/** @internal */
export const binForms = {
  edges: kind.alternative('bins.edges', edges),
  rounded: kind.alternative(
    'bins',
    kind.record('RoundedBins', { count, min: kind.number, max: kind.number }, 'bounds'),
  ),
  exact: kind.alternative(
    'bins',
    kind.record(
      'ExactBins',
      { count, minHigh: kind.number, minLow: kind.integer(), maxHigh: kind.number, maxLow: kind.integer() },
      'bounds',
    ),
  ),
};

/** @internal */
export const checkBins = (bins: unknown): Options => checkFields('bins', bins, 'edges, or with count, min and max');

function checkBound(name: string, value: unknown): number | bigint {
  if (typeof value === 'bigint' || Number.isFinite(value)) return value as number | bigint;
  refuse(name, 'a finite number or a bigint', value);
}

function asDouble(name: string, bound: number | bigint): number {
  if (typeof bound === 'number' || isHeldByDouble(bound)) return Number(bound);
  refuse(name, 'a number, unless the keys and the other bound are integers', bound, 'It would be rounded.');
}

function halvesOf(name: string, bound: number | bigint): [high: number, low: number] {
  if (bound < -MAX_BOUND || bound > MAX_BOUND) refuse(name, 'from -2^64 to 2^64, as a bound is a bigint', bound);
  return [Number(BigInt(bound) >> 32n), Number(BigInt.asUintN(32, BigInt(bound)))];
}

/** @internal */
export function setBins(forms: Checked<typeof binForms>, bins: unknown, type: ElementType): void {
  const { edges, count, min, max } = checkBins(bins);
  if (edges !== undefined) {
    const [rival] = Object.entries({ count, min, max }).find(([, value]) => value !== undefined) ?? [];
    if (rival) fail('INVALID_ARGUMENT', `bins has both edges and ${rival}. Give edges, or count, min and max.`);
    const { length } = forms.edges.set(edges);
    if (length > MAX_BINS + 1) {
      fail('INVALID_ARGUMENT', `bins.edges has ${length} elements, but the limit is ${MAX_BINS + 1}.`);
    }
    return;
  }
  checkInteger('bins.count', count, 1, MAX_BINS);
  const bounds = [checkBound('bins.min', min), checkBound('bins.max', max)] as const;
  if (bounds[0] > bounds[1]) refuse('bins.max', `at least bins.min (${describe(min)})`, max);
  const areIntegers =
    !type.startsWith('f') && bounds.every((each) => typeof each === 'bigint' || Number.isInteger(each));
  if (areIntegers && bounds.some((each) => typeof each === 'bigint')) {
    const [[minHigh, minLow], [maxHigh, maxLow]] = [halvesOf('bins.min', bounds[0]), halvesOf('bins.max', bounds[1])];
    forms.exact.set({ count, minHigh, minLow, maxHigh, maxLow });
  } else {
    forms.rounded.set({ count, min: asDouble('bins.min', bounds[0]), max: asDouble('bins.max', bounds[1]) });
  }
}
