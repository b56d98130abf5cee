import { Algorithm } from '../../runtime/algorithm';
import { MAX_LENGTH } from '../../runtime/arrays';
import type { Options } from '../../runtime/checks';
import { fail, refuse } from '../../runtime/errors';
import { Eventual } from '../../runtime/eventual';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { CheckedConfig } from '../../runtime/plan/blueprint';
import type { ConfigBase, Signature } from '../../runtime/plan/signature';
import { ON_HOST, type Place } from '../../runtime/result';
import type { Kind } from '../../runtime/slots';
import type { AnyData, Beside, CallOptions, Data, Integers } from '../../runtime/types';
import { BYTE_TYPES, byteInput } from './bytes';
import { encodeStrings } from './encode';

/**
 * Strings, in any of three forms.
 *
 * - an array of JavaScript strings, which count as their UTF-8; a lone surrogate counts as U+FFFD
 * - `{ bytes, offsets }`: k + 1 ascending offsets, which may cover only a part, as those of a sliced Arrow column do
 * - `{ bytes, terminator, addresses }`: a string runs from each address up to the next terminator, a byte from 0 to
 *   255 that is no part of it. Strings may overlap. Without addresses, they follow each other and fill the bytes.
 *   The end of the bytes also ends a string, so the last line of a file needs no newline.
 *
 * @public
 */
export type Strings =
  | readonly string[]
  | { bytes: AnyData<'u8'>; offsets: Integers; terminator?: undefined; addresses?: undefined }
  | { bytes: AnyData<'u8'>; terminator: number; addresses?: Integers; offsets?: undefined };

/** An order of the strings `S`. It lives where their bytes do. @public */
export type StringOrder<S> = S extends { bytes: infer Bytes } ? Beside<Bytes, 'u32'> : Uint32Array;

/** @public */
export interface StringSortOptions extends CallOptions {
  /** Greatest string first. Equal strings still keep their order. */
  descending?: boolean;
  /**
   * Receives the result in place of a new array. It has an element for each string. For terminated strings without
   * addresses it may be longer, and the result is a view of its start.
   */
  out?: Data<'u32'>;
}

/** `maxLength` bounds the bytes of the strings. */
export interface StringPlanConfig extends ConfigBase<'stringSort', 'u8'> {
  /** The most strings that a run may have. Default: `maxLength`. Each costs about 55 bytes of scratch memory. */
  maxSegments?: number;
  descending?: boolean;
  /**
   * Keeps room for addresses that overlap in long repetitive text: about 58 bytes for each byte. Without it, a run that
   * needs this memory takes it by itself.
   */
  overlaps?: boolean;
}

/** What a plan passes to its runs as the option `bounds`. */
interface Bounds {
  readonly bytes: number;
  readonly strings: number;
  readonly overlaps: boolean;
}

const UNBOUNDED: Bounds = { bytes: MAX_LENGTH, strings: MAX_LENGTH, overlaps: false };
const EXPECTED = 'an array of strings, { bytes, offsets } or { bytes, terminator }';

function packed(strings: unknown): Options {
  if (typeof strings !== 'object' || strings === null) refuse('strings', EXPECTED, strings);
  const { bytes, offsets, terminator, addresses } = strings as Options;
  if (offsets === undefined && terminator === undefined) refuse('strings', EXPECTED, strings);
  if (offsets !== undefined && (terminator !== undefined || addresses !== undefined)) {
    const rival = terminator === undefined ? 'addresses' : 'terminator';
    fail('INVALID_ARGUMENT', `strings has both offsets and ${rival}. Give offsets, or else a terminator.`);
  }
  return { bytes, offsets, terminator, addresses };
}

function boundsOf({ maxLength, maxSegments = maxLength, overlaps }: CheckedConfig): Bounds {
  return { bytes: maxLength, strings: maxSegments, overlaps: overlaps === true };
}

const packedStrings = kind.record(
  'PackedStrings',
  {
    bytes: byteInput,
    offsets: kind.optional(kind.integers),
    terminator: kind.optional(kind.integer(0, 255)),
    addresses: kind.optional(kind.integers),
  },
  'bytes',
);

interface PassedStrings {
  readonly place: Place;
  /** Only the addon can count the strings between terminators. */
  readonly count: number | undefined;
  /** Calls `check` with the number of bytes, which for JavaScript strings is known once they are encoded. */
  readonly checkSize: (check: (bytes: number) => void) => void;
}

const strings: Kind<PassedStrings> = {
  ...packedStrings,
  read(value, slot, operands) {
    if (!Array.isArray(value)) {
      const { bytes, offsets, addresses } = packedStrings.read(packed(value), slot, operands);
      const count = offsets ? Math.max(offsets.length - 1, 0) : addresses?.length;
      return {
        place: bytes,
        count,
        checkSize: (check) => {
          check(bytes.length);
        },
      };
    }
    const count = value.length;
    const encoded = new Eventual(operands, encodeStrings(value, count));
    encoded.whenKnown((known) => packedStrings.read(known, slot, operands));
    return {
      place: ON_HOST,
      count,
      checkSize: (check) => {
        encoded.whenKnown(({ bytes }) => {
          check(bytes.length);
        });
      },
    };
  },
};

/** @internal */
export const STRING_SORT = new Algorithm('stringSort', {
  parameters: { strings },
  options: { descending: kind.flag, out: kind.result },
  extras: { mostStrings: kind.deferred(kind.integer()), expectsOverlaps: kind.deferred(kind.flag) },
  prepare({ strings: { place, count, checkSize }, out, mostStrings, expectsOverlaps }, _, options) {
    const bounds = (options.bounds as Bounds | undefined) ?? UNBOUNDED;
    checkSize((bytes) => {
      if (bytes <= bounds.bytes) return;
      fail('INVALID_ARGUMENT', `strings has ${bytes} bytes, but the plan's maxLength is ${bounds.bytes}.`);
    });
    mostStrings.set(bounds.strings);
    expectsOverlaps.set(bounds.overlaps);
    return count === undefined ? out.later(place, 'u32') : out.exactly(place, 'u32', count);
  },
  plan: {
    types: BYTE_TYPES,
    fields: (zod) => ({ overlaps: zod.boolean().optional(), ...kind.segments.settings?.(zod, '') }),
    rehearsals(array, config) {
      const count = boundsOf(config).strings;
      // There is one more offset than there are strings.
      if (count >= MAX_LENGTH) {
        fail('INVALID_ARGUMENT', `config.maxSegments, which defaults to maxLength, must be below ${MAX_LENGTH}.`);
      }
      // Offsets of 64 bits need a copy in 32.
      const forms = [
        { offsets: array('u64', count + 1) },
        { terminator: 0 },
        { terminator: 0, addresses: array('u32', count) },
      ];
      return forms.map((form) => [{ bytes: array(), ...form }, { out: array('u32', count) }]);
    },
    derivedOptions: (config) => ({ bounds: boundsOf(config) }),
    // The length of JavaScript strings is only known once they are encoded, so the algorithm checks the bounds.
    checkArguments: () => undefined,
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    stringSort: Signature<StringPlanConfig, Strings, [], Pick<StringSortOptions, 'out'>, StringOrder<A>>;
  }
}

/**
 * The stable order of `strings` by their bytes: element `i` is the number of the string that comes `i`th. A string
 * comes before any longer one that begins with it. JavaScript strings are ordered by their UTF-8, and so by code point,
 * where `Array.prototype.sort` goes by UTF-16 units.
 *
 * @public
 * @example
 * ```ts
 * assert.deepEqual([...stringSort(['pear', 'fig', 'pear', '', 'figs'])], [3, 1, 4, 0, 2]);
 *
 * const lines = { bytes: Buffer.from('pear\nfig\nplum\n'), terminator: 10 };
 * assert.deepEqual([...stringSort(lines, { descending: true })], [2, 0, 1]);
 * ```
 */
export function stringSort<S extends Strings, Out = undefined>(
  strings: S,
  options?: StringSortOptions & Receiving<Out>,
): Fresh<StringOrder<S>, Out> {
  return STRING_SORT.run([strings], options);
}
