// A column's values as one flat array of numbers, and exact sums of them.

import type { Decimal } from 'apache-arrow';
import { CARRY_LIMBS, VALIDITY_OF_COUNTS } from '../ops/table/arithmetic';
import type { NativeChunk } from '../ops/table/chunks';
import { type Domain, READ_NUMBERS, READ_POSITIONS } from '../ops/table/keys';
import type { DeviceArray } from '../runtime/device/device-array';
import { fail } from '../runtime/errors';
import type { ElementType, HostData } from '../runtime/types';
import { arrow, columnTypeOf } from './arrow';
import {
  type Bitmap,
  type Chunk,
  type Column,
  columnOf,
  type ColumnType,
  isFloat,
  numberColumn,
  validityOf,
  valuesOf,
  widthOf,
} from './column';
import { joinDictionaries } from './dictionary';
import { download, onHost, toHost } from './primitives';
import { coalesced, take } from './take';
import { scoped, type Task } from './task';

export interface Numbers {
  /** A null is zero here. */
  readonly values: DeviceArray;
  /** The greatest, which is infinite if there is a NaN. */
  readonly magnitude: number;
}

/** Takes a flat array of numbers in the order of the rows to their sums, in `type`. */
export type Summation = (values: DeviceArray, type: ElementType) => Task<DeviceArray>;

const isDecimal = ({ meaning, scale }: ColumnType): boolean => meaning === 'number' && scale !== undefined;

/** The column without its dictionary, if it has one. A boolean counts as 0 or 1. */
export function* numeric(whole: Column, op: string): Task<Column> {
  const { meaning, layout, name } = whole.type;
  if (meaning !== 'number' && meaning !== 'boolean' && layout !== 'null') {
    fail('INVALID_ARGUMENT', `has the type ${name}, but '${op}' needs numbers.`);
  }
  const column = yield* coalesced(whole);
  if (layout !== 'dictionary') return column;
  const { values, indices } = joinDictionaries(column);
  return yield* take(values, { rows: yield* onHost(READ_POSITIONS, [indices, values.length]), mayMiss: true });
}

function read({ type, chunks }: Column, domain: Domain, change: Partial<NativeChunk> = {}): Task<Numbers> {
  return onHost(READ_NUMBERS, [chunks.map((chunk) => ({ ...valuesOf(type, chunk), ...change })), domain]);
}

/** Integers stay integers, in the narrowest type that holds them. */
export function readNumbers(column: Column): Task<Numbers> {
  const { type } = column;
  if (isFloat(type) || isDecimal(type)) return read(column, 'float', { scale: type.scale });
  return read(column, type.element === 'u64' ? 'unsigned' : 'signed');
}

/** Sums each 32 bits of the values apart, which cannot overflow, and then carries. */
function* sumLimbs(column: Column, sum: Summation, limbs: number): Task<Uint32Array> {
  const count = widthOf(column.type) / 4;
  const sums: DeviceArray[] = [];
  for (let limb = 0; limb < count; limb++) {
    const isSigned =
      limb === count - 1 && (column.type.format === 'wide' || column.type.element?.startsWith('i') === true);
    function* sumOfLimb(): Task<DeviceArray> {
      const { values } = yield* read(column, 'signed', { format: isSigned ? 'i32' : 'u32', start: 4 * limb });
      return yield* toHost(yield* sum(values, isSigned ? 'i64' : 'u64'));
    }
    sums.push(yield* scoped(sumOfLimb()));
  }
  return yield* onHost(CARRY_LIMBS, [sums, limbs, sums[0]?.length]);
}

/** A sum of decimals has their scale and the greatest precision, as in SQL. */
function* sumDecimals(column: Column, sum: Summation, extraLimbs: number): Task<Column> {
  const { scale, bitWidth } = column.type.arrow as Decimal;
  const type = columnTypeOf(new (arrow().Decimal)(scale, bitWidth > 128 ? 76 : 38, Math.max(bitWidth, 128)));
  const size = (type.size as number) + extraLimbs;
  const values = yield* sumLimbs(column, sum, size);
  return columnOf({ ...type, size }, [{ length: values.length / size, bitOffset: 0, values }]);
}

const fitsI64 = ({ magnitude }: Numbers, { length }: Column): boolean => magnitude * length < 2 ** 62;

/** Floats add up as f64, and integers as i64. An overflow of that is refused. */
export function* exactSums(column: Column, sum: Summation): Task<Column> {
  if (isDecimal(column.type)) return yield* sumDecimals(column, sum, 0);
  const numbers = yield* readNumbers(column);
  if (isFloat(column.type)) return numberColumn(yield* download(yield* sum(numbers.values, 'f64')));
  if (fitsI64(numbers, column)) return numberColumn(yield* download(yield* sum(numbers.values, 'i64')));
  return numberColumn(new BigInt64Array((yield* sumLimbs(column, sum, 2)).buffer));
}

/** The sums as f64. Those of integers and decimals are rounded only once they are complete. */
export function* roundedSums(column: Column, sum: Summation): Task<DeviceArray> {
  const numbers = isDecimal(column.type) ? undefined : yield* readNumbers(column);
  if (numbers && isFloat(column.type)) return yield* sum(numbers.values, 'f64');
  let sums: Column;
  if (!numbers) sums = yield* sumDecimals(column, sum, 2);
  else if (fitsI64(numbers, column)) sums = numberColumn(yield* download(yield* sum(numbers.values, 'i64')));
  else sums = wideColumn(yield* sumLimbs(column, sum, 4));
  return (yield* read(sums, 'float', { scale: sums.type.scale })).values;
}

function wideColumn(values: HostData): Column {
  const type = { name: 'i128', layout: 'fixed', meaning: 'number', element: 'u32', size: 4, format: 'wide' } as const;
  return columnOf(type, [{ length: values.length / 4, bitOffset: 0, values }]);
}

/** Makes a computed column null wherever the count is below `least`. */
export function* nullBelow(column: Column, counts: DeviceArray, least = 1): Task<Column> {
  const validity = validityOf(column.length, yield* onHost<Bitmap>(VALIDITY_OF_COUNTS, [counts, least]));
  return columnOf(column.type, [{ ...(column.chunks[0] as Chunk), ...validity }]);
}
