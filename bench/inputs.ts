// The seeded data of a batch: its keys, and how they are cut into segments.

import { createCipheriv } from 'node:crypto';
import { allocateHost } from '../src/runtime/arrays';
import type { ElementType } from '../src/runtime/types';
import { type AnyArray, pick, positions } from '../src/selftest/arrays';
import { Random } from '../src/selftest/inputs';
import { stableSort } from './order';

/** All that a case's data depends on, but for the seed. */
export interface Workload {
  operation: string;
  type: ElementType;
  length: number;
  /** The shape of the segments, or the name of a sparse matrix. */
  shape: string;
  distribution: Distribution;
  /** Whether `u32` values move with the keys. */
  values?: boolean;
  /** Integer keys run from 0 to below this. */
  range?: number;
  /** How many keys topK selects. */
  k?: number;
  /** How many buckets multiSplit fills. */
  buckets?: number;
}

export interface Input {
  keys: AnyArray;
  offsets: Uint32Array;
  /** Default: the positions, if the workload has values. */
  values?: Uint32Array;
  flags?: Uint8Array;
  queries?: AnyArray;
}

export const wholeInput = (keys: AnyArray): Input => ({ keys, offsets: Uint32Array.of(0, keys.length) });

/** Draws the length of the next segment, given how many keys are left. */
type Draw = (random: Random, left: number) => number;

const NAMED: Readonly<Record<string, Draw>> = {
  tiny: (random) => random.between(0, 8),
  small: (random) => random.between(1, 32),
  medium: (random) => random.between(1, 170),
  rows: () => 256,
  large: (random) => random.between(1, 2730),
  skewed: (random) => Math.min(Math.floor(random.unit() ** (-1 / 1.1)), 2 ** 20),
  single: () => Infinity,
  // The classic cake sort takes only powers of two. These run from 1 to 4,096.
  powers: (random, left) => 2 ** random.between(0, Math.min(12, 31 - Math.clz32(left))),
};

export const SEVEN_SHAPES = ['tiny', 'small', 'medium', 'rows', 'large', 'skewed', 'single'];
export const SHAPE_CHOICES = `${Object.keys(NAMED).join(', ')}, rows:N, upto:N, chunks:N`;

function parse(shape: string): [kind: string, number: number] {
  const [, kind = '', number] = /^(rows|upto|chunks):([1-9]\d{0,8})$/.exec(shape) ?? [];
  return [kind, Number(number)];
}

export const isShape = (shape: string): boolean => Object.hasOwn(NAMED, shape) || parse(shape)[0] !== '';

function drawOffsets(shape: string, length: number, random: Random): Uint32Array {
  const [kind, number] = parse(shape);
  if (kind === 'chunks') {
    return new Uint32Array(number + 1).map((_, i) => (i === number ? length : Math.floor((i * length) / number)));
  }
  const draw = NAMED[shape] ?? (kind === 'rows' ? () => number : () => random.between(1, number));
  let offsets = new Uint32Array(16);
  let count = 1;
  for (let end = 0; end < length; count++) {
    if (count === offsets.length) {
      const full = offsets;
      offsets = new Uint32Array(2 * count);
      offsets.set(full);
    }
    offsets[count] = end = Math.min(end + draw(random, length - end), length);
  }
  return offsets.subarray(0, count);
}

export function lengthsOf(offsets: Uint32Array): Uint32Array {
  return offsets.subarray(1).map((end, i) => end - (offsets[i] ?? 0));
}

export const longestOf = (offsets: Uint32Array): number => lengthsOf(offsets).reduce((a, b) => Math.max(a, b), 0);

type Uniform = (length: number) => AnyArray;

/** The cipher's input, which is small enough to stay in the cache. */
const ZEROS = new Uint8Array(2 ** 16);
const FEW = 16;
const ZIPF_RANKS = 2 ** 16;

let zipfQuantiles: Uint16Array | undefined;

/** The ranks at 2^20 even quantiles of Zipf's law, under which rank r has a share in proportion to 1 / r. */
function tabulateZipf(): Uint16Array {
  const table = new Uint16Array(2 ** 20);
  let total = 0;
  for (let rank = 1; rank <= ZIPF_RANKS; rank++) total += 1 / rank;
  for (let rank = 1, sum = 0; rank <= ZIPF_RANKS; rank++) {
    const begin = Math.round((table.length * sum) / total);
    sum += 1 / rank;
    table.fill(rank - 1, begin, Math.round((table.length * sum) / total));
  }
  return table;
}

const ascending = (keys: AnyArray): AnyArray => stableSort(keys, Uint32Array.of(0, keys.length)).keys;

const DRAWS = {
  uniform: (uniform, length) => uniform(length),
  sorted: (uniform, length) => ascending(uniform(length)),
  reversed: (uniform, length) => ascending(uniform(length)).reverse(),
  equal: (uniform, length) => pick(uniform(1), length, () => 0),
  'few-distinct': (uniform, length, random) => pick(uniform(FEW), length, () => random.u32() % FEW),
  zipf(uniform, length, random) {
    const quantiles = (zipfQuantiles ??= tabulateZipf());
    return pick(uniform(ZIPF_RANKS), length, () => quantiles[random.u32() >>> 12] ?? 0);
  },
} satisfies Record<string, (uniform: Uniform, length: number, random: Random) => AnyArray>;

export type Distribution = keyof typeof DRAWS;
export const DISTRIBUTIONS = Object.keys(DRAWS) as Distribution[];

/** A keystream is several times faster than a generator in JavaScript, and as repeatable. */
export function drawBytes(count: number, random: Random): ArrayBuffer {
  const cipher = createCipheriv('aes-128-ctr', random.fillBits(new Uint8Array(16)), new Uint8Array(16));
  const bytes = new Uint8Array(count);
  for (let at = 0; at < count; at += ZEROS.length) bytes.set(cipher.update(ZEROS.subarray(0, count - at)), at);
  return bytes.buffer;
}

/** Floats lie between -1 and 1, and integers cover their type or the range. */
export function drawUniform({ type, range }: Workload, length: number, random: Random): AnyArray {
  const Keys = allocateHost(type, 0).constructor as Uint8ArrayConstructor;
  const buffer = drawBytes(length * Keys.BYTES_PER_ELEMENT, random);
  const keys = new Keys(buffer) as AnyArray;
  if (type === 'f32') {
    const words = new Int32Array(buffer);
    for (let i = 0; i < length; i++) keys[i] = (words[i] as number) / 2 ** 31;
  } else if (type === 'f64') {
    const words = new Int32Array(buffer);
    for (let i = 0; i < length; i++)
      keys[i] = ((words[2 * i] as number) + (words[2 * i + 1] as number) / 2 ** 32) / 2 ** 31;
  } else if (range !== undefined) {
    const words = new Uint32Array(drawBytes(4 * length, random));
    const toKey = keys.BYTES_PER_ELEMENT === 8 ? BigInt : Number;
    for (let i = 0; i < length; i++) keys[i] = toKey(Math.floor(((words[i] as number) / 2 ** 32) * range));
  }
  return keys;
}

/** Even bins over the range of uniform keys. */
export function evenBinsOf(type: ElementType, count: number): { count: number; min: number; max: number } {
  const size = type.startsWith('f') ? 2 : 2 ** Number(type.slice(1));
  const min = type.startsWith('u') ? 0 : -size / 2;
  return { count, min, max: min + size };
}

/** The positions from 0 to below `length`. The first `fixed` stay where they are, and the others are shuffled. */
export function drawPermutation(length: number, random: Random, fixed = 0): Uint32Array {
  const order = positions(length);
  for (let i = length - 1; i > fixed; i--) {
    const other = random.between(fixed, i);
    const moved = order[other] as number;
    order[other] = order[i] as number;
    order[i] = moved;
  }
  return order;
}

let latest: { recipe: string; keys: AnyArray } | undefined;

/** The keys do not depend on the shape or the operation, so a yardstick shares them. They must not be changed. */
export function generateInput(workload: Workload, seed: number): Input {
  const { type, length, shape, distribution, range } = workload;
  const recipe = [type, length, distribution, range, seed].join();
  if (latest?.recipe !== recipe) {
    const random = new Random(seed);
    latest = { recipe, keys: DRAWS[distribution]((count) => drawUniform(workload, count, random), length, random) };
  }
  return { keys: latest.keys, offsets: drawOffsets(shape, length, new Random(~seed)) };
}
