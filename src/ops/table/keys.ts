// The host operations that read columns. They take the CPU device first, and leave their results in its memory.

import { Algorithm } from '../../runtime/algorithm';
import { TYPES } from '../../runtime/arrays';
import { device } from '../../runtime/device/memory';
import { Enumeration } from '../../runtime/enumeration';
import * as kind from '../../runtime/kinds';
import type { Finish } from '../../runtime/operands';
import { finishFields, type Place } from '../../runtime/result';
import type { Checked } from '../../runtime/slots';
import type { ElementType } from '../../runtime/types';
import { chunks } from './chunks';

/** The numbers that those of a column are read as. In `sign`, the negative ones are 0 and the others 1. */
export const DOMAINS = new Enumeration('Domain', ['signed', 'unsigned', 'float', 'sign']);
export type Domain = (typeof DOMAINS.values)[number];

const keyFields = { codes: kind.newResult, bits: kind.reply() };
const key = kind.group('NewKey', keyFields);
const direction = { descending: kind.flag, nullsFirst: kind.flag };

/** As `codeType` in native/cpu/table/keys.h. */
const codeType = (bits: number): ElementType => (bits <= 8 ? 'u8' : bits <= 16 ? 'u16' : bits <= 32 ? 'u32' : 'u64');

function keyFinish(place: Place, { codes, bits }: Checked<typeof keyFields>) {
  return { bits, codes: ((results) => codes.later(place, codeType(bits(results)))(results)) satisfies Finish };
}

export const ENCODE_NUMBERS = new Algorithm('encodeNumbers', {
  parameters: { device, column: chunks, domain: kind.choice(DOMAINS) },
  options: direction,
  extras: { key },
  prepare: (given) => finishFields(keyFinish(given, given.key)),
});

/** The representatives have one row for each distinct string, in the order of their ascending codes. */
export const ENCODE_STRINGS = new Algorithm('encodeStrings', {
  parameters: { device, column: chunks, seed: kind.integer() },
  options: { ...direction, isOrdered: kind.flag },
  extras: { key, representatives: kind.newResult },
  prepare: (given) =>
    finishFields({ ...keyFinish(given, given.key), representatives: given.representatives.later(given, 'u32') }),
});

export const PACK_KEYS = new Algorithm('packKeys', {
  parameters: {
    device,
    high: kind.input,
    low: kind.input,
    lowBits: kind.integer(0, 63),
    totalBits: kind.integer(0, 64),
  },
  extras: { key },
  prepare: (given) => finishFields(keyFinish(given, given.key)),
});

/** Without `wanted`, the values get the narrowest type that holds them. */
export const READ_NUMBERS = new Algorithm('readNumbers', {
  parameters: { device, column: chunks, domain: kind.choice(DOMAINS), wanted: kind.optional(kind.choice(TYPES)) },
  extras: { values: kind.newResult, type: kind.reply(), magnitude: kind.reply() },
  prepare: (given) => (results) => ({
    values: given.values.later(given, TYPES.at(given.type(results)))(results),
    magnitude: given.magnitude(results),
  }),
});

export const READ_POSITIONS = new Algorithm('readPositions', {
  parameters: { device, column: chunks, nullPosition: kind.integer() },
  extras: { positions: kind.newResult },
  prepare: (given) => given.positions.later(given, 'u32'),
});
