// The host operations that choose rows and move them. The buffers of a column come back as typed arrays.

import { Algorithm } from '../../runtime/algorithm';
import { TYPES } from '../../runtime/arrays';
import { device } from '../../runtime/device/memory';
import { Enumeration } from '../../runtime/enumeration';
import * as kind from '../../runtime/kinds';
import { finishFields, ON_HOST } from '../../runtime/result';
import { chunks } from './chunks';

/** Without `rows`, every row is taken. `count` is how many are. */
const taking = { device, column: chunks, rows: kind.optional(kind.input), count: kind.unchecked<number>() };

/** Arrow pads a bitmap to whole words. */
export const bitmapBytes = (bits: number): number => 8 * Math.ceil(bits / 64);

/** A value is `elements` elements of `type`. */
export const TAKE_VALUES = new Algorithm('takeValues', {
  parameters: { ...taking, type: kind.choice(TYPES), elements: kind.integer(), filler: kind.integer(0, 255) },
  extras: { values: kind.newResult },
  prepare: ({ values, type, count, elements }) => values.exactly(ON_HOST, type, count * elements),
});

export const TAKE_BITS = new Algorithm('takeBits', {
  parameters: taking,
  extras: { bits: kind.newResult, setCount: kind.reply() },
  prepare: ({ bits, count, setCount }) =>
    finishFields({ bits: bits.exactly(ON_HOST, 'u8', bitmapBytes(count)), setCount }),
});

/** `type` is that of the offsets, or `u8` for views. */
export const INDEX_STRINGS = new Algorithm('indexStrings', {
  parameters: { ...taking, type: kind.choice(TYPES) },
  extras: { index: kind.newResult, size: kind.reply(), fits: kind.reply() },
  prepare: ({ index, type, count, size, fits }) =>
    finishFields({ index: index.exactly(ON_HOST, type, type === 'u8' ? 16 * count : count + 1), size, fits }),
});

/** The bytes of the strings, once they have their index. */
export const TAKE_STRINGS = new Algorithm('takeStrings', {
  parameters: { ...taking, index: kind.input, size: kind.integer() },
  extras: { bytes: kind.newResult },
  prepare: ({ bytes, size }) => bytes.exactly(ON_HOST, 'u8', size),
});

/** The members of a union each write their own rows of `offsets`. */
export const TAKE_LISTS = new Algorithm('takeLists', {
  parameters: { ...taking, offsets: kind.inPlace, missingItems: kind.integer() },
  extras: { items: kind.newResult, fits: kind.reply() },
  prepare: (given) => finishFields({ items: given.items.later(given, 'u32'), fits: given.fits }),
});

export const JOIN_KINDS = new Enumeration('JoinKind', ['inner', 'left', 'semi', 'anti']);

export const PAIR_ROWS = new Algorithm('pairRows', {
  parameters: { device, starts: kind.input, counts: kind.input, rows: kind.input, how: kind.choice(JOIN_KINDS) },
  extras: { left: kind.newResult, right: kind.newResult, isOneToOne: kind.reply() },
  prepare: (given) =>
    finishFields({
      left: given.left.later(given, 'u32'),
      right: given.right.later(given, 'u32'),
      isOneToOne: given.isOneToOne,
    }),
});

export const MATCH_PREVIOUS = new Algorithm('matchPrevious', {
  parameters: { device, places: kind.input, rows: kind.input, codes: kind.input },
  extras: { starts: kind.newResult, counts: kind.newResult },
  prepare: (given) =>
    finishFields({ starts: given.starts.later(given, 'u32'), counts: given.counts.later(given, 'u32') }),
});

export const FIND_NEIGHBOURS = new Algorithm('findNeighbours', {
  parameters: { device, order: kind.input, offsets: kind.input, distance: kind.integer(), isBefore: kind.flag },
  extras: { neighbours: kind.newResult },
  prepare: (given) => given.neighbours.later(given, 'u32'),
});
