// Every kind of key column becomes unsigned integers of the same order, and several become one. All else knows only those.

import { drawSeed } from '../ops/hash/seed';
import type { NativeChunk } from '../ops/table/chunks';
import { type Domain, ENCODE_NUMBERS, ENCODE_STRINGS, PACK_KEYS, READ_POSITIONS } from '../ops/table/keys';
import type { DeviceArray } from '../runtime/device/device-array';
import { fail } from '../runtime/errors';
import { collationRanks } from './collation';
import { type Column, columnOf, type ColumnType, describeAll, isFloat, nullsOf, valuesOf, widthOf } from './column';
import { joinDictionaries, ownPositions } from './dictionary';
import { gather, onHost, rank, toHost } from './primitives';
import { coalesced } from './take';
import { scoped, type Task } from './task';
import { unionNulls } from './unions';

/** A code for each row, below 2^bits. */
export interface Key {
  readonly codes: DeviceArray;
  readonly bits: number;
}

export interface Direction {
  readonly descending?: boolean;
  readonly nullsFirst?: boolean;
  readonly collator?: Intl.Collator;
  /** Only equality matters, which saves sorting the distinct strings. */
  readonly isUnordered?: boolean;
}

const NULL_ROW = columnOf({ name: 'null', layout: 'null' }, [{ length: 1, bitOffset: 0 }]);

const bitsToCount = (greatest: number): number => 32 - Math.clz32(greatest);

/** A key that is the same in every row. */
export const constantKey = (length: number): Task<Key> => encodeNumbers([{ length, format: 'null' }], 'unsigned', {});

/** The same order in at most 32 bits. */
export function* narrowed(key: Key): Task<Key> {
  return key.bits <= 32 ? key : { codes: yield* rank(key.codes, 'dense'), bits: bitsToCount(key.codes.length) };
}

export function packed(high: DeviceArray, low: DeviceArray, lowBits: number, bits: number): Task<Key> {
  return onHost(PACK_KEYS, [high, low, lowBits, bits]);
}

/** Orders by `high`, and then by `low`. */
function* combined(high: Key, low: Key): Task<Key> {
  if (high.bits === 0 || low.bits === 0) return high.bits === 0 ? low : high;
  if (high.bits + low.bits <= 64) return yield* packed(high.codes, low.codes, low.bits, high.bits + low.bits);
  return yield* high.bits > low.bits ? combined(yield* narrowed(high), low) : combined(high, yield* narrowed(low));
}

/** One key from several, the most significant first. Each is made only when it is needed, and then freed. */
export function combine([first, ...others]: readonly Task<Key>[]): Task<Key> {
  function* followed(high: Task<Key>, low: Task<Key>): Task<Key> {
    return yield* combined(yield* high, yield* low);
  }
  return others.reduce((high, low) => scoped(followed(high, low)), first as Task<Key>);
}

function encodeNumbers(
  chunks: readonly NativeChunk[],
  domain: Domain,
  { descending, nullsFirst }: Direction,
): Task<Key> {
  return onHost(ENCODE_NUMBERS, [chunks, domain], { descending, nullsFirst });
}

/** Orders the rows whose flag is set after the others, or before them. */
export function* flagKey(flags: DeviceArray, descending: boolean): Task<Key> {
  const column = [{ length: flags.length, format: 'u8', values: yield* toHost(flags), stride: 1 }] as const;
  return yield* encodeNumbers(column, 'unsigned', { descending });
}

const ZERO = new Uint8Array(1);

/** With `nullsFirst`, 0 for a row that is null and 1 for any other, if any chunk may have a null. Otherwise the reverse. */
function nullKey(chunks: readonly NativeChunk[], nullsFirst = false): Task<Key> {
  const nulls = chunks.map((chunk): NativeChunk =>
    chunk.format === 'null' ? chunk : { ...chunk, format: 'u8', stride: 0, start: 0, scale: 1, values: ZERO },
  );
  return encodeNumbers(nulls, 'unsigned', { nullsFirst });
}

/** Values that fill all 64 bits leave no code for a null, which then takes a key of its own. */
function* numberKey(chunks: readonly NativeChunk[], domain: Domain, direction: Direction): Task<Key> {
  const key = yield* encodeNumbers(chunks, domain, direction);
  return key.bits <= 64 ? key : yield* combined(yield* nullKey(chunks, direction.nullsFirst), { ...key, bits: 64 });
}

/** Columns of different types are compared in the finest unit among them, and as floats if any has those. */
function numbersKey(columns: readonly Column[], direction: Direction): Task<Key> {
  const types = columns.map(({ type }) => type).filter(({ layout }) => layout !== 'null');
  const hasFloats = types.some(isFloat);
  const unit = Math.max(...types.map(({ scale = 1 }) => scale));
  const chunks = columns.flatMap(({ type, chunks: own }) => {
    const scale = hasFloats ? type.scale : Math.round(unit / (type.scale ?? 1));
    return own.map((chunk) => ({ ...valuesOf(type, chunk), scale: type.layout === 'null' ? 1 : scale }));
  });
  if (hasFloats) return numberKey(chunks, 'float', direction);

  const [first] = types;
  if (
    first?.format === 'wide' &&
    types.every((type) => type.format === 'wide' && type.size === first.size && type.scale === unit)
  ) {
    const words = Array.from({ length: widthOf(first) / 8 }, (_, word) => {
      const format = word === 0 ? 'i64' : 'u64';
      const start = widthOf(first) - 8 * (word + 1);
      const parts = chunks.map((chunk): NativeChunk => (chunk.format === 'null' ? chunk : { ...chunk, format, start }));
      return numberKey(parts, word === 0 ? 'signed' : 'unsigned', direction);
    });
    return combine(words);
  }
  if (!types.some(({ element }) => element === 'u64')) return numberKey(chunks, 'signed', direction);
  return combine(
    [numberKey(chunks, 'sign', direction), numberKey(chunks, 'unsigned', direction)].slice(types.length === 1 ? 1 : 0),
  );
}

function* stringKey(columns: readonly Column[], direction: Direction): Task<Key> {
  const { descending, nullsFirst, collator, isUnordered } = direction;
  type Encoded = Key & { representatives: DeviceArray };
  const encode = (options: object): Task<Encoded> =>
    onHost(ENCODE_STRINGS, [columns.flatMap((column) => describeAll(column)), drawSeed()], { ...options });
  if (!collator) {
    const { codes, bits } = yield* encode({ descending, nullsFirst, isOrdered: !isUnordered });
    return { codes, bits };
  }
  const { codes, representatives } = yield* encode({});
  const ranks = yield* collationRanks(columns[0] as Column, representatives, collator);
  const key = yield* numberKey(describeAll(ranks), 'signed', direction);
  return { codes: yield* gather(key.codes, codes), bits: key.bits };
}

/** The dictionaries are encoded, and each row looks up its code. */
function* dictionaryKey(columns: readonly Column[], direction: Direction): Task<Key> {
  let length = 0;
  const parts = columns.map((column) => {
    const isEncoded = column.type.layout === 'dictionary';
    const part = isEncoded
      ? joinDictionaries(column, length)
      : { values: column, indices: ownPositions(column, length) };
    length += part.values.length;
    return part;
  });
  const { codes, bits } = yield* keyOf([...parts.map(({ values }) => values), NULL_ROW], direction);
  const places = yield* onHost(READ_POSITIONS, [parts.flatMap(({ indices }) => indices), length]);
  return { codes: yield* gather(codes, places), bits };
}

export function requireKey(type: ColumnType, subject?: string): void {
  const values = type.layout === 'dictionary' ? (type.children?.[0] as ColumnType) : type;
  if (values.meaning === undefined && values.layout !== 'null') {
    fail('INVALID_ARGUMENT', `${subject ? `${subject} ` : ''}has the type ${type.name}, which cannot be a key.`);
  }
}

function* encoded(whole: readonly Column[], direction: Direction): Task<Key> {
  const columns: Column[] = [];
  for (const column of whole) {
    requireKey(column.type);
    columns.push(yield* coalesced(column));
  }
  const meaning = columns.find(({ type }) => type.meaning)?.type.meaning;
  if (direction.collator && meaning !== undefined && meaning !== 'text') {
    fail('INVALID_ARGUMENT', `has the type ${whole[0]?.type.name ?? ''}, but a collator orders strings.`);
  }
  if (columns.some(({ type }) => type.layout === 'dictionary')) return yield* dictionaryKey(columns, direction);
  return yield* meaning === 'text' || meaning === 'binary'
    ? stringKey(columns, direction)
    : numbersKey(columns, direction);
}

/** The key of the rows of `columns`, one column after another. Their types may differ, but not their meaning. */
export const keyOf = (columns: readonly Column[], direction: Direction = {}): Task<Key> =>
  scoped(encoded(columns, direction));

function* presence(whole: Column): Task<DeviceArray> {
  const joined = yield* coalesced(whole);
  const column = joined.type.typeIds ? yield* unionNulls(joined) : joined;
  if (column.type.layout !== 'dictionary') {
    return (yield* nullKey([...describeAll(column, nullsOf), ...describeAll(NULL_ROW, nullsOf)], true)).codes;
  }
  const { values, indices } = joinDictionaries(column);
  return yield* gather(yield* presence(values), yield* onHost(READ_POSITIONS, [indices, values.length]));
}

/** A flag for each row, which is set unless it is null, and then one that is not set. */
export const presenceOf = (column: Column): Task<DeviceArray> => scoped(presence(column));
