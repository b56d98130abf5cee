// A short text that stands for a result. It is the same however the rows are batched, ordered or typed, where that is free.

import type * as Arrow from 'apache-arrow';
import { arrow } from '../../src/table/arrow';
import type { TableJob } from './jobs';

const MULTIPLIER = 0x01000193;
const NULL_HASH = 0x5bd1e995;
/** Floats count to four decimals, since each contestant rounds in its own way. */
const FLOAT_SCALE = 1e4;
const VIEW_BYTES = 16;
const MOST_INLINE_BYTES = 12;

function mix(hash: number): number {
  const spread = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return Math.imul(spread ^ (spread >>> 13), 0xc2b2ae35);
}

function hashBytes(bytes: Uint8Array, begin: number, end: number): number {
  let hash = end - begin;
  for (let at = begin; at < end; at++) hash = Math.imul(hash ^ (bytes[at] as number), MULTIPLIER);
  return hash;
}

const wordsOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength >>> 2);

/** Each has `width` bytes, of which the low eight count. */
export function hashIntegers(values: ArrayBufferView, width: number, length: number): Int32Array {
  const [words, stride, hashes] = [wordsOf(values), width / 4, new Int32Array(length)];
  for (let row = 0; row < length; row++) {
    const low = words[stride * row] as number;
    hashes[row] = low ^ mix(stride > 1 ? (words[stride * row + 1] as number) : low >> 31);
  }
  return hashes;
}

export function hashFloats({ buffer, byteOffset }: ArrayBufferView, length: number): Int32Array {
  const [floats, hashes] = [new Float64Array(buffer, byteOffset, length), new Int32Array(length)];
  for (let row = 0; row < length; row++) hashes[row] = Math.round(FLOAT_SCALE * (floats[row] as number));
  return hashes;
}

/** Arrow and DuckDB lay out a short string alike. `longAt` finds another from the byte at which its view starts. */
export function hashViews(
  views: Uint8Array,
  length: number,
  longAt: (at: number, size: number) => Uint8Array,
): Int32Array {
  const [words, hashes] = [wordsOf(views), new Int32Array(length)];
  for (let row = 0, at = 0; row < length; row++, at += VIEW_BYTES) {
    const size = words[at / 4] as number;
    hashes[row] =
      size <= MOST_INLINE_BYTES ? hashBytes(views, at + 4, at + 4 + size) : hashBytes(longAt(at, size), 0, size);
  }
  return hashes;
}

export function markNulls(hashes: Int32Array, validity: Uint8Array | null | undefined, firstBit = 0): Int32Array {
  if (!validity?.length) return hashes;
  for (let row = 0, bit = firstBit; row < hashes.length; row++, bit++) {
    if (((validity[bit >>> 3] as number) & (1 << (bit & 7))) === 0) hashes[row] = NULL_HASH;
  }
  return hashes;
}

function hashRows(length: number, columns: readonly Int32Array[]): Int32Array {
  const hashes = new Int32Array(length);
  for (const column of columns) {
    for (let row = 0; row < length; row++) hashes[row] = mix((hashes[row] as number) ^ (column[row] as number));
  }
  return hashes;
}

export class Digest {
  #rows = 0;
  #sum = 0;
  #sequence = 0;

  constructor(
    readonly job: Pick<TableJob, 'determined' | 'ordered'>,
    readonly names: readonly string[],
  ) {}

  /** Takes the next batch. `hashesOf` gives a hash for each of its rows in the column at that position. */
  add(length: number, hashesOf: (column: number) => Int32Array): void {
    const { determined = this.names.toSorted(), ordered = [] } = this.job;
    const columns = new Map(determined.map((name) => [name, hashesOf(this.names.indexOf(name))]));
    const keyColumns = ordered.map((name) => columns.get(name) as Int32Array);
    const [rows, keys] = [hashRows(length, [...columns.values()]), hashRows(length, keyColumns)];
    let [sum, sequence] = [this.#sum, this.#sequence];
    for (let row = 0; row < length; row++) {
      sum = (sum + (rows[row] as number)) | 0;
      sequence = Math.imul(sequence ^ (keys[row] as number), MULTIPLIER);
    }
    [this.#rows, this.#sum, this.#sequence] = [this.#rows + length, sum, sequence];
  }

  toString(): string {
    const hash = ((this.#sum ^ this.#sequence) >>> 0).toString(16);
    return `${this.#rows} rows of ${this.names.toSorted().join(', ')} with the hash ${hash}`;
  }
}

function hashValues({ type, length, values, valueOffsets, variadicBuffers }: Arrow.Data): Int32Array {
  const { DataType } = arrow();
  if (DataType.isUtf8View(type)) {
    const words = wordsOf(values as Uint8Array);
    const longAt = (at: number) =>
      (variadicBuffers[words[at / 4 + 2] as number] as Uint8Array).subarray(words[at / 4 + 3]);
    return hashViews(values as Uint8Array, length, longAt);
  }
  if (DataType.isUtf8(type) || DataType.isLargeUtf8(type)) {
    const [offsets, hashes] = [valueOffsets as Int32Array | BigInt64Array, new Int32Array(length)];
    for (let row = 0; row < length; row++) {
      hashes[row] = hashBytes(values as Uint8Array, Number(offsets[row]), Number(offsets[row + 1]));
    }
    return hashes;
  }
  const numbers = values as Int32Array | BigInt64Array | Float64Array;
  return DataType.isFloat(type)
    ? hashFloats(numbers, length)
    : hashIntegers(numbers, numbers.BYTES_PER_ELEMENT, length);
}

export function digestOfArrow(job: Digest['job'], { schema, batches }: Arrow.Table): string {
  const digest = new Digest(job, schema.names as string[]);
  for (const { data } of batches) {
    digest.add(data.length, (column) => {
      const chunk = data.children[column] as Arrow.Data;
      return markNulls(hashValues(chunk), chunk.nullCount > 0 ? chunk.nullBitmap : undefined, chunk.offset);
    });
  }
  return String(digest);
}
