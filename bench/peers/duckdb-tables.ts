// DuckDB's ways to do the jobs on tables. The data lies in its own tables, and a result is materialised in its memory.

import type * as Arrow from 'apache-arrow';
import { arrow } from '../../src/table/arrow';
import type { Dataset } from '../tables/datasets';
import { Digest, hashFloats, hashIntegers, hashViews, markNulls } from '../tables/digest';
import type { Engine } from '../tables/engine';
import { type JobName, JOBS } from '../tables/jobs';
import type { Api, Handle } from './duckdb-api';

const QUERIES: Record<JobName, string> = {
  routes: `SELECT origin, destination, levels[1] AS median, levels[2] AS p95
           FROM (SELECT origin, destination, quantile_cont(delay, [0.5, 0.95]) AS levels FROM flights GROUP BY ALL)`,
  // This is faster than QUALIFY row_number() <= 3.
  worst: 'FROM flights WHERE rowid IN (SELECT unnest(max_by(rowid, delay, 3)) FROM flights GROUP BY origin, day)',
  running: `SELECT *, sum(distance) OVER (PARTITION BY origin ORDER BY date, distance ROWS UNBOUNDED PRECEDING) AS flown
            FROM flights`,
  sort: 'FROM flights ORDER BY origin, destination, delay DESC',
  distinct: 'SELECT DISTINCT * FROM flights',
  join: 'SELECT * EXCLUDE iata FROM flights JOIN airports ON origin = iata',
  'as-of': `SELECT own.*, inbound.date AS date_right, inbound.delay AS delay_right
            FROM flights own ASOF LEFT JOIN flights inbound ON own.origin = inbound.destination AND own.date >= inbound.date`,
  'long-keys': 'SELECT url, sum(bytes) AS total FROM visits GROUP BY ALL',
  'many-groups': 'SELECT origin, destination, date, count(*) AS flights, sum(delay) AS total FROM flights GROUP BY ALL',
  'skewed-join': 'FROM orders JOIN offers USING (product)',
};

/** By the names of Arrow's types. */
const SQL_TYPES: Readonly<Record<string, string>> = {
  Int64: 'BIGINT',
  Float64: 'DOUBLE',
  Utf8: 'VARCHAR',
  'Date32<DAY>': 'DATE',
  'Timestamp<MICROSECOND>': 'TIMESTAMP',
};

const VIEW_BYTES = 16;
const MOST_INLINE_BYTES = 12;

/** Short strings go in as one array of views, because a call for each would take seconds. */
function fillText(api: Api, vector: Handle, { values, valueOffsets }: Arrow.Data, first: number, count: number): void {
  const [bytes, offsets] = [values as Uint8Array, (valueOffsets as Int32Array).subarray(first)];
  const views = new Uint8Array(VIEW_BYTES * count);
  const longRows: number[] = [];
  for (let row = 0; row < count; row++) {
    const [begin, end] = [offsets[row] as number, offsets[row + 1] as number];
    if (end - begin > MOST_INLINE_BYTES) {
      longRows.push(row);
    } else {
      views[VIEW_BYTES * row] = end - begin;
      for (let at = begin; at < end; at++) views[VIEW_BYTES * row + 4 + at - begin] = bytes[at] as number;
    }
  }
  api.copy_data_to_vector(vector, 0, views.buffer, 0, views.length);
  for (const row of longRows)
    api.vector_assign_string_element_len(vector, row, bytes.subarray(offsets[row], offsets[row + 1]));
}

/** The benchmark's tables have no nulls. */
async function loadTable(api: Api, connection: Handle, { name, table }: Dataset): Promise<void> {
  const columns = table.schema.fields.map((field) => `${field.name} ${SQL_TYPES[String(field.type)] ?? ''}`);
  await api.query(connection, `CREATE OR REPLACE TABLE ${name} (${columns.join(', ')})`);
  const appender = api.appender_create(connection, null, name);
  const types = columns.map((_, column) => api.appender_column_type(appender, column));
  for (const { data } of table.batches) {
    for (let first = 0; first < data.length; first += api.vector_size()) {
      const count = Math.min(api.vector_size(), data.length - first);
      const chunk = api.create_data_chunk(types);
      for (const [column, child] of data.children.entries()) {
        const vector = api.data_chunk_get_vector(chunk, column);
        if (arrow().DataType.isUtf8(child.type)) {
          fillText(api, vector, child, first, count);
        } else {
          const { buffer, byteOffset, byteLength } = (child.values as Int32Array).subarray(first, first + count);
          api.copy_data_to_vector(vector, 0, buffer, byteOffset, byteLength);
        }
      }
      api.data_chunk_set_size(chunk, count);
      api.append_data_chunk(appender, chunk);
    }
  }
  api.appender_close_sync(appender);
}

function hashValues(api: Api, vector: Handle, type: number, count: number): Int32Array {
  const { DATE, DOUBLE, HUGEINT, VARCHAR } = api.Type;
  const width = type === DATE ? 4 : type === HUGEINT || type === VARCHAR ? 16 : 8;
  const bytes = new Uint8Array(api.vector_get_data(vector, width * count));
  if (type !== VARCHAR) return type === DOUBLE ? hashFloats(bytes, count) : hashIntegers(bytes, width, count);
  return hashViews(bytes, count, (at, size) => api.get_data_from_pointer(bytes.buffer, at + 8, size));
}

async function digestOf(api: Api, result: Handle, job: JobName): Promise<string> {
  const names = Array.from({ length: api.column_count(result) }, (_, column) => api.column_name(result, column));
  const digest = new Digest(JOBS[job], names);
  for (;;) {
    const chunk = await api.fetch_chunk(result);
    const count = chunk ? api.data_chunk_get_size(chunk) : 0;
    if (!chunk || count === 0) return String(digest);
    digest.add(count, (column) => {
      const vector = api.data_chunk_get_vector(chunk, column);
      const hashes = hashValues(api, vector, api.column_type(result, column), count);
      return markNulls(hashes, api.vector_get_validity(vector, Math.ceil(count / 8)));
    });
  }
}

export async function duckdbEngine(api: Api, threads: number): Promise<Engine> {
  const connection = await api.connect(await api.open(':memory:'));
  // Without ORDER BY, it is then free to give the rows in any order.
  await api.query(connection, `SET threads = ${threads}; SET preserve_insertion_order = false`);
  return {
    name: 'DuckDB',
    place: { device: 'cpu', threads },
    load: (dataset) => loadTable(api, connection, dataset),
    async run(job) {
      const result = await api.query(connection, QUERIES[job]);
      return () => digestOf(api, result, job);
    },
  };
}
