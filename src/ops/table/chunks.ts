// A column as the addon reads it: chunks of rows, each with the buffers that Arrow gives it.

import { ELEMENT_TYPES } from '../../runtime/arrays';
import { Enumeration } from '../../runtime/enumeration';
import * as kind from '../../runtime/kinds';
import type { Kind } from '../../runtime/slots';
import type { AnyData } from '../../runtime/types';

/**
 * How a chunk holds a row:
 *
 * - an element type, `f16` or `wide`: a number at byte `start + row * stride`. A wide one is an integer of `width` bytes.
 * - `fixed`: `width` bytes in the same place. `views`: Arrow's view of a string there.
 * - `bit`: bit `start + row` of the values.
 * - `row`: nothing, and the row's own number stands for its value. `null`: nothing, and every row is null.
 * - `bytes`: the values between two offsets, from which `start` is subtracted.
 * - `list`, `fixedList`: the rows of a child between two offsets, or `width` of them.
 * - `member`: the row of a child at its offset, if its value is the type id `width`.
 */
export const FORMATS = new Enumeration('Format', [
  ...ELEMENT_TYPES,
  ...(['f16', 'wide', 'fixed', 'views', 'bit', 'row', 'null', 'bytes', 'list', 'fixedList', 'member'] as const),
]);
export type Format = (typeof FORMATS.values)[number];

export interface NativeChunk {
  readonly length: number;
  readonly format: Format;
  readonly width?: number;
  readonly stride?: number;
  readonly start?: number;
  /** An index or a child's row must be below `limit`, and has `base` added. */
  readonly base?: number;
  readonly limit?: number;
  /** An integer is multiplied by it, and a number that is read as a float is divided. Default: 1. */
  readonly scale?: number;
  /** A bitmap, from bit `validityStart` on. */
  readonly validity?: Uint8Array;
  readonly validityStart?: number;
  readonly values?: AnyData;
  readonly offsets?: AnyData;
  /** Those to which views point. */
  readonly buffers?: readonly Uint8Array[];
}

/** The numbers that describe a chunk. An array is given by its place among the operands, from 1. */
export const CHUNK_FIELDS = new Enumeration('ChunkField', [
  'length',
  'format',
  'width',
  'stride',
  'start',
  'base',
  'limit',
  'scale',
  'validity',
  'validityStart',
  'values',
  'offsets',
  'firstBuffer',
  'buffers',
]);

const flattened = kind.record('Chunks', { fields: kind.input, first: kind.integer(), count: kind.integer() }, 'fields');

/** A list of `NativeChunk`s. Buffers that they share are passed once, so that a promise copies them once. */
export const chunks: Kind = {
  ...flattened,
  read(value, slot, operands) {
    const arrays: AnyData[] = [];
    const places = new Map<object, number>();
    const add = (key: object, added: readonly AnyData[]): number => {
      if (!places.has(key)) {
        places.set(key, arrays.length);
        for (const array of added) arrays.push(array);
      }
      return places.get(key) as number;
    };
    const placeOf = (array: AnyData | undefined): number => (array ? add(array, [array]) + 1 : 0);

    const fields = (value as readonly NativeChunk[]).flatMap((chunk) => {
      const { buffers = [], validity, values, offsets } = chunk;
      const numbers = {
        ...chunk,
        format: FORMATS.indexOf(chunk.format),
        scale: chunk.scale ?? 1,
        validity: placeOf(validity),
        values: placeOf(values),
        offsets: placeOf(offsets),
        firstBuffer: add(buffers, buffers),
        buffers: buffers.length,
      };
      return CHUNK_FIELDS.values.map((field) => numbers[field] ?? 0);
    });
    const first = operands.append(arrays.length);
    for (const [index, array] of arrays.entries()) operands.input({ at: first + index, name: 'a buffer' }, array);
    return flattened.read({ fields: Float64Array.from(fields), first, count: arrays.length }, slot, operands);
  },
};
