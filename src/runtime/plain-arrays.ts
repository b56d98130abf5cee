// Plain arrays that describe segments, flags or indices, as the typed arrays that the addon reads.

import { allocateHost, MAX_LENGTH } from './arrays';
import { fail, refuse } from './errors';
import { inRanges, type Steps } from './steps';
import type { HostArrays } from './types';

type Plain = readonly unknown[];
type Target = HostArrays['u8' | 'u32' | 'i32' | 'f64'];
type Carry = number | bigint;

/** A way to read a plain array into a typed one of the same length. */
export interface Conversion {
  readonly type: 'u8' | 'u32' | 'i32' | 'f64';
  /** Gets the ranges in order. `carry` is what it returned for the last one, and at first 0. */
  convert(name: string, values: Plain, target: Target, begin: number, end: number, carry: Carry): Carry | undefined;
}

/** An entry takes from 2 ns, if it is a small integer, to 30 ns, if it is a bigint. */
export const ENTRIES_PER_STEP = 2 ** 14;

/** A long array is read wholly at the call's turn, so that no earlier call sorts it between two of its ranges. */
function* readEntries(length: number, convert: (begin: number, end: number) => void): Steps {
  if (length > ENTRIES_PER_STEP) yield;
  yield* inRanges(length, ENTRIES_PER_STEP, convert);
}

/** Its first entry tells. One of another kind is refused when it is read. */
export function isMask(value: unknown): value is Plain {
  return Array.isArray(value) && typeof value[0] === 'boolean';
}

/** A bigint that Number rounds is out of range either way. */
function integerAt(name: string, values: Plain, index: number, least: number, most: number): number {
  const entry = values[index];
  const value = typeof entry === 'bigint' ? Number(entry) : entry;
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const hint = typeof entry === 'boolean' ? 'A boolean names no position.' : '';
  refuse(`${name}[${index}]`, `an integer from ${least} to ${most}`, entry, hint);
}

export function convertInto(target: Target, name: string, values: Plain, conversion: Conversion): Steps {
  let carry: Carry = 0;
  return readEntries(target.length, (begin, end) => {
    carry = conversion.convert(name, values, target, begin, end, carry) ?? 0;
  });
}

export const POSITIONS: Conversion = {
  type: 'u32',
  convert(name, values, positions, begin, end): undefined {
    for (let i = begin; i < end; i++) positions[i] = integerAt(name, values, i, 0, MAX_LENGTH);
  },
};

/** The entry -1 becomes 2^32 - 1. */
export const POSITIONS_OR_NONE: Conversion = {
  type: 'u32',
  convert(name, values, positions, begin, end): undefined {
    for (let i = begin; i < end; i++) positions[i] = integerAt(name, values, i, -1, MAX_LENGTH);
  },
};

/** The links of a list, which ends at -1. */
export const LINKS: Conversion = {
  type: 'i32',
  convert(name, values, links, begin, end): undefined {
    for (let i = begin; i < end; i++) links[i] = integerAt(name, values, i, -1, 2 ** 31 - 1);
  },
};

/** Lengths, buckets and the like, where a boolean can only mean 0 or 1. */
export const COUNTS: Conversion = {
  type: 'u32',
  convert(name, values, counts, begin, end): undefined {
    for (let i = begin; i < end; i++) {
      const value = values[i];
      counts[i] = typeof value === 'boolean' ? Number(value) : integerAt(name, values, i, 0, MAX_LENGTH);
    }
  },
};

/** The integers may be negative or huge. */
export const FLAGS: Conversion = {
  type: 'u8',
  convert(name, values, flags, begin, end): undefined {
    for (let i = begin; i < end; i++) {
      const value = values[i];
      const isFlag = Number.isInteger(value) || typeof value === 'boolean' || typeof value === 'bigint';
      if (!isFlag) refuse(`${name}[${i}]`, 'an integer or a boolean', value);
      flags[i] = value ? 1 : 0;
    }
  },
};

/** Ids of the same runs, which alternate between 0 and 1. No one typed array holds every number and every bigint. */
export const IDS: Conversion = {
  type: 'u8',
  convert(name, values, ids, begin, end, last) {
    let previous = last;
    let id = begin === 0 ? 0 : (ids[begin - 1] as number);
    for (let i = begin; i < end; i++) {
      const entry = values[i];
      const value = typeof entry === 'boolean' ? Number(entry) : entry;
      if (typeof value !== 'number' && typeof value !== 'bigint') {
        refuse(`${name}[${i}]`, 'a number, a bigint or a boolean', entry);
      }
      const isSame = typeof value === typeof previous ? Object.is(value, previous) : value == previous;
      ids[i] = isSame ? id : (id ^= 1);
      previous = value;
    }
    return previous;
  },
};

/** The positions at which a mask over `length` things is true. */
export function* positionsOfMask(name: string, mask: Plain, length: number): Steps<Uint32Array> {
  if (mask.length !== length) {
    const found = `${name} holds booleans, so it is a mask, but has ${mask.length} entries`;
    fail('INVALID_ARGUMENT', `${found} where there are ${length} to choose from.`);
  }
  const positions = allocateHost('u32', length);
  let total = 0;
  yield* readEntries(length, (begin, end) => {
    let count = total;
    for (let i = begin; i < end; i++) {
      const value = mask[i];
      if (typeof value !== 'boolean') refuse(`${name}[${i}]`, `a boolean, as ${name}[0] is`, value);
      if (value) positions[count++] = i;
    }
    total = count;
  });
  return positions.subarray(0, total);
}
