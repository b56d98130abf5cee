// Every Arrow type moves with its rows, and every type of key orders them, however the table is laid out.

import { RecordBatch, Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import { aggregate, join, orderRows, sortRows, takeRows, withWindows } from 'cakesort/table';
import * as promises from 'cakesort/table/promises';
import { Random } from '../../dist/src/selftest/inputs';
import { expectRefused } from '../support/expect';
import { columnsOf, drawTable, expectColumns, KEY_TYPES, numbers, OTHER_TYPES, pickRows, range } from './arrow-data';

const ALL_TYPES = { ...KEY_TYPES, ...OTHER_TYPES };
const draw = (types, lengths: number[]) => drawTable(types, lengths, { random: new Random(lengths.length) });
const only = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, ALL_TYPES[name]]));

const LAYOUTS: [string, () => Table][] = [
  ['slices and empty batches', () => draw(ALL_TYPES, [0, 9, 1, 0, 8, 3])],
  ['the padded buffers of IPC', () => tableFromIPC(tableToIPC(sortRows(draw(ALL_TYPES, [6, 11]), 'id')))],
  ['no rows', () => draw(ALL_TYPES, [0, 0])],
];

function compare(one, other): number {
  if (one === null || other === null) return Number(one === null) - Number(other === null);
  if (typeof one === 'string') return Buffer.compare(Buffer.from(one), Buffer.from(other));
  if (Number.isNaN(one) || Number.isNaN(other)) return Number(Number.isNaN(one)) - Number(Number.isNaN(other));
  return Number(one > other) - Number(one < other);
}

const computing = (op: string, names: string[], prefix = '') =>
  Object.fromEntries(names.map((column) => [prefix + column, { op, column }])) as never;

describe.each(LAYOUTS)('a table with %s', (_, make) => {
  let table: Table, columns: Record<string, unknown[]>, rows: number[], names: string[];
  beforeAll(() => {
    table = make();
    columns = columnsOf(table);
    [rows, names] = [range(table.numRows), Object.keys(columns)];
  });

  test('takeRows moves every type, and keeps it', () => {
    const chosen = [...rows, ...rows].map((row) => (row * row) % rows.length);
    const result = takeRows(table, chosen);
    expectColumns(result, pickRows(columns, chosen));
    expect(String(result.schema)).toBe(String(table.schema));
  });

  test('so does the promise of sortRows', async () => {
    expectColumns(
      await promises.sortRows(table, { column: 'id', descending: true }),
      pickRows(columns, rows.toReversed()),
    );
  });

  test('a left join gives nulls of every type', () => {
    const ids = [4, 99, 2, -1, 4, 13];
    const left = new Table([ids.slice(0, 2), ids.slice(2)].map((part) => new RecordBatch({ id: numbers(part) })));
    const matched = pickRows(
      columns,
      ids.map((id) => columns.id.indexOf(id)),
    );
    expectColumns(join(left, table, { on: 'id', how: 'left' }), { ...matched, id: ids });
  });

  test('withWindows keeps every type, and lags it', () => {
    const lagged = Object.entries(
      pickRows(
        columns,
        rows.map((row) => row - 1),
      ),
    ).map(([name, values]) => [`last ${name}`, values]);
    expectColumns(withWindows(table, { orderBy: [], columns: computing('lag', names, 'last ') }), {
      ...columns,
      ...Object.fromEntries(lagged),
    });
  });

  test('list collects every type', () => {
    const lists = names.map((name) => {
      const present = columns[name].filter((value) => value !== null);
      return [name, [present.length > 0 ? present : null]];
    });
    expectColumns(aggregate(table, { columns: computing('list', names) }), Object.fromEntries(lists));
  });

  test('every type of key orders and matches rows', () => {
    for (const name of Object.keys(KEY_TYPES)) {
      const values = columns[name];
      const order = rows.toSorted((one, other) => compare(values[one], values[other]));
      expect({ [name]: [...orderRows(table, name)] }).toEqual({ [name]: order });

      const keys = table.select(['id', name]);
      const matches = (row: number) =>
        values[row] !== null && values.slice(0, 3).some((value) => compare(value, values[row]) === 0);
      const { id } = columnsOf(join(keys, keys.slice(0, 3), { on: name, how: 'semi' }));
      expect({ [name]: id }).toEqual({ [name]: rows.filter(matches).map((row) => columns.id[row]) });
    }
  });

  test('no other type is a key', () => {
    for (const name of Object.keys(OTHER_TYPES)) expectRefused(() => sortRows(table, name), name, 'cannot be a key');
  });
});

test('a table may have more batches than one call takes', () => {
  const table = draw(only('Utf8View dictionary'), Array(1030).fill(1));
  const columns = columnsOf(table);
  for (const name of ['Utf8View', 'dictionary']) {
    const order = range(1030).sort((one, other) => compare(columns[name][one], columns[name][other]));
    expect(columnsOf(sortRows(table, name))).toEqual(pickRows(columns, order));
  }
  const numbered = withWindows(table, { orderBy: [], columns: { number: { op: 'rowNumber' } } });
  expect(columnsOf(numbered)).toEqual({ ...columns, number: range(1030).map((row) => row + 1) });
});
