// Columns as Arrow lays them out, whether or not they came from there.

import type { DataType } from 'apache-arrow';
import type { Format, NativeChunk } from '../ops/table/chunks';
import { bitsOf, hostTypeOf } from '../runtime/arrays';
import { attribute, CakesortError, fail } from '../runtime/errors';
import type { ElementType, HostData } from '../runtime/types';
import type { Task } from './task';

export type Layout =
  | 'null'
  | 'bits'
  | 'fixed'
  | 'bytes'
  | 'views'
  | 'list'
  | 'fixedList'
  | 'struct'
  | 'sparseUnion'
  | 'denseUnion'
  | 'dictionary';

/** Two columns can be compared if their values have one meaning. */
export type Meaning = 'number' | 'boolean' | 'instant' | 'time' | 'duration' | 'text' | 'binary';

export interface ColumnType {
  /** For messages. */
  readonly name: string;
  readonly layout: Layout;
  /** A type without one cannot be a key. */
  readonly meaning?: Meaning;
  /** The type of the array that holds its values, indices or offsets. */
  readonly element?: ElementType;
  /** How many elements make a value, or how many items a list of fixed size. Default: 1. */
  readonly size?: number;
  /** How a value is read, if not as one element. */
  readonly format?: 'f16' | 'wide' | 'fixed';
  /** How many of its units make one of its meaning's: a whole number, or a day. Default: 1. */
  readonly scale?: number;
  /** The types of its items, fields, members or dictionary. */
  readonly children?: readonly ColumnType[];
  readonly typeIds?: readonly number[];
  /** Its own type of index, while it has the wider ones of joined dictionaries. */
  readonly joinedFrom?: ElementType;
  /** Absent in a column of a record that is no Arrow vector, and in plain numbers that were computed. */
  readonly arrow?: DataType;
}

/** Its values and offsets begin at its first row, but its bitmaps at bit `bitOffset`. */
export interface Chunk {
  readonly length: number;
  readonly bitOffset: number;
  /** Absent if no row is null. */
  readonly validity?: Uint8Array;
  /** Absent if they have not been counted. */
  readonly nullCount?: number;
  /** For a union, the type ids. */
  readonly values?: HostData;
  readonly offsets?: HostData;
  readonly buffers?: readonly Uint8Array[];
  readonly children?: readonly Chunk[];
  readonly dictionary?: Column;
}

export interface Column {
  readonly type: ColumnType;
  readonly length: number;
  /** None is empty, unless it is the only one. */
  readonly chunks: readonly Chunk[];
}

export function columnOf(type: ColumnType, chunks: readonly Chunk[]): Column {
  const kept = chunks.length === 1 ? chunks : chunks.filter(({ length }) => length > 0);
  return { type, length: kept.reduce((sum, { length }) => sum + length, 0), chunks: kept };
}

export const numberType = (element: ElementType): ColumnType => ({
  name: element,
  layout: 'fixed',
  meaning: 'number',
  element,
});

export function numberColumn(values: HostData, validity?: Pick<Chunk, 'validity' | 'nullCount'>): Column {
  return columnOf(numberType(hostTypeOf(values) as ElementType), [
    { length: values.length, bitOffset: 0, values, ...validity },
  ]);
}

/** A bitmap of `length` bits that the addon has made, as the fields of a chunk. */
export function validityOf(length: number, { bits, setCount }: Bitmap): Pick<Chunk, 'validity' | 'nullCount'> {
  return setCount === length ? {} : { validity: bits, nullCount: length - setCount };
}

export interface Bitmap {
  readonly bits: Uint8Array;
  readonly setCount: number;
}

export const childType = (type: ColumnType, index = 0): ColumnType => type.children?.[index] as ColumnType;

/** Empty ones too. */
export const childChunks = (chunks: readonly Chunk[], index: number): Chunk[] =>
  chunks.flatMap(({ children }) => children?.[index] ?? []);

export const childOf = ({ type, chunks }: Column, index = 0): Column =>
  columnOf(childType(type, index), childChunks(chunks, index));

export const isSliced = ({ bitOffset, offsets, children = [] }: Chunk): boolean =>
  bitOffset !== 0 || Number(offsets?.[0] ?? 0) !== 0 || children.some(isSliced);

export const widthOf = ({ element = 'u8', size = 1 }: ColumnType): number => (size * bitsOf(element)) / 8;

export const hasNulls = ({ type, chunks }: Column): boolean =>
  type.layout === 'null' || chunks.some(({ validity }) => validity !== undefined);

/** A dictionary may hold a null too, and so may the members of a union. */
export const mayHaveNulls = (column: Column): boolean =>
  hasNulls(column) ||
  column.type.typeIds !== undefined ||
  column.chunks.some(({ dictionary }) => dictionary !== undefined && mayHaveNulls(dictionary));

export const isFloat = ({ element, format }: ColumnType): boolean =>
  format === 'f16' || element?.startsWith('f') === true;

/** Slices share their parent's buffers, which a promise would copy for each, and apache-arrow would write for each. */
function bitsFor(
  bitmap: Uint8Array | undefined,
  { bitOffset, length }: Pick<Chunk, 'bitOffset' | 'length'>,
): Uint8Array | undefined {
  return bitmap?.subarray(Math.floor(bitOffset / 8), Math.ceil((bitOffset + length) / 8));
}

/** Whether `sliceOf` takes its chunks. */
export const isFlat = ({ layout }: ColumnType): boolean =>
  ['null', 'bits', 'fixed', 'bytes', 'dictionary'].includes(layout);

export function sliceOf({ layout, size = 1 }: ColumnType, chunk: Chunk, begin: number, length: number): Chunk {
  const { validity, offsets, dictionary } = chunk;
  const bits = { bitOffset: chunk.bitOffset + begin, length };
  let { values } = chunk;
  if (layout === 'bits') values = bitsFor(values as Uint8Array, bits);
  else if (layout !== 'bytes') values = values?.subarray(begin * size, (begin + length) * size);
  return {
    length,
    bitOffset: bits.bitOffset % 8,
    validity: bitsFor(validity, bits),
    values,
    offsets: offsets?.subarray(begin, begin + length + 1),
    dictionary,
  };
}

/** Just which rows of a chunk are null. */
export function nullsOf(type: ColumnType, chunk: Chunk): NativeChunk {
  const { length, bitOffset } = chunk;
  if (type.layout === 'null') return { length, format: 'null' };
  return { length, format: 'row', validity: bitsFor(chunk.validity, chunk), validityStart: bitOffset % 8 };
}

/** A chunk of values or of a dictionary's indices, for the addon. */
export function valuesOf(type: ColumnType, chunk: Chunk): NativeChunk {
  const { values, offsets, buffers, length, bitOffset } = chunk;
  const nulls = nullsOf(type, chunk);
  switch (type.layout) {
    case 'null':
      return nulls;
    case 'bits':
      return { ...nulls, format: 'bit', values: bitsFor(values as Uint8Array, chunk), start: bitOffset % 8 };
    case 'views':
      return { ...nulls, format: 'views', values, stride: 16, buffers };
    case 'bytes': {
      const start = Math.max(Number(offsets?.[0] ?? 0), 0);
      return {
        ...nulls,
        format: 'bytes',
        values: values?.subarray(start, Number(offsets?.[length] ?? 0)),
        offsets,
        start,
      };
    }
    default: {
      const width = widthOf(type);
      return { ...nulls, format: (type.format ?? type.element) as Format, values, width, stride: width };
    }
  }
}

/** The refusals of a column leave out their subject, which this supplies. */
export function blame(subject: string, error: unknown): never {
  const failure = error instanceof CakesortError ? undefined : attribute('', error);
  if (!(failure instanceof CakesortError) || !/^: (has|points) /.test(failure.message)) throw error;
  fail(failure.code, `${subject}${failure.message.slice(1)}`);
}

export function* concerning<Result>(subject: string, task: Task<Result>): Task<Result> {
  try {
    return yield* task;
  } catch (error) {
    blame(subject, error);
  }
}

/** All the chunks of a column, for the addon. */
export const describeAll = ({ type, chunks }: Column, describe = valuesOf): NativeChunk[] =>
  chunks.map((chunk) => describe(type, chunk));
