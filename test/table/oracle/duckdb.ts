// DuckDB, from where the benchmark finds it.

import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Absence, findPackage } from '../../../dist/bench/peers/peer';
import { describeUnless } from '../../support/tools';
import { type Kind, scaleOf, type Value } from './kinds';
import { lengthOf, type Model, type Values } from './tables';

let instance;
let connection;

export function describeWithDuckdb(title: string, tests: () => void): void {
  let folder: string;
  let remedy: string | false = false;
  try {
    folder = findPackage('@duckdb/node-api', '1.5.6-r.1');
  } catch (error) {
    if (!(error instanceof Absence)) throw error;
    remedy = `DuckDB is missing. Install it with: ${error.install}`;
  }
  describeUnless(remedy, title, () => {
    beforeAll(async () => {
      const { DuckDBInstance } = createRequire(join(folder, 'package.json'))('@duckdb/node-api');
      instance = await DuckDBInstance.create(':memory:', { threads: '1', autoinstall_known_extensions: 'false' });
      connection = await instance.connect();
    });
    afterAll(() => {
      connection.closeSync();
      instance.closeSync();
    });
    tests();
  });
}

function textOf(kind: Kind, value: Value): string {
  if (value === null) return '?';
  if (typeof value === 'string') return Buffer.from(value).toString('hex');
  if (Object.is(value, -0)) return '-0.0';
  const scale = scaleOf(kind);
  if (scale === 0) return String(value);
  const digits = String(value)
    .replace('-', '')
    .padStart(scale + 1, '0');
  return `${(value as bigint) < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** The table, with the number of each row as `id`. A column travels as one string, which is quick at any length. */
function selectionOf(model: Model): string {
  const columns = Object.entries(model).map(([name, { kind, values }]) => {
    const text = `nullif(unnest(string_split('${values.map((value) => textOf(kind, value)).join()}', ',')), '?')`;
    return {
      text: `${text} AS ${name}`,
      value: `${kind.sql === 'VARCHAR' ? `decode(unhex(${name}))` : `${name}::${kind.sql}`} AS ${name}`,
    };
  });
  const length = lengthOf(model);
  const texts = `SELECT unnest(range(${length})) AS id, ${columns.map(({ text }) => text).join()}`;
  return `SELECT id, ${columns.map(({ value }) => value).join()} FROM (${texts}) WHERE ${length > 0}`;
}

function fromDuckdb(value, isFloat: boolean): Value {
  if (typeof value === 'number') return isFloat ? value : BigInt(value);
  if (typeof value !== 'object' || value === null) return value;
  return value.items?.map((item) => fromDuckdb(item, isFloat)) ?? value.value;
}

export async function query(tables: Record<string, Model>, sql: string): Promise<Values> {
  for (const [name, model] of Object.entries(tables))
    await connection.run(`CREATE OR REPLACE TABLE ${name} AS ${selectionOf(model)}`);
  const result = await connection.runAndReadAll(sql);
  const columns = result.getColumns();
  return Object.fromEntries(
    result.columnNames().map((name, index) => {
      const isFloat = String(result.columnType(index)).startsWith('DOUBLE');
      return [name, (columns[index] ?? []).map((value) => fromDuckdb(value, isFloat))];
    }),
  );
}

/** The terms of an ORDER BY. */
export const termsOf = (orderBy): string[] =>
  orderBy.map((key) => `${key.column ?? key} ${key.descending ? 'DESC' : 'ASC'} NULLS ${key.nulls ?? 'last'}`);

/** Ties keep the table's order. */
export const stably = (orderBy): string => `ORDER BY ${[...termsOf(orderBy), 'id'].join()}`;

export const clause = (keyword: string, terms: string[]): string =>
  terms.length > 0 ? `${keyword} ${terms.join()}` : '';
