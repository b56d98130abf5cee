// What a result keeps of its table beside the values, and what becomes of a table that is damaged.

import * as arrow from 'apache-arrow';
import {
  Field,
  makeData,
  RecordBatch,
  Schema,
  Table,
  tableFromIPC,
  tableToIPC,
  Vector,
  vectorFromArray,
} from 'apache-arrow';
import { aggregate, factorize, join, sortLists, sortRows, takeRows, withWindows } from 'cakesort/table';
import { Random } from '../../dist/src/selftest/inputs';
import { expectRefused, expectThrows } from '../support/expect';
import {
  columnsOf,
  dictionaryOf,
  drawData,
  drawTable,
  expectColumns,
  KEY_TYPES,
  listOf,
  numbers,
  OTHER_TYPES,
  range,
  valuesOf,
} from './arrow-data';

const strings = (...values: string[]) => vectorFromArray(values, new arrow.Utf8());
const labels = (type, dictionary: Vector, indices = range(dictionary.length)) =>
  makeData({ type, dictionary, data: type.indices.ArrayType.from(indices) });
const tableOf = (name: string, chunks: arrow.Data[]) =>
  new Table(chunks.map((data) => new RecordBatch({ [name]: data })));
const numbered = (table) => withWindows(table, { orderBy: [], columns: { number: { op: 'rowNumber' } } });
const dictionaryIn = (table: Table) => valuesOf(table.getChildAt(0).data[0].dictionary);

describe('dictionaries', () => {
  test('one that all batches share is kept as it is', () => {
    const [type, dictionary] = [dictionaryOf(), strings('z', 'unused', 'a')];
    const sorted = sortRows(
      tableOf('label', [labels(type, dictionary, [0, 2]), labels(type, dictionary, [2])]),
      'label',
    );
    expectColumns(sorted, { label: ['a', 'a', 'z'] });
    expect(dictionaryIn(sorted)).toEqual(['z', 'unused', 'a']);
    expect(sorted.schema.fields[0].type).toBe(type);
  });

  test('one that grows in a stream comes out in one piece', () => {
    const [type, first] = [dictionaryOf(), strings('c', 'a')];
    const table = tableFromIPC(
      tableToIPC(tableOf('label', [labels(type, first), labels(type, first.concat(strings('b')), [2, 0])])),
    );
    expectColumns(sortRows(table, 'label'), { label: ['a', 'b', 'c', 'c'] });
    for (const result of [sortRows(table, 'label'), numbered(table)]) {
      expect(dictionaryIn(result)).toEqual(['c', 'a', 'b']);
      expect(result.getChildAt(0).data[0].dictionary.data).toHaveLength(1);
    }
  });

  test.each([
    [128, 'Int8'],
    [129, 'Int32'],
  ])('a union of %i values has indices of %s', (count, indices) => {
    const [type, words] = [dictionaryOf(), range(count).map(String)];
    const parts = [words.slice(0, 100), words.slice(50)];
    const result = numbered(
      tableOf(
        'label',
        parts.map((part) => labels(type, strings(...part))),
      ),
    );
    expectColumns(result.select(['label']), { label: parts.flat() });
    expect(dictionaryIn(result)).toEqual(words);
    expect(String(result.schema.fields[0].type.indices)).toBe(indices);
  });

  test('a union keeps both zeros', () => {
    const type = dictionaryOf(new arrow.Float64());
    const table = tableOf(
      'zero',
      [0, -0].map((zero) => labels(type, arrow.makeVector(Float64Array.of(zero)))),
    );
    expectColumns(takeRows(table, [1, 0]), { zero: [-0, 0] });
  });

  test('those of two tables may have one id', () => {
    const [left, right] = [strings('a', 'b'), arrow.makeVector(Int32Array.of(7, 8))].map((values, index) => {
      const label = labels(dictionaryOf(values.type, new arrow.Int8(), 0), values);
      return new Table(new RecordBatch({ id: numbers([index, 1 - index]), label }));
    });
    expectColumns(join(left, right, { on: 'id' }), { id: [0, 1], label: ['a', 'b'], label_right: [8, 7] });
  });

  test('one without values serves rows that are all null', () => {
    const data = makeData({ type: dictionaryOf(), data: Int8Array.of(3, 3), nullBitmap: Uint8Array.of(0) });
    expectColumns(sortRows(tableOf('label', [data, data]), 'label'), { label: [null, null, null, null] });
  });

  test('the functions on one column unite them too', () => {
    const type = dictionaryOf();
    const chunks = [strings('c', 'a'), strings('b', 'a')].map((values) => labels(type, values));
    const { codes, dictionary } = factorize(new Vector(chunks));
    expect([[...codes], valuesOf(dictionary as Vector)]).toEqual([
      [2, 0, 1, 0],
      ['a', 'b', 'c'],
    ]);
    const lists = new Vector(chunks.map((child) => makeData({ type: listOf(type), child, valueOffsets: [0, 2] })));
    expect(valuesOf(sortLists(lists))).toEqual([
      ['a', 'c'],
      ['a', 'b'],
    ]);
  });

  test('a change between two calls is seen', () => {
    const dictionary = strings('a', 'b');
    const table = tableOf('label', [labels(dictionaryOf(), dictionary)]);
    expect(columnsOf(sortRows(table, 'label'))).toEqual({ label: ['a', 'b'] });
    dictionary.set(0, null);
    expect(columnsOf(sortRows(table, 'label'))).toEqual({ label: ['b', null] });
  });
});

describe('the schema', () => {
  const note = (text: string) => new Map([['note', text]]);
  const point = new arrow.Struct([new Field('x', new arrow.Int32(), false, note('of x'))]);
  const schema = new Schema(
    [new Field('id', new arrow.Int32(), false, note('of id')), new Field('point', point, false)],
    note('of all'),
  );
  const batchOf = (fields: Schema, children: arrow.Data[], metadata?) =>
    new RecordBatch(fields, makeData({ type: new arrow.Struct(fields.fields), children }), metadata);
  const batch = batchOf(
    schema,
    [numbers([2, 1]), makeData({ type: point, children: [numbers([20, 10])] })],
    note('of the batch'),
  );

  test('keeps its metadata, and fields that cannot be null', () => {
    const table = new Table(batch);
    for (const result of [
      sortRows(table, 'id'),
      numbered(table),
      aggregate(table, { groupBy: 'id', columns: { point: { op: 'first', column: 'point' } } }),
    ]) {
      expect(result.schema.metadata).toEqual(schema.metadata);
      expect(result.schema.fields.slice(0, 2)).toEqual(schema.fields);
    }
    expect(table.concat(sortRows(table, 'id')).numRows).toBe(4);
  });

  test('a RecordBatch gives one', () => {
    const sorted = sortRows(batch as never, 'id') as RecordBatch;
    expect(sorted).toBeInstanceOf(RecordBatch);
    expect([columnsOf(sorted), sorted.metadata]).toEqual([{ id: [1, 2], point: [[10], [20]] }, batch.metadata]);
  });

  test('a field that gains nulls says so, at any depth', () => {
    const [, { nullable, type }] = join(tableOf('id', [numbers([1, 3])]), new Table(batch), { on: 'id', how: 'left' })
      .schema.fields;
    expect([nullable, type.children[0].nullable, type.children[0].metadata]).toEqual([true, true, note('of x')]);
    expect(point.children[0].nullable).toBe(false);
  });

  test('may have two columns of one name', () => {
    const twins = new Schema([new Field('a', new arrow.Int32()), new Field('a', new arrow.Utf8())]);
    const result = takeRows(new Table(batchOf(twins, [numbers([1, 2]), strings('x', 'y').data[0]])), [1, 0]);
    for (const table of [result, tableFromIPC(tableToIPC(result))]) {
      expect([0, 1].map((index) => valuesOf(table.getChildAt(index)))).toEqual([
        [2, 1],
        ['y', 'x'],
      ]);
    }
  });

  test('may have no columns, or no batches', () => {
    expect(takeRows(new Table(), []).numCols).toBe(0);
    expectColumns(sortRows(new Table(schema), 'id'), { id: [], point: [] });
  });
});

test('a column that is cut into batches is written to IPC once', () => {
  const table = drawTable({ flag: new arrow.Bool() }, Array(40).fill(1000), { random: new Random(1) });
  const lagged = withWindows(table, { orderBy: [], columns: { last: { op: 'lag', column: 'flag' } } }).select(['last']);
  expect(tableToIPC(lagged).length).toBeLessThan(40 * 1000);
});

describe('a damaged column is named in a coded error', () => {
  const TYPES = { ...KEY_TYPES, ...OTHER_TYPES };
  const viewWith =
    (...words: number[]) =>
    (data) =>
      data.values.set(new Uint8Array(Int32Array.from(words).buffer), 32);
  const cutting = (buffer: string, length: number) => (data) => (data[buffer] = data[buffer].subarray(0, length));

  test.each<[string, string, (data) => unknown]>([
    ['Utf8', 'an offset past the end', (data) => (data.valueOffsets[3] = 1e6)],
    ['Utf8', 'a negative offset', (data) => (data.valueOffsets[0] = -1)],
    ['Utf8', 'too few offsets', cutting('valueOffsets', 20)],
    ['Utf8', 'too few bytes', cutting('values', 5)],
    ['LargeUtf8', 'an offset past 32 bits', (data) => (data.valueOffsets[3] += 2n ** 32n)],
    ['LargeUtf8', 'a huge first offset', (data) => (data.valueOffsets[0] = 2n ** 62n)],
    ['Utf8View', 'a view of a missing buffer', viewWith(13, 0, 99, 0)],
    ['Utf8View', 'a view past its buffer', viewWith(13, 0, 0, 1000)],
    ['Utf8View', 'a view of negative length', viewWith(-1, 0, 0, 0)],
    ['Int64', 'too few values', cutting('values', 19)],
    ['Int64', 'too short a bitmap', cutting('nullBitmap', 1)],
    ['Bool', 'too few bits', (data) => Object.assign(data, { offset: 17, length: 3, values: new Uint8Array(2) })],
    ['dictionary', 'an index past the end', (data) => (data.values[2] = 6)],
    ['dictionary', 'a negative index', (data) => (data.values[2] = -1)],
    ['list', 'an offset past its items', (data) => (data.valueOffsets[20] = 1e6)],
    ['largeList', 'offsets that descend', (data) => (data.valueOffsets[19] = 0n)],
    ['fixedList', 'too few items', (data) => (data.children = [data.children[0].slice(0, 59)])],
    ['struct', 'a short field', (data) => (data.children[1] = data.children[1].slice(0, 19))],
    ['struct', 'a missing field', (data) => data.children.pop()],
    ['denseUnion', 'an offset past its member', (data) => (data.valueOffsets[2] = 40)],
    ['denseUnion', 'an unknown type id', (data) => (data.typeIds[2] = 1)],
    ['sparseUnion', 'an unknown type id', (data) => (data.typeIds[2] = -1)],
  ])('%s with %s', (name, _, damage) => {
    const data = drawData(TYPES[name], 20, { random: new Random(1) }, false);
    damage(data);
    const table = tableOf('broken', [data]);
    const error = {
      name: 'CakesortError',
      code: expect.stringMatching(/^(CORRUPT_DATA|INVALID_ARGUMENT)$/),
      message: expect.stringContaining('broken'),
    };
    expect(() => takeRows(table, range(data.length))).toThrow(expect.objectContaining(error));
    if (name in KEY_TYPES)
      expect(() => aggregate(table, { columns: { count: { op: 'countDistinct', column: 'broken' } } })).toThrow(
        expect.objectContaining(error),
      );
  });

  test('with its row', () => {
    const data = makeData({ type: new arrow.Utf8(), valueOffsets: [0, 1, 9], data: new Uint8Array(2) });
    expectThrows(() => takeRows(tableOf('name', [strings('a').data[0], data]), [2]), 'CORRUPT_DATA', 'name', 'row 2');
  });

  test('or one whose chunks differ in type, which apache-arrow allows', () => {
    const [seconds, nanoseconds] = [new arrow.TimestampSecond(), new arrow.TimestampNanosecond()].map((type) =>
      vectorFromArray([1000], type),
    );
    expectRefused(() => sortRows({ time: seconds.concat(nanoseconds as never) }, 'time'), 'time', 'NANOSECOND');
  });
});
