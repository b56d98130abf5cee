// Random Arrow data of every type, made buffer by buffer, and its values as apache-arrow reads them.

import { isDeepStrictEqual } from 'node:util';
import * as arrow from 'apache-arrow';
import { type Data, DataType, Field, makeData, RecordBatch, Table, Vector } from 'apache-arrow';
import type { Random } from '../../dist/src/selftest/inputs';

const field = (type: DataType, name = 'item') => new Field(name, type, true);
const fields = (...types: DataType[]) => types.map((type, index) => field(type, `field${index}`));
export const dictionaryOf = (values: DataType = new arrow.Utf8(), indices: arrow.Int = new arrow.Int8(), id?: number) =>
  new arrow.Dictionary(values, indices as arrow.Int8, id);
export const listOf = (items: DataType) => new arrow.List(field(items));
export const structOf = (...types: DataType[]) => new arrow.Struct(fields(...types));

function mapOf(keys: DataType, values: DataType) {
  const entries = new arrow.Struct([new Field('key', keys), field(values, 'value')]);
  return new arrow.Map_(new Field('entries', entries));
}

const PLAIN_KEYS = `Int8 Int16 Int32 Int64 Uint8 Uint16 Uint32 Uint64 Float16 Float32 Float64 Bool DateDay DateMillisecond
  TimeSecond TimeMillisecond TimeMicrosecond TimeNanosecond TimestampSecond TimestampMillisecond TimestampMicrosecond
  TimestampNanosecond DurationSecond DurationMillisecond DurationMicrosecond DurationNanosecond Utf8 LargeUtf8 Utf8View
  Binary LargeBinary BinaryView Null`;

const named = (names: string) => Object.fromEntries(names.split(/\s+/).map((name) => [name, new arrow[name]()]));

export const KEY_TYPES: Record<string, DataType> = {
  ...named(PLAIN_KEYS),
  zoned: new arrow.TimestampMicrosecond('Europe/Paris'),
  decimal32: new arrow.Decimal(2, 9, 32),
  decimal64: new arrow.Decimal(2, 18, 64),
  decimal128: new arrow.Decimal(2, 38, 128),
  decimal256: new arrow.Decimal(2, 76, 256),
  fixedBinary: new arrow.FixedSizeBinary(11),
  noBytes: new arrow.FixedSizeBinary(0),
  dictionary: dictionaryOf(),
  dictionaryOfViews: dictionaryOf(new arrow.Utf8View(), new arrow.Uint32()),
  dictionaryOfFloats: dictionaryOf(new arrow.Float64(), new arrow.Int64()),
  dictionaryOfFlags: dictionaryOf(new arrow.Bool(), new arrow.Uint16()),
};

const members = () => fields(new arrow.Int16(), new arrow.Utf8View(), dictionaryOf(), listOf(new arrow.Bool()));

export const OTHER_TYPES: Record<string, DataType> = {
  ...named('IntervalYearMonth IntervalDayTime IntervalMonthDayNano'),
  list: listOf(new arrow.Int32()),
  largeList: new arrow.LargeList(field(new arrow.Utf8())),
  listOfViews: listOf(new arrow.Utf8View()),
  listOfLists: listOf(listOf(dictionaryOf())),
  listOfNulls: listOf(new arrow.Null()),
  fixedList: new arrow.FixedSizeList(3, field(new arrow.Bool())),
  fixedListOfLabels: new arrow.FixedSizeList(2, field(dictionaryOf())),
  noItems: new arrow.FixedSizeList(0, field(new arrow.Int8())),
  struct: structOf(new arrow.Float64(), new arrow.Utf8View(), structOf(dictionaryOf(), new arrow.Bool())),
  noFields: structOf(),
  map: mapOf(new arrow.Utf8(), dictionaryOf()),
  denseUnion: new arrow.DenseUnion([5, 0, 127, 2], members()),
  sparseUnion: new arrow.SparseUnion([5, 0, 127, 2], members()),
  listOfUnions: listOf(new arrow.DenseUnion([1, 0], fields(new arrow.Utf8(), new arrow.Int8()))),
  dictionaryOfLists: dictionaryOf(listOf(dictionaryOf())),
};

const WORDS = [
  '',
  'a',
  'a\0',
  'b',
  'é',
  '\uff5e',
  '😀',
  'eight by',
  'twelve bytes',
  'thirteen byte',
  'a long shared prefix, 1',
  'a long shared prefix, 2',
];
const FLOATS = [0, -0, 1.5, -2, NaN, Infinity, -Infinity];
const HALVES = [0, 0x8000, 1, 0x3e00, 0xc000, 0x7e00, 0xfe01, 0x7c00, 0xfc00];

export const range = (length: number) => Array.from({ length }, (_, index) => index);

export interface Drawing {
  random: Random;
  /** Keeps integers small and positive, and leaves nulls out of dictionaries, as other libraries may ask. */
  isTame?: boolean;
}

/** About a quarter of its rows are null, and hold whatever the format allows there. */
export function drawData(type: DataType, length: number, drawing: Drawing, mayBeNull = true): Data {
  const { random, isTame } = drawing;
  const oneOf = (choices) => choices[random.between(0, choices.length - 1)];
  const each = (draw) => range(length).map(draw);
  const randomBytes = (count: number) => Uint8Array.from(range(count), () => random.between(0, 255));
  const nullBitmap = randomBytes((length + 7) >> 3).map((byte) => (mayBeNull ? byte | random.between(0, 255) : 255));
  const isValid = (row: number) => (nullBitmap[row >> 3] >> (row % 8)) & 1;
  const make = (buffers) => makeData({ type, length, nullBitmap, ...buffers } as never) as Data;
  const child = ({ type, nullable }: Field, count: number) => drawData(type, count, drawing, nullable);
  function offsetsOf(lengths: number[], first: number) {
    const offsets = [0, ...lengths].map((count) => (first += count));
    return type.OffsetArrayType === BigInt64Array ? BigInt64Array.from(offsets, BigInt) : Int32Array.from(offsets);
  }

  if (DataType.isNull(type)) return make({});
  if (DataType.isBool(type)) return make({ data: randomBytes(nullBitmap.length) });
  if (DataType.isFloat(type)) {
    return make({
      data: type.ArrayType.from(each(() => oneOf(type.precision === arrow.Precision.HALF ? HALVES : FLOATS))),
    });
  }
  if (DataType.isDictionary(type)) {
    // With indices of 64 bits, apache-arrow cannot read a dictionary that holds a null.
    const dictionary = new Vector([drawData(type.dictionary, 6, drawing, !isTame && type.indices.bitWidth < 64)]);
    const indices = each((row) => (isValid(row) || isTame ? random.between(0, 5) : -9));
    return make({
      dictionary,
      data: type.indices.ArrayType.from((type.indices.bitWidth === 64 ? indices.map(BigInt) : indices) as never),
    });
  }
  if (DataType.isStruct(type)) return make({ children: type.children.map((each) => child(each, length)) });
  if (DataType.isFixedSizeList(type)) return make({ child: child(type.valueField, length * type.listSize) });
  if (DataType.isUnion(type)) {
    const children = type.children.map((each) =>
      child(each, type.mode === arrow.UnionMode.Dense ? 2 * length : length),
    );
    return make({ children, typeIds: each(() => oneOf(type.typeIds)), valueOffsets: each((row) => 2 * row) });
  }
  if (type.children) {
    const valueOffsets = offsetsOf(
      each(() => random.between(0, 3)),
      random.between(0, 2),
    );
    return make({ valueOffsets, child: child(type.children[0], Number(valueOffsets[length]) + 1) });
  }

  const words = each(() => Buffer.from(oneOf(WORDS)));
  if (DataType.isUtf8View(type) || DataType.isBinaryView(type)) {
    const views = Buffer.alloc(16 * length);
    for (const [row, word] of words.entries()) {
      views.writeInt32LE(word.length, 16 * row);
      word.copy(views, 16 * row + 4, 0, 12);
      if (word.length > 12) views.writeBigInt64LE((1n << 32n) + BigInt(row), 16 * row + 8);
      if (!isValid(row) && !isTame) views.fill(0x7f, 16 * row, 16 * row + 16);
    }
    return make({ views, variadicBuffers: words.map((word) => Buffer.concat([Buffer.from('-'), word])) });
  }
  if (/^(Large)?(Utf8|Binary)$/.test(String(type))) {
    return make({
      valueOffsets: offsetsOf(
        words.map((word) => word.length),
        2,
      ),
      data: Buffer.concat([Buffer.from('--'), ...words]),
    });
  }

  const width = type.ArrayType.BYTES_PER_ELEMENT * make({}).stride;
  const greatest = (1n << BigInt(8 * width - 1)) - 1n;
  // apache-arrow reads an instant as a number, and refuses one that is too large for that.
  const extremes =
    DataType.isTimestamp(type) || DataType.isDate(type) ? [10n ** 9n] : [greatest, -greatest - 1n, greatest >> 9n];
  const values = each(() => oneOf(isTame ? [0n, 1n, 100n] : [0n, 1n, -1n, 100n, ...extremes]));
  const bytes = Uint8Array.from(
    values.flatMap((value) => range(width).map((byte) => Number((value >> BigInt(8 * byte)) & 255n))),
  );
  return make({ data: new type.ArrayType(bytes.buffer) });
}

export const numbers = (values: number[]) => arrow.makeVector(Int32Array.from(values)).data[0];

/** A batch for each length, with the number of each row in `id`. Every other batch is a slice, with a bit offset. */
export function drawTable(types: Record<string, DataType>, lengths: number[], drawing: Drawing): Table {
  let first = 0;
  const batches = lengths.map((length, index) => {
    const skipped = index % 2 === 0 ? 0 : drawing.random.between(1, 11);
    const columns = Object.entries(types).map(([name, type]) => [
      name,
      drawData(type, skipped + length + 1, drawing).slice(skipped, length),
    ]);
    return new RecordBatch({ id: numbers(range(length).map(() => first++)), ...Object.fromEntries(columns) });
  });
  return new Table(batches);
}

/** Lists, maps and structs become arrays, decimals integers, and other typed arrays hexadecimal strings. */
function plain(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof arrow.StructRow) return value.toArray().map(plain);
  if (!ArrayBuffer.isView(value)) return Array.from(value instanceof Vector ? valuesOf(value) : value, plain);
  const bytes = Buffer.from(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  if (!value[Symbol.for('isArrowBigNum')]) return `0x${bytes.toString('hex')}`;
  return BigInt.asIntN(8 * bytes.length, BigInt(`0x${bytes.reverse().toString('hex')}`));
}

export const valuesOf = (vector: Vector) => range(vector.length).map((row) => plain(vector.get(row)));

export const columnsOf = (table: Table | RecordBatch): Record<string, unknown[]> =>
  Object.fromEntries(table.schema.fields.map(({ name }, index) => [name, valuesOf(table.getChildAt(index))]));

/** The given rows of each column. An undefined one is null. */
export const pickRows = (columns: Record<string, unknown[]>, rows: (number | undefined)[]) =>
  Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, rows.map((row) => values[row] ?? null)]));

/** The table must hold these values, and keep them through both formats of IPC. */
export function expectColumns(table: Table, expected: Record<string, unknown[]>) {
  const copies = (['stream', 'file'] as const).map(
    (format) => () => arrow.tableFromIPC(arrow.tableToIPC(table, format)),
  );
  for (const read of [() => table, ...copies]) {
    const actual = columnsOf(read());
    expect(Object.keys(actual)).toEqual(Object.keys(expected));
    // jest's own comparison is too slow for all the columns, so it only shows the first that differs.
    const name = Object.keys(expected).find((each) => !isDeepStrictEqual(actual[each], expected[each]));
    expect(name && { [name]: actual[name] }).toEqual(name && { [name]: expected[name] });
  }
}
