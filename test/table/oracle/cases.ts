// Each function's call, with the SQL that must give the same. `table` is `model` in one of its forms.

import type { Case } from './compare';
import { clause, query, stably, termsOf } from './duckdb';
import { isFloat, scaleOf, type Value } from './kinds';
import { type Column, mapValues, type Model, pickRows, type Values } from './tables';

export async function sortCase(model: Model, table, orderBy): Promise<Case> {
  const { id } = await query({ t: model }, `SELECT id FROM t ${stably(orderBy)}`);
  return { name: 'sortRows', tables: [table], args: [orderBy], expected: pickRows(model, id) };
}

export async function topCase(model: Model, table, k: number, { groupBy, orderBy }): Promise<Case> {
  const place = `row_number() OVER (${clause('PARTITION BY', groupBy)} ${stably(orderBy)})`;
  const { id } = await query(
    { t: model },
    `SELECT id FROM (SELECT *, ${place} AS place FROM t) WHERE place <= ${k} ${stably([...groupBy, ...orderBy])}`,
  );
  return { name: 'topRows', tables: [table], args: [k], options: { groupBy, orderBy }, expected: pickRows(model, id) };
}

export async function distinctCase(model: Model, table, on?: string[]): Promise<Case> {
  const { id } = await query(
    { t: model },
    `SELECT min(id) AS id FROM t GROUP BY ${(on ?? Object.keys(model)).join()} ORDER BY 1`,
  );
  return { name: 'distinctRows', tables: [table], options: { on }, expected: pickRows(model, id) };
}

const summand = (model: Model, column: string): string =>
  model[column].kind.meaning === 'boolean' ? `${column}::INTEGER` : column;

/** Rounding errors go with the greatest term, which may cancel out. */
function toleranceOf({ kind, values }: Column): number {
  const greatest = values.reduce<number>(
    (most, value) => (Number.isFinite(Number(value)) ? Math.max(most, Math.abs(Number(value))) : most),
    0,
  );
  return 1e-12 * (greatest / 10 ** scaleOf(kind)) + 1e-150;
}

const ROUNDED = ['sum', 'runningSum', 'mean', 'stddev', 'median', 'quantile'];

/** What aggregates and windows share. DuckDB's sums of integers have 128 bits, and so show an overflow of 64. */
function judged(
  model: Model,
  columns,
  expected: Values,
): Pick<Case, 'expected' | 'tolerances' | 'refusal' | 'needsFloat64'> {
  const rounded = Object.entries<{ op: string; column: string }>(columns).filter(([, { op }]) => ROUNDED.includes(op));
  const overflows = (value: Value): boolean => typeof value === 'bigint' && BigInt.asIntN(64, value) !== value;
  const overflow = rounded.find(
    ([name, { column }]) => scaleOf(model[column].kind) === 0 && expected[name].some(overflows),
  );
  return {
    expected,
    tolerances: mapValues(columns, ({ op, column }) => (ROUNDED.includes(op) ? toleranceOf(model[column]) : 0)),
    refusal: overflow && `the column '${overflow[1].column}' has a sum that overflows 64 bits.`,
    needsFloat64: rounded.some(([, { op, column }]) => isFloat(model[column].kind) || !/sum|mean/i.test(op)),
  };
}

function aggregateSql(model: Model, { op, column, level = 0.5, orderBy = [] }): string {
  const present = `FILTER (${column} IS NOT NULL)`;
  switch (op) {
    case 'count':
      return `count(${column ?? '*'})`;
    case 'countDistinct':
      return `count(DISTINCT ${column})`;
    case 'sum':
    case 'mean':
      return `${op}(${summand(model, column)})`;
    case 'stddev': {
      // DuckDB throws where the result is NaN.
      const finite = `isfinite(${column}::DOUBLE)`;
      return `CASE WHEN count(${column}) > 1 AND NOT bool_and(${finite}) THEN 'NaN'::DOUBLE ELSE stddev_samp(${column}::DOUBLE) FILTER (${finite}) END`;
    }
    case 'median':
    case 'quantile':
      return `quantile_cont(${column}::DOUBLE, ${level}::DOUBLE)`;
    case 'first':
    case 'last':
    case 'list':
      return `${op}(${column} ${stably(orderBy)}) ${present}`;
    default:
      return `${op}(${column})`;
  }
}

export async function aggregateCase(model: Model, table, { groupBy, columns }): Promise<Case> {
  const selected = Object.entries(columns).map(([name, each]) => `${aggregateSql(model, each as never)} AS "${name}"`);
  const sql = `SELECT ${['min(id) AS id', ...selected].join()} FROM t ${clause('GROUP BY', groupBy)} ${clause('ORDER BY', termsOf(groupBy))}`;
  const { id, ...computed } = await query({ t: model }, sql);
  const keys = pickRows(Object.fromEntries(groupBy.map((name) => [name, model[name]])), id);
  return {
    name: 'aggregate',
    tables: [table],
    options: { groupBy, columns },
    ...judged(model, columns, { ...keys, ...computed }),
  };
}

function windowSql(model: Model, { op, column, offset = 1 }): string {
  return {
    rowNumber: () => 'row_number() OVER stable',
    rank: () => 'rank() OVER tied',
    denseRank: () => 'dense_rank() OVER tied',
    runningSum: () => `sum(${summand(model, column)}) OVER stable`,
    runningMin: () => `min(${column}) OVER stable`,
    runningMax: () => `max(${column}) OVER stable`,
    lag: () => `lag(${column}, ${offset}) OVER stable`,
    lead: () => `lead(${column}, ${offset}) OVER stable`,
  }[op]();
}

export async function windowsCase(model: Model, table, { groupBy, orderBy, columns }): Promise<Case> {
  const selected = Object.entries(columns).map(([name, each]) => `${windowSql(model, each as never)} AS "${name}"`);
  const partition = clause('PARTITION BY', groupBy);
  const windows = `tied AS (${partition} ${clause('ORDER BY', termsOf(orderBy))}), stable AS (${partition} ${stably(orderBy)})`;
  const computed = await query({ t: model }, `SELECT ${selected.join()} FROM t WINDOW ${windows} ORDER BY id`);
  const expected = { ...mapValues(model, ({ values }) => values), ...computed };
  return {
    name: 'withWindows',
    tables: [table],
    options: { groupBy, orderBy, columns },
    ...judged(model, columns, expected),
  };
}

export async function joinCase([left, right]: Model[], tables, options): Promise<Case> {
  const { on = [], rightOn = on, asOf, how = 'inner', suffix = '_right' } = options;
  const conditions = on.map((name, index) => `l.${name} = r.${rightOn[index]}`);
  if (asOf) conditions.push(`l.${asOf} >= r.${asOf}`);
  // ASOF JOIN leaves open which of several equal rows it takes, so the last match is picked here.
  const last = asOf ? `QUALIFY row_number() OVER (PARTITION BY l.id ORDER BY r.${asOf} DESC, r.id DESC) = 1` : '';
  const pairs = `SELECT l.id AS one, r.id AS other FROM l LEFT JOIN r ON ${conditions.join(' AND ')} ${last}`;
  const hasRight = how === 'inner' || how === 'left';
  const kept = how === 'left' ? 'true' : `other IS ${how === 'anti' ? '' : 'NOT'} NULL`;
  const { one, other } = await query(
    { l: left, r: right },
    `SELECT DISTINCT one${hasRight ? ', other' : ''} FROM (${pairs}) WHERE ${kept} ORDER BY ALL`,
  );
  const added = Object.entries(hasRight ? pickRows(right, other) : {})
    .filter(([name]) => !rightOn.includes(name))
    .map(([name, values]) => [name in left ? name + suffix : name, values]);
  return { name: 'join', tables, options, expected: { ...pickRows(left, one), ...Object.fromEntries(added) } };
}

/** `record` has the one column `v`. */
export async function factorizeCase(model: Model, record): Promise<Case> {
  const { codes } = await query(
    { t: model },
    'SELECT dense_rank() OVER (ORDER BY v NULLS LAST) - 1 AS codes FROM t ORDER BY id',
  );
  const { dictionary } = await query({}, 'SELECT DISTINCT v AS dictionary FROM t WHERE v IS NOT NULL ORDER BY 1');
  const call = (form, options) => form.factorize(record.v, options);
  return { name: 'factorize', tables: [record], call, expected: { codes, dictionary }, tolerances: { dictionary: 0 } };
}
