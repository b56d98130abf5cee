// DuckDB: `list_sort` on a table of lists, and ORDER BY. Only the query is timed, up to its materialised result.
// The data goes in and out by whole vectors through the C API, since the row-wise ways would take minutes.

import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { ElementType } from '../../src/runtime/types';
import { bytesOf } from '../../src/selftest/arrays';
import { Slot, type Task } from '../box';
import type { Box } from '../runner';
import type { Api, Handle } from './duckdb-api';
import { duckdbEngine } from './duckdb-tables';
import { findPackage, type Peer, threadCountsOf } from './peer';

const SQL_TYPES: Record<ElementType, string> = {
  i8: 'TINYINT',
  u8: 'UTINYINT',
  i16: 'SMALLINT',
  u16: 'USMALLINT',
  i32: 'INTEGER',
  u32: 'UINTEGER',
  i64: 'BIGINT',
  u64: 'UBIGINT',
  f32: 'FLOAT',
  f64: 'DOUBLE',
};

/** A list's entry is its offset and its length, 64 bits each. */
const ENTRY_WORDS = 4;
const DEFAULT_ROW_GROUP = 122_880;

function appendRows(api: Api, connection: Handle, { operation, keys, offsets }: Task): void {
  const fill = (vector: Handle, array: ArrayBufferView): void => {
    api.copy_data_to_vector(vector, 0, array.buffer, array.byteOffset, array.byteLength);
  };
  const appender = api.appender_create(connection, null, 'input');
  const rows = operation === 'sort' ? keys.length : offsets.length - 1;
  for (let first = 0; first < rows; first += api.vector_size()) {
    const count = Math.min(api.vector_size(), rows - first);
    const chunk = api.create_data_chunk([api.appender_column_type(appender, 0)]);
    const vector = api.data_chunk_get_vector(chunk, 0);
    if (operation === 'sort') {
      fill(vector, keys.subarray(first, first + count));
    } else {
      const at = (row: number): number => offsets[first + row] ?? 0;
      const entries = new Uint32Array(ENTRY_WORDS * count);
      for (let row = 0; row < count; row++) {
        entries[ENTRY_WORDS * row] = at(row) - at(0);
        entries[ENTRY_WORDS * row + 2] = at(row + 1) - at(row);
      }
      fill(vector, entries);
      api.list_vector_reserve(vector, at(count) - at(0));
      api.list_vector_set_size(vector, at(count) - at(0));
      fill(api.list_vector_get_child(vector), keys.subarray(at(0), at(count)));
    }
    api.data_chunk_set_size(chunk, count);
    api.append_data_chunk(appender, chunk);
  }
  api.appender_close_sync(appender);
}

/** Fills the task's keys. A materialised result has the elements of its lists in order and without gaps. */
async function fetchRows(api: Api, result: Handle, { operation, keys }: Task): Promise<void> {
  const bytes = bytesOf(keys).fill(0);
  for (let filled = 0; ;) {
    const chunk = await api.fetch_chunk(result);
    if (!chunk || api.data_chunk_get_size(chunk) === 0) return;
    const column = api.data_chunk_get_vector(chunk, 0);
    const [vector, count] =
      operation === 'sort'
        ? [column, api.data_chunk_get_size(chunk)]
        : [api.list_vector_get_child(column), api.list_vector_get_size(column)];
    if (count > 0) bytes.set(api.vector_get_data(vector, count * keys.BYTES_PER_ELEMENT), filled);
    filled += count * keys.BYTES_PER_ELEMENT;
  }
}

function boxOf(api: Api, connection: Handle, threads: number): Box {
  const written = new Slot<Task>();
  const result = new Slot<Handle>();
  return {
    name: 'DuckDB',
    place: { device: 'cpu', threads },
    transfers: true,
    supports: ({ values }) => !values,
    async write(task) {
      written.put(task);
      const isWhole = task.operation === 'sort';
      // Its threads share out row groups, and a table of long lists would fit in one.
      const vectors = Math.ceil((isWhole ? task.keys : task.offsets).length / (8 * threads * api.vector_size()));
      const rowGroup = Math.min(vectors * api.vector_size(), DEFAULT_ROW_GROUP);
      await api.query(
        connection,
        `SET threads = ${threads}; USE memory; DETACH DATABASE IF EXISTS batch;
         ATTACH ':memory:' AS batch (ROW_GROUP_SIZE ${rowGroup}); USE batch;
         CREATE TABLE input (x ${SQL_TYPES[task.type]}${isWhole ? '' : '[]'})`,
      );
      appendRows(api, connection, task);
    },
    async process() {
      const isWhole = written.get().operation === 'sort';
      const sql = isWhole ? 'SELECT x FROM input ORDER BY x' : 'SELECT list_sort(x) FROM input';
      result.put(await api.query(connection, sql));
    },
    async read() {
      const task = written.take();
      await fetchRows(api, result.take(), task);
      return task.keys;
    },
  };
}

export const duckdb: Peer = {
  name: 'duckdb',
  backends: ['cpu'],
  operations: ['segmentedSort', 'sort'],
  hasEngines: true,
  async load({ platforms }) {
    const folder = findPackage('@duckdb/node-api', '1.5.6-r.1');
    const api = createRequire(join(folder, 'package.json'))('@duckdb/node-bindings') as Api;
    const boxes = threadCountsOf(platforms).map(async (threads) =>
      boxOf(api, await api.connect(await api.open(':memory:')), threads),
    );
    const engines = threadCountsOf(platforms).map((threads) => duckdbEngine(api, threads));
    return { version: api.library_version(), boxes: await Promise.all(boxes), engines: await Promise.all(engines) };
  },
};
