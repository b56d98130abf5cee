// Between apache-arrow's objects and our columns. Nothing is copied.

import type * as Arrow from 'apache-arrow';
import { hostTypeOf } from '../runtime/arrays';
import { fail } from '../runtime/errors';
import type { ElementType, HostData } from '../runtime/types';
import { childType, type Chunk, type Column, columnOf, type ColumnType, type Meaning } from './column';

let loaded: typeof Arrow | undefined;

/** Only those who pass Arrow data need it. Its classes recognise those of another copy, such as the one for `import`. */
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

/** Chunks that share a dictionary must get the same column for it, and dictionaries that grew must share their chunks. */
const dictionaries = new WeakMap<object, Column>();
const dictionaryChunks = new WeakMap<object, Chunk>();

function remembered<Value>(known: WeakMap<object, Value>, key: object, make: () => Value): Value {
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as Value;
}

export function chunkOf(type: ColumnType, data: Arrow.Data): Chunk {
  const isUnion = type.typeIds !== undefined;
  const nullCount = isUnion || type.layout === 'null' ? 0 : data.nullCount;
  const { dictionary, nullBitmap } = data;
  return {
    length: data.length,
    bitOffset: data.offset,
    validity: nullCount > 0 && nullBitmap.length > 0 ? nullBitmap : undefined,
    nullCount,
    values: (isUnion ? data.typeIds : data.values) as HostData | undefined,
    offsets: data.valueOffsets as HostData | undefined,
    buffers: data.variadicBuffers,
    children: data.children.map((child, index) => chunkOf(childType(type, index), child)),
    dictionary:
      dictionary &&
      remembered(dictionaries, dictionary, () => {
        const values = childType(type);
        return columnOf(
          values,
          dictionary.data.map((each) => remembered(dictionaryChunks, each, () => chunkOf(values, each))),
        );
      }),
  };
}

export function fromVector(vector: Arrow.Vector): Column {
  const type = columnTypeOf(vector.type as Arrow.DataType);
  return columnOf(
    type,
    vector.data.map((data) => chunkOf(type, data)),
  );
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

/** Makes the Arrow objects of one table or vector. Within that, no two dictionaries may have one id. */
export class ArrowWriter {
  readonly #ids = new Set<number>();
  readonly #dictionaries = new Map<Column, Arrow.Vector>();

  /** The caller's own type, unless something within it has had to change. */
  typeOf(type: ColumnType): Arrow.DataType {
    const given = type.arrow ?? plainTypeOf(type);
    const children = type.children?.map((child) => this.typeOf(child)) ?? [];
    if (type.layout === 'dictionary')
      return this.#dictionaryType(given as Arrow.Dictionary, type, children[0] as Arrow.DataType);
    if (children.every((child, index) => child === given.children[index]?.type)) return given;
    const fields = given.children.map((field, index) => field.clone({ type: children[index] }));
    return Object.assign(Object.create(Object.getPrototypeOf(given) as object) as Arrow.DataType, given, {
      children: fields,
    });
  }

  #dictionaryType(given: Arrow.Dictionary, { element }: ColumnType, values: Arrow.DataType): Arrow.DataType {
    let { id } = given;
    while (this.#ids.has(id)) id++;
    this.#ids.add(id);
    if (id === given.id && values === given.dictionary && element === columnTypeOf(given.indices).element) return given;
    return new (arrow().Dictionary)(values, numberTypeOf(element as ElementType) as Arrow.Int32, id, given.isOrdered);
  }

  dataOf(type: Arrow.DataType, chunk: Chunk): Arrow.Data {
    const { Data, DataType } = arrow();
    const { length, bitOffset, offsets, values, validity, dictionary } = chunk;
    const buffers = DataType.isUnion(type)
      ? [offsets, undefined, undefined, values]
      : [offsets, values, validity ?? new Uint8Array()];
    const nullCount = DataType.isNull(type) ? length : (chunk.nullCount ?? 0);
    const children = chunk.children?.map((child, index) =>
      this.dataOf(type.children[index]?.type as Arrow.DataType, child),
    );
    const vector =
      dictionary && this.#dictionaryOf((type as Arrow.Dictionary).dictionary as Arrow.DataType, dictionary);
    return new Data(type, bitOffset, length, nullCount, buffers as never, children, vector, chunk.buffers);
  }

  vectorOf(column: Column, type = this.typeOf(column.type)): Arrow.Vector {
    return new (arrow().Vector)(column.chunks.map((chunk) => this.dataOf(type, chunk)));
  }

  #dictionaryOf(type: Arrow.DataType, column: Column): Arrow.Vector {
    const known = this.#dictionaries.get(column);
    const vector = known?.type === type ? known : this.vectorOf(column, type);
    this.#dictionaries.set(column, vector);
    return vector;
  }
}
