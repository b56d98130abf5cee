// The kinds of column that the comparisons draw, and their values in one neutral form. There, an integer is a bigint, a
// decimal is its digits without the point, and a time is a bigint of nanoseconds.

import * as arrow from 'apache-arrow';
import type { Random } from '../../../dist/src/selftest/inputs';

export type Value = null | bigint | number | string | boolean | Value[];

export interface Kind {
  name: string;
  meaning: 'number' | 'boolean' | 'instant' | 'time' | 'duration' | 'text' | 'binary';
  sql: string;
  type: arrow.DataType;
  /** The values on which something is likely to go wrong. */
  awkward: Value[];
  ordinary(random: Random): Value;
  /** As a column of a record, if it can be one without Arrow. */
  toArray?(values: Value[]): unknown;
}

export const oneOf = <Item>(items: readonly Item[], random: Random): Item => items[random.between(0, items.length - 1)];

const { DataType, TimeUnit } = arrow;
const DAY = 86_400_000_000_000n;

function integers(bits: 8 | 16 | 32 | 64, isSigned: boolean): Kind {
  const type = new arrow.Int(isSigned, bits);
  const least = isSigned ? -(1n << BigInt(bits - 1)) : 0n;
  const greatest = least + (1n << BigInt(bits)) - 1n;
  const near = [-1n, 0n, 1n, 2n ** 31n, 2n ** 32n, 2n ** 53n + 1n, 2n ** 62n, 2n ** 63n - 1n, 2n ** 63n];
  return {
    name: `${isSigned ? 'i' : 'u'}${bits}`,
    meaning: 'number',
    sql: `${isSigned ? '' : 'U'}${{ 8: 'TINYINT', 16: 'SMALLINT', 32: 'INTEGER', 64: 'BIGINT' }[bits]}`,
    type,
    awkward: [least, least + 1n, greatest - 1n, greatest, ...near.filter((each) => each >= least && each <= greatest)],
    ordinary: (random) => BigInt(random.between(0, 20) - (isSigned ? 8 : 0)),
    // A plain array of numbers would hold floats, so narrow integers with nulls stay in Arrow.
    toArray: (values) => (values.includes(null) ? (bits === 64 ? [...values] : undefined) : typedArrayOf(type, values)),
  };
}

function floats(name: string, type: arrow.DataType, more: number[]): Kind {
  return {
    name,
    meaning: 'number',
    sql: 'DOUBLE',
    type,
    awkward: [NaN, 0, -0, Infinity, -Infinity, ...more],
    ordinary: (random) => (random.between(0, 80) - 32) / 4,
    toArray: (values) => (values.includes(null) || name === 'f16' ? [...values] : typedArrayOf(type, values)),
  };
}

function decimals(precision: number, scale: number, bits: number, digits: number): Kind {
  const greatest = 10n ** BigInt(digits) - 1n;
  return {
    name: `decimal${bits}`,
    meaning: 'number',
    sql: `DECIMAL(${precision}, ${scale})`,
    type: new arrow.Decimal(scale, precision, bits),
    awkward: [0n, 1n, 2n ** 32n, 2n ** 63n, 2n ** 64n, greatest]
      .filter((each) => each <= greatest)
      .flatMap((each) => [each, -each]),
    ordinary: (random) => (BigInt(random.between(0, 80) - 32) * 10n ** BigInt(scale)) / 4n,
  };
}

function nanosecondsPerUnit(type): bigint {
  if (DataType.isDate(type)) return type.unit === arrow.DateUnit.DAY ? DAY : 1_000_000n;
  const isTemporal = DataType.isTimestamp(type) || DataType.isTime(type) || DataType.isDuration(type);
  return isTemporal ? 1000n ** BigInt(3 - type.unit) : 1n;
}

function times(name: string, meaning: Kind['meaning'], type: arrow.DataType, units: bigint[], step: bigint): Kind {
  return {
    name,
    meaning,
    sql: 'HUGEINT',
    type,
    awkward: units.map((count) => count * nanosecondsPerUnit(type)),
    ordinary: (random) => BigInt(random.between(0, 9)) * step,
  };
}

const PREFIX = 'https://example.org/a/long/path/that/many/strings/share/';

// U+FFFD is less than an emoji by code point, but greater by UTF-16 unit. A view holds up to 12 bytes itself.
const STRINGS = [
  '',
  ' ',
  '\0',
  'a',
  'a\0',
  'A',
  'é',
  'e\u0301',
  '\ufffd',
  '😀',
  '😀a',
  '𐀀',
  'abcdefgh',
  'abcdefghijkl',
  'abcdefghijklm',
];

function strings(name: string, type: arrow.DataType): Kind {
  const isText = !DataType.isBinary(type);
  return {
    name,
    meaning: isText ? 'text' : 'binary',
    sql: 'VARCHAR',
    type,
    awkward: [...STRINGS, ...STRINGS.slice(0, 10).map((end) => PREFIX + end)],
    ordinary: (random) => oneOf(['', PREFIX], random) + String(random.between(0, 12)),
    toArray: isText ? (values) => [...values] : undefined,
  };
}

const I64_ENDS = [-(2n ** 63n), -1n, 0n, 2n ** 63n - 1n];

export const KINDS: Kind[] = [
  ...([8, 16, 32, 64] as const).flatMap((bits) => [integers(bits, true), integers(bits, false)]),
  {
    ...integers(64, true),
    name: 'dictionary of i64',
    type: new arrow.Dictionary(new arrow.Int64(), new arrow.Uint8()),
    toArray: undefined,
  },
  floats('f16', new arrow.Float16(), [65504, -65504, 2 ** -14]),
  floats('f32', new arrow.Float32(), [2 ** 127, -(2 ** 127), 2 ** -149, Math.fround(0.1)]),
  floats('f64', new arrow.Float64(), [1e150, -1e150, Number.MIN_VALUE, -Number.MIN_VALUE, 0.1, 1 + Number.EPSILON]),
  decimals(9, 2, 32, 9),
  decimals(18, 3, 64, 18),
  // Some digits are left free, so that sums fit.
  decimals(38, 2, 128, 34),
  {
    name: 'boolean',
    meaning: 'boolean',
    sql: 'BOOLEAN',
    type: new arrow.Bool(),
    awkward: [false, true],
    ordinary: (random) => random.unit() < 0.5,
    toArray: (values) => [...values],
  },
  times('days', 'instant', new arrow.DateDay(), [-100_000n, -1n, 100_000n], DAY),
  {
    ...times('milliseconds', 'instant', new arrow.TimestampMillisecond(), [-(2n ** 42n), -1n, 1n, 2n ** 42n], DAY / 2n),
    toArray: (values) =>
      values.map((value) => (value === null ? null : new Date(Number((value as bigint) / 1_000_000n)))),
  },
  times('nanoseconds', 'instant', new arrow.TimestampNanosecond(), I64_ENDS, DAY / 2n),
  times('time', 'time', new arrow.TimeSecond(), [0n, 86_399n], DAY / 24n),
  times('duration', 'duration', new arrow.Duration(TimeUnit.MICROSECOND), I64_ENDS, DAY),
  strings('utf8', new arrow.Utf8()),
  strings('largeUtf8', new arrow.LargeUtf8()),
  strings('utf8View', new arrow.Utf8View()),
  strings('binary', new arrow.Binary()),
  strings('dictionary', new arrow.Dictionary(new arrow.Utf8(), new arrow.Int16())),
];

export const kindsNamed = (...names: string[]): Kind[] =>
  names.map((name) => KINDS.find((kind) => kind.name === name) as Kind);
export const NUMBERS = KINDS.filter(({ meaning }) => meaning === 'number' || meaning === 'boolean');
export const isFloat = ({ type }: Kind): boolean => DataType.isFloat(type);
export const scaleOf = ({ type }: Kind): number => (DataType.isDecimal(type) ? type.scale : 0);

function typedArrayOf(type, values: Value[]) {
  if (DataType.isFloat(type)) {
    const isHalf = type.precision === arrow.Precision.HALF;
    return type.ArrayType.from(values, (value) => (isHalf ? arrow.util.float64ToUint16(value) : value));
  }
  if (DataType.isDecimal(type)) {
    const shifts = Array.from({ length: type.bitWidth / 32 }, (_, word) => BigInt(32 * word));
    return Uint32Array.from(
      values.flatMap((value) => shifts.map((shift) => Number(BigInt.asUintN(32, (value as bigint) >> shift)))),
    );
  }
  const unit = nanosecondsPerUnit(type);
  const convert = type.ArrayType.BYTES_PER_ELEMENT === 8 ? BigInt : Number;
  return type.ArrayType.from(values, (value: bigint) => convert(value / unit));
}

export function bitmapOf(values: unknown[]): Uint8Array {
  const bitmap = new Uint8Array(8 * Math.ceil(values.length / 64));
  values.forEach((value, row) => (bitmap[row >> 3] |= Number(value !== null) << (row & 7)));
  return bitmap;
}

/** Awkward values lie under the nulls, where they must not count. */
export function toData({ type, meaning, awkward }: Kind, values: Value[]): arrow.Data {
  if (meaning === 'text' || meaning === 'binary' || meaning === 'boolean' || DataType.isDictionary(type)) {
    const builder = arrow.makeBuilder({ type, nullValues: [null] });
    for (const value of values)
      builder.append(meaning === 'binary' && value !== null ? new TextEncoder().encode(value as string) : value);
    return builder.finish().flush();
  }
  const data = typedArrayOf(
    type,
    values.map((value, row) => value ?? awkward[row % awkward.length]),
  );
  return arrow.makeData({ type, length: values.length, data, nullBitmap: bitmapOf(values) } as never);
}

function valueIn(vector: arrow.Vector, row: number): Value {
  const { type, values, stride } = vector.data[0];
  if (!vector.isValid(row) || DataType.isNull(type)) return null;
  if (DataType.isList(type)) return valuesIn(vector.get(row));
  if (DataType.isBinary(type)) return Buffer.from(vector.get(row)).toString();
  if (DataType.isDecimal(type)) {
    const words = [...values.subarray(row * stride, (row + 1) * stride)];
    return BigInt.asIntN(
      type.bitWidth,
      words.reduceRight((sum, word) => (sum << 32n) | BigInt(word >>> 0), 0n),
    );
  }
  const isWhole = [DataType.isInt, DataType.isDate, DataType.isTimestamp, DataType.isTime, DataType.isDuration].some(
    (is) => is(type),
  );
  return isWhole ? BigInt(values[row]) * nanosecondsPerUnit(type) : vector.get(row);
}

/** The values of a column of any form. */
export function valuesIn(column): Value[] {
  if (column instanceof arrow.Vector) {
    return column.data.flatMap((data) => {
      const chunk = new arrow.Vector([data]);
      return Array.from({ length: data.length }, (_, row) => valueIn(chunk, row));
    });
  }
  if (!Array.isArray(column))
    return Array.from(column, column.constructor.name.startsWith('Float') ? Number : (each: number) => BigInt(each));
  return column.map((item) => {
    if (item instanceof Date) return BigInt(item.getTime()) * 1_000_000n;
    return typeof item === 'object' && item !== null ? valuesIn(item) : item;
  });
}
