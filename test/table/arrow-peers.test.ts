// Tables that pyarrow and Polars wrote, and results that Polars reads.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join as joinPath } from 'node:path';
import { type Table, tableFromIPC, tableToIPC } from 'apache-arrow';
import { aggregate, join, orderRows, sortRows, takeRows, withWindows } from 'cakesort/table';
import { findPackage } from '../../dist/bench/peers/peer';
import { Random } from '../../dist/src/selftest/inputs';
import { jsonFromNode } from '../support/child';
import { describeUnless } from '../support/tools';
import { columnsOf, drawTable, expectColumns, KEY_TYPES, OTHER_TYPES, pickRows, range } from './arrow-data';

function expectMoved(table: Table) {
  const [columns, rows] = [columnsOf(table), range(table.numRows)];
  expectColumns(takeRows(table, rows.toReversed()), pickRows(columns, rows.toReversed()));
  expectColumns(withWindows(table, { orderBy: [], columns: { number: { op: 'rowNumber' } } }), {
    ...columns,
    number: rows.map((row) => row + 1),
  });
}

describe('a stream from pyarrow', () => {
  const table = tableFromIPC(readFileSync(joinPath(__dirname, 'fixtures/pyarrow.arrows')));

  test('moves, with its metadata and extension types', () => {
    expectMoved(table);
    const { metadata, fields } = takeRows(table, [0]).schema;
    expect(metadata.get('writer')).toBe('pyarrow');
    expect(fields.find(({ name }) => name === 'uuid').metadata.get('ARROW:extension:name')).toBe('arrow.uuid');
  });

  test.each(['int', 'half', 'decimal32', 'decimal256', 'date', 'time', 'timestamp', 'duration', 'uuid'])(
    'is ordered by %s',
    (name) => {
      expect([...orderRows(table, name)]).toEqual([1, 6, 2, 5, 3, 4, 8, 0, 7]);
    },
  );

  test.each(['string', 'view', 'label'])('is ordered by %s', (name) => {
    expect([...orderRows(table, name)]).toEqual([2, 5, 1, 6, 8, 3, 4, 0, 7]);
  });
});

// With the flag, cakesort cannot load that copy, as with an older Node or a bundle.
test.each([[[]], [['--no-experimental-require-module']]])(
  'results are of the copy of apache-arrow that was imported, with the flags %j',
  (flags) => {
    const known = flags.filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
    const { rows, isExact } = jsonFromNode([...known, joinPath(__dirname, 'fixtures/imported.mjs')]);
    expect(rows).toEqual([
      { key: 'a', count: 2, mean: 2.5, all: [2, 3], note: 'first' },
      { key: 'b', count: 1, mean: 1, all: [1], note: null },
    ]);
    expect(isExact).toBe(known.length === 0 && 'require_module' in process.features);
  },
);

let folder: string;
let remedy: string | false = false;
try {
  folder = findPackage('nodejs-polars', 'latest');
} catch ({ message, install }) {
  remedy = `${message}. Install it with: ${install}`;
}

describeUnless(remedy, 'Polars', () => {
  // Those that Polars has too, in the same unit. It reads a null map as an empty one.
  const NAMES = `Int8 Int64 Uint16 Uint64 Float32 Float64 Bool DateDay TimeNanosecond TimestampMillisecond zoned
    DurationMicrosecond Utf8 LargeUtf8 Utf8View Binary BinaryView Null decimal128 fixedBinary dictionary dictionaryOfViews
    list largeList listOfViews listOfLists fixedList struct`.split(/\s+/);
  const types = Object.fromEntries(NAMES.map((name) => [name, KEY_TYPES[name] ?? OTHER_TYPES[name]]));
  const table = drawTable(types, [7, 0, 9, 12], { random: new Random(1), isTame: true });
  let polars;
  beforeAll(() => {
    polars = createRequire(__filename)(folder);
  });

  function throughPolars(result: Table, format: 'stream' | 'file') {
    const bytes = Buffer.from(tableToIPC(result, format));
    return tableFromIPC((format === 'file' ? polars.readIPC(bytes) : polars.readIPCStream(bytes)).writeIPC());
  }

  const each = (op: string, prefix: string) =>
    Object.fromEntries(NAMES.map((column) => [prefix + column, { op, column }])) as never;

  test.each<[string, () => Table]>([
    ['sortRows', () => sortRows(table, ['dictionary', 'Int8'])],
    ['takeRows of none', () => takeRows(table, [])],
    ['a left join', () => join(table, table.slice(3, 20), { on: 'id', how: 'left' })],
    ['withWindows', () => withWindows(table, { groupBy: 'Bool', orderBy: [], columns: each('lag', 'last ') })],
    ['aggregate', () => aggregate(table, { groupBy: 'Utf8View', columns: each('list', 'all ') })],
  ])('reads the result of %s', (_, call) => {
    const result = call();
    for (const format of ['stream', 'file'] as const)
      expect(columnsOf(throughPolars(result, format))).toEqual(columnsOf(result));
  });

  test('reads indices that were garbage under nulls', () => {
    const sorted = sortRows(drawTable({ label: KEY_TYPES.dictionary }, [30], { random: new Random(1) }), 'label');
    expect(columnsOf(throughPolars(sorted, 'file'))).toEqual(columnsOf(sorted));
  });

  test('writes tables that move, and sorts them alike', () => {
    const frame = polars.readIPC(Buffer.from(tableToIPC(sortRows(table, 'id'), 'file')));
    const parts = polars.concat([frame.slice(11, 17), frame.slice(0, 11)], { how: 'vertical', rechunk: false });
    for (const bytes of [frame.writeIPC(), parts.writeIPCStream()]) {
      const written = tableFromIPC(bytes);
      expectMoved(written);
      for (const name of ['Utf8', 'Float64', 'decimal128', 'zoned', 'dictionary']) {
        const expected = frame
          .sort({ by: [name, 'id'], nullsLast: true })
          .getColumn('id')
          .toArray();
        expect(columnsOf(sortRows(written, [name, 'id']).select(['id'])).id).toEqual(expected);
      }
    }
  });
});
