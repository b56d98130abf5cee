import { allocateHost, MAX_LENGTH } from '../../runtime/arrays';
import { fail, refuse } from '../../runtime/errors';
import type { Deferred } from '../../runtime/kinds';
import type { Shape } from '../../runtime/operands';
import { ENTRIES_PER_STEP } from '../../runtime/plain-arrays';
import { inRanges, type Steps } from '../../runtime/steps';

/** From this many UTF-16 units on, a call of the engine's encoder is faster than a loop. */
const LONG_STRING = 32;
/** A pair of surrogates takes four bytes, and no other unit more than three. */
const MOST_BYTES_PER_UNIT = 3;
/** A unit takes 1 to 5 ns. */
const UNITS_PER_STEP = 2 ** 16;
/** A string costs about as much as this many units, even if it is empty. */
const UNITS_PER_STRING = 4;
/** Copying into new memory goes at the pace of its page faults. */
const BYTES_PER_STEP = 2 ** 18;

/** The bytes so far, and the room behind them. */
interface Text {
  bytes: Buffer;
  used: number;
}

const isSurrogate = (unit: number): boolean => (unit & 0xf800) === 0xd800;
const isHighSurrogate = (unit: number): boolean => (unit & 0xfc00) === 0xd800;

function stringAt(strings: readonly unknown[], index: number): string {
  const string = strings[index];
  return typeof string === 'string' ? string : refuse(`strings[${index}]`, 'a string', string);
}

function refuseSize(index: number): never {
  fail(
    'INVALID_ARGUMENT',
    `the strings up to strings[${index}] take more than ${MAX_LENGTH} bytes, which is the limit.`,
  );
}

function countUnits(strings: readonly unknown[], begin: number, end: number, before: number): number {
  let units = before;
  for (let index = begin; index < end; index++) {
    units += stringAt(strings, index).length;
    if (units > MAX_LENGTH) refuseSize(index);
  }
  return units;
}

/** Not cleared, which could take longer than a step. Only the bytes that have been written are passed on. */
function allocateBytes(wanted: number): Buffer {
  const length = Math.min(wanted, MAX_LENGTH);
  try {
    return Buffer.allocUnsafeSlow(length);
  } catch {
    fail('INSUFFICIENT_RESOURCES', `could not allocate ${length} bytes for an array of u8.`);
  }
}

function* makeRoom(text: Text, string: string, index: number): Steps {
  const { bytes, used } = text;
  const needed = used + Buffer.byteLength(string);
  if (needed <= bytes.length) return;
  if (needed > MAX_LENGTH) refuseSize(index);
  text.bytes = allocateBytes(2 * needed);
  yield* inRanges(used, BYTES_PER_STEP, (begin, end) => {
    text.bytes.set(bytes.subarray(begin, end), begin);
  });
}

/** There is room for the string. Both return where it ends. */
function writeLong(string: string, bytes: Buffer, start: number): number {
  return start + bytes.write(string, start, Math.min(MOST_BYTES_PER_UNIT * string.length, bytes.length - start));
}

function writeShort(string: string, bytes: Buffer, start: number): number {
  let at = start;
  for (let i = 0; i < string.length; i++) {
    const unit = string.charCodeAt(i);
    if (unit < 0x80) {
      bytes[at++] = unit;
      continue;
    }
    if (isSurrogate(unit)) return writeLong(string, bytes, start);
    if (unit < 0x800) {
      bytes[at++] = 0xc0 | (unit >> 6);
    } else {
      bytes[at++] = 0xe0 | (unit >> 12);
      bytes[at++] = 0x80 | ((unit >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (unit & 0x3f);
  }
  return at;
}

/** Writes the strings from `first` on that surely fit both one step and the room. Returns the next one's index. */
function writeRun(strings: readonly unknown[], first: number, text: Text, offsets: Uint32Array): number {
  const { bytes } = text;
  const count = offsets.length - 1;
  let { used } = text;
  let index = first;
  for (let units = 0; index < count; index++) {
    const string = stringAt(strings, index);
    units += string.length + UNITS_PER_STRING;
    if (units > UNITS_PER_STEP || used + MOST_BYTES_PER_UNIT * string.length > bytes.length) break;
    used = string.length < LONG_STRING ? writeShort(string, bytes, used) : writeLong(string, bytes, used);
    offsets[index + 1] = used;
  }
  text.used = used;
  return index;
}

/** For a string that may be too long for a step or for the room. No piece ends within a pair of surrogates. */
function* writeInPieces(string: string, text: Text, index: number): Steps {
  for (let begin = 0, end; begin < string.length; begin = end) {
    if (begin > 0) yield;
    end = Math.min(begin + UNITS_PER_STEP, string.length);
    if (end < string.length && isHighSurrogate(string.charCodeAt(end - 1))) end--;
    const piece = string.slice(begin, end);
    if (text.used + MOST_BYTES_PER_UNIT * piece.length > text.bytes.length) yield* makeRoom(text, piece, index);
    text.used = writeLong(piece, text.bytes, text.used);
  }
}

/** The first `count` strings as UTF-8, in Arrow's layout. A lone surrogate becomes U+FFFD, as it does in `Buffer.from`. */
export function* encodeStrings(
  strings: readonly unknown[],
  count = strings.length,
): Steps<{ bytes: Uint8Array; offsets: Uint32Array }> {
  let units = 0;
  yield* inRanges(count, ENTRIES_PER_STEP, (begin, end) => (units = countUnits(strings, begin, end, units)));
  // With room for some text that is not ASCII, and for the worst that one step can write. Untouched pages cost nothing.
  const room = Math.ceil(1.25 * units) + (MOST_BYTES_PER_UNIT - 1) * Math.min(units, UNITS_PER_STEP);
  const text: Text = { bytes: allocateBytes(room), used: 0 };
  const offsets = allocateHost('u32', count + 1);
  for (let index = 0; index < count;) {
    if (index > 0) yield;
    const first = index;
    index = writeRun(strings, first, text, offsets);
    if (index > first) continue;
    yield* writeInPieces(stringAt(strings, index), text, index);
    offsets[++index] = text.used;
  }
  return { bytes: text.bytes.subarray(0, text.used), offsets };
}

/** Sets a host array of bytes to the UTF-8 of `string`. */
export function* encodeInto(operand: Deferred<Shape>, string: string): Steps {
  operand.set((yield* encodeStrings([string])).bytes);
}
