// Between apache-arrow's objects and our columns. Nothing is copied.

import type * as Arrow from 'apache-arrow';
import { allocateHost, hostTypeOf } from '../runtime/arrays';
import { fail } from '../runtime/errors';
import type { ElementType, HostData } from '../runtime/types';
import {
  blame,
  childChunks,
  childType,
  type Chunk,
  type Column,
  columnOf,
  type ColumnType,
  type Meaning,
} from './column';
import { adopted, classOf } from './copies';

let loaded: typeof Arrow | undefined;

/** Only those who pass Arrow data need it. It may be another copy than the caller's: see copies.ts. */
export function arrow(): typeof Arrow {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an optional peer, loaded late on purpose
    return (loaded ??= require('apache-arrow') as typeof Arrow);
  } catch {
    fail('UNSUPPORTED', 'Arrow data needs apache-arrow 21.2 or later, installed where cakesort can require it.');
  }
}

const hasFields = (value: unknown, ...fields: string[]): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && fields.every((field) => field in value);

// A record may have columns of these names, but none that is a function.
export const isArrowTable = (value: unknown): value is Arrow.Table =>
  hasFields(value, 'schema', 'batches', 'getChildAt') && typeof value.getChildAt === 'function';
export const isRecordBatch = (value: unknown): value is Arrow.RecordBatch =>
  hasFields(value, 'schema', 'data', 'getChildAt') && typeof value.getChildAt === 'function' && !('batches' in value);
export const isVector = (value: unknown): value is Arrow.Vector =>
  hasFields(value, 'type', 'data', 'memoize') && typeof value.memoize === 'function';

const SECONDS_PER_DAY = 86_400;

/** This is the one place that knows Arrow's types. */
export function columnTypeOf(type: Arrow.DataType): ColumnType {
  const { DataType, DateUnit, Precision, UnionMode } = arrow();
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- every type has one, though their base class declares none
  const common = { name: String(type), arrow: type };
  const fixed = (meaning: Meaning | undefined, more: Partial<ColumnType> = {}): ColumnType => {
    const element = hostTypeOf(new (type.ArrayType as new () => unknown)());
    return { ...common, layout: 'fixed', meaning, element, ...more };
  };
  const inUnits = (meaning: Meaning, unit: number): ColumnType =>
    fixed(meaning, { scale: SECONDS_PER_DAY * 1000 ** unit });
  const strings = (meaning: Meaning, element?: ElementType): ColumnType => ({
    ...common,
    layout: element ? 'bytes' : 'views',
    meaning,
    element,
  });
  const nested = (layout: ColumnType['layout'], more: Partial<ColumnType> = {}): ColumnType => {
    return {
      ...common,
      layout,
      children: type.children.map((field) => columnTypeOf(field.type as Arrow.DataType)),
      ...more,
    };
  };

  if (DataType.isNull(type)) return { ...common, layout: 'null' };
  if (DataType.isBool(type)) return { ...common, layout: 'bits', meaning: 'boolean' };
  if (DataType.isInt(type)) return fixed('number');
  if (DataType.isFloat(type)) return fixed('number', type.precision === Precision.HALF ? { format: 'f16' } : {});
  if (DataType.isDecimal(type)) {
    const { bitWidth, scale } = type;
    return fixed('number', {
      size: bitWidth / 32,
      format: bitWidth === 32 ? undefined : 'wide',
      scale: Number(`1e${scale}`),
      ...(bitWidth === 32 && { element: 'i32' }),
    });
  }
  if (DataType.isDate(type)) return type.unit === DateUnit.DAY ? fixed('instant') : inUnits('instant', 1);
  if (DataType.isTimestamp(type)) return inUnits('instant', type.unit);
  if (DataType.isTime(type)) return inUnits('time', type.unit);
  if (DataType.isDuration(type)) return inUnits('duration', type.unit);
  if (DataType.isInterval(type)) return fixed(undefined, { size: 2 ** type.unit, format: 'fixed' });
  if (DataType.isFixedSizeBinary(type)) return fixed('binary', { size: type.byteWidth, format: 'fixed' });
  if (DataType.isUtf8(type)) return strings('text', 'i32');
  if (DataType.isLargeUtf8(type)) return strings('text', 'i64');
  if (DataType.isUtf8View(type)) return strings('text');
  if (DataType.isBinary(type)) return strings('binary', 'i32');
  if (DataType.isLargeBinary(type)) return strings('binary', 'i64');
  if (DataType.isBinaryView(type)) return strings('binary');
  if (DataType.isList(type) || DataType.isMap(type)) return nested('list', { element: 'i32' });
  if (DataType.isLargeList(type)) return nested('list', { element: 'i64' });
  if (DataType.isFixedSizeList(type)) return nested('fixedList', { size: type.listSize });
  if (DataType.isStruct(type)) return nested('struct');
  if (DataType.isUnion(type)) {
    return nested(type.mode === UnionMode.Dense ? 'denseUnion' : 'sparseUnion', {
      element: 'i8',
      typeIds: [...type.typeIds],
    });
  }
  if (DataType.isDictionary(type)) {
    const values = columnTypeOf(type.dictionary as Arrow.DataType);
    return {
      ...common,
      layout: 'dictionary',
      meaning: values.meaning,
      element: columnTypeOf(type.indices).element,
      children: [values],
    };
  }
  fail('UNSUPPORTED', `has the type ${common.name}, which this version does not know.`);
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

/** apache-arrow lets a vector have chunks of any types. */
function requireLayout(type: ColumnType, data: Arrow.Data): void {
  const own = data.type === type.arrow ? type : columnTypeOf(data.type);
  if ((['layout', 'element', 'size', 'format', 'scale'] as const).some((aspect) => own[aspect] !== type[aspect])) {
    fail('INVALID_ARGUMENT', `has a chunk of the type ${own.name} among those of ${type.name}.`);
  }
}

/** The addon checks the other buffers, but sees only the part of a bitmap that the rows cover. */
function requireBits(bitmap: Uint8Array, { offset, length }: Arrow.Data): void {
  if (length > 0 && 8 * bitmap.length < offset + length)
    fail('CORRUPT_DATA', `has a bitmap that is too short for its ${length} rows.`);
}

/** The fields of a struct may be longer than it is. They are cut, so that a row has the same number in both. */
function childIn({ layout }: ColumnType, { children, length }: Arrow.Data, index: number): Arrow.Data {
  const child = children[index];
  const isAligned = layout === 'struct' || layout === 'sparseUnion';
  if (!child || (isAligned && child.length < length))
    fail('CORRUPT_DATA', 'has a field that is missing, or shorter than itself.');
  return isAligned && child.length > length ? child.slice(0, length) : child;
}

/** Reads one column. Chunks that share a dictionary get the same column for it, and dictionaries that grew share their chunks. */
class ArrowReader {
  readonly #dictionaries = new Map<Arrow.Vector, Column>();
  readonly #chunks = new Map<Arrow.Data, Chunk>();

  columnOf(type: ColumnType, parts: readonly Arrow.Data[]): Column {
    return columnOf(
      type,
      parts.map((data) => remembered(this.#chunks, data, () => this.#chunkOf(type, data))),
    );
  }

  #chunkOf(type: ColumnType, data: Arrow.Data): Chunk {
    requireLayout(type, data);
    const { layout, typeIds, element } = type;
    const { dictionary, length } = data;
    const offsets = data.valueOffsets as HostData | undefined;
    const bitmap = data.nullBitmap as Uint8Array | undefined;
    const hasBitmap = !typeIds && layout !== 'null' && bitmap !== undefined && bitmap.length > 0;
    if (hasBitmap) requireBits(bitmap, data);
    if (layout === 'bits') requireBits(data.values as Uint8Array, data);
    // Without rows there may be no offset, but apache-arrow needs one to write.
    const lacksOffset = length === 0 && (layout === 'bytes' || layout === 'list') && offsets?.length === 0;
    return {
      length,
      bitOffset: data.offset,
      ...(hasBitmap && data.nullCount > 0 && { validity: bitmap, nullCount: data.nullCount }),
      values: (typeIds ? data.typeIds : data.values) as HostData | undefined,
      offsets: lacksOffset ? allocateHost(element as ElementType, 1) : offsets,
      buffers: data.variadicBuffers,
      children:
        layout === 'dictionary'
          ? undefined
          : type.children?.map((child, index) => this.#chunkOf(child, childIn(type, data, index))),
      dictionary:
        dictionary &&
        remembered(this.#dictionaries, dictionary, () =>
          this.columnOf(childType(type), dictionary.data as Arrow.Data[]),
        ),
    };
  }
}

/** `subject` is what messages call it. */
export function fromArrow(subject: string, type: Arrow.DataType, parts: readonly Arrow.Data[]): Column {
  try {
    return new ArrowReader().columnOf(columnTypeOf(type), parts);
  } catch (error) {
    blame(subject, error);
  }
}

function numberTypeOf(element: ElementType): Arrow.DataType {
  const { Float32, Float64, Int } = arrow();
  if (element.startsWith('f')) return element === 'f32' ? new Float32() : new Float64();
  return new Int(element.startsWith('i'), Number(element.slice(1)) as 8 | 16 | 32 | 64);
}

/** The writer gives it the type of its items. */
export function listType(): Arrow.DataType {
  const { Field, List, Null } = arrow();
  return new List(new Field('item', new Null(), true));
}

/** For a type that came from a record, or was computed. */
function plainTypeOf(type: ColumnType): Arrow.DataType {
  const { Bool, Null, TimestampMillisecond, Utf8 } = arrow();
  if (type.meaning === 'number') return numberTypeOf(type.element as ElementType);
  if (type.meaning === 'instant') return new TimestampMillisecond();
  if (type.meaning === 'boolean') return new Bool();
  return type.meaning === 'text' ? new Utf8() : new Null();
}

const changed = (type: Arrow.DataType, fields: object): Arrow.DataType =>
  Object.assign(Object.create(Object.getPrototypeOf(type) as object) as Arrow.DataType, type, fields);

/** apache-arrow counts the nulls when it needs to. */
const UNCOUNTED = -1;

/** A union has no bitmap. Its nulls are those of its members. */
export const holdsNulls = ({ typeIds, children = [] }: ColumnType, chunks: readonly Chunk[]): boolean =>
  typeIds
    ? children.some((child, index) => holdsNulls(child, childChunks(chunks, index)))
    : chunks.some(({ validity }) => validity);

/**
 * Makes the Arrow objects of one table or vector. Within that, no two dictionaries may have one id. All chunks of a column
 * must have equal dictionaries.
 */
export class ArrowWriter {
  readonly #ids = new Set<number>();
  readonly #dictionaries = new Map<Arrow.DataType, Arrow.Vector>();

  /** `sample` is any vector of the caller's. */
  constructor(private readonly sample: Arrow.Vector) {}

  /** The caller's own type, unless something within it has had to change. */
  typeOf(type: ColumnType, chunks: readonly Chunk[]): Arrow.DataType {
    const given = adopted(type.arrow ?? plainTypeOf(type), this.sample);
    if (arrow().DataType.isDictionary(given)) {
      const values = this.typeOf(childType(type), chunks[0]?.dictionary?.chunks ?? []);
      return this.#dictionaryType(given, type, values);
    }
    const fields = (type.children ?? []).map((child, index) => {
      const [field, own] = [given.children[index] as Arrow.Field, childChunks(chunks, index)];
      const wanted = { type: this.typeOf(child, own), nullable: field.nullable || holdsNulls(child, own) };
      return wanted.type === field.type && wanted.nullable === field.nullable ? field : field.clone(wanted);
    });
    return fields.every((field, index) => field === given.children[index])
      ? given
      : changed(given, { children: fields });
  }

  #dictionaryType(given: Arrow.Dictionary, { element }: ColumnType, values: Arrow.DataType): Arrow.DataType {
    let { id } = given;
    while (this.#ids.has(id)) id++;
    this.#ids.add(id);
    const isNarrow = element === columnTypeOf(given.indices).element;
    const indices = adopted(isNarrow ? given.indices : numberTypeOf(element as ElementType), this.sample);
    if (id === given.id && values === given.dictionary && indices === given.indices) return given;
    return changed(given, { id, dictionary: values, indices });
  }

  dataOf(type: Arrow.DataType, chunk: Chunk): Arrow.Data {
    const { Data, DataType } = arrow();
    const { length, bitOffset, offsets, values, validity, dictionary } = chunk;
    const buffers = DataType.isUnion(type)
      ? [offsets, undefined, undefined, values]
      : [offsets, values, validity ?? new Uint8Array()];
    const nullCount = DataType.isNull(type) ? length : (chunk.nullCount ?? (validity ? UNCOUNTED : 0));
    const children = chunk.children?.map((child, index) =>
      this.dataOf(type.children[index]?.type as Arrow.DataType, child),
    );
    const vector =
      dictionary && DataType.isDictionary(type)
        ? remembered(this.#dictionaries, type, () => this.vectorOf(dictionary, type.dictionary as Arrow.DataType))
        : undefined;
    return new Data(type, bitOffset, length, nullCount, buffers as never, children, vector, chunk.buffers);
  }

  vectorOf(column: Column, type = this.typeOf(column.type, column.chunks)): Arrow.Vector {
    return new (classOf(this.sample))(column.chunks.map((chunk) => this.dataOf(type, chunk)));
  }
}
