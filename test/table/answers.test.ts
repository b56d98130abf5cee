// Every function against DuckDB, on small tables of awkward values.

import * as arrow from 'apache-arrow';
import type { Random } from '../../dist/src/selftest/inputs';
import { aggregateCase, distinctCase, factorizeCase, joinCase, sortCase, topCase, windowsCase } from './oracle/cases';
import { property } from './oracle/compare';
import { describeWithDuckdb, query, stably } from './oracle/duckdb';
import { bitmapOf, isFloat, type Kind, KINDS, kindsNamed, NUMBERS, oneOf, scaleOf, toData } from './oracle/kinds';
import {
  type Column,
  drawColumn,
  drawColumns,
  drawForm,
  drawLength,
  drawOrderBy,
  type Model,
  pickRows,
  tabulate,
  toArrow,
  toRecord,
} from './oracle/tables';

const WIDE = kindsNamed('i64', 'u64', 'f64', 'decimal128', 'nanoseconds');
const TEXT = KINDS.filter(({ meaning }) => meaning === 'text');

/** Has columns to group by and to order by, and the column `v` of one of `kinds`. */
function drawTable(random: Random, kinds = KINDS) {
  const length = drawLength(random);
  const keyKinds = oneOf([KINDS, KINDS, WIDE], random);
  const groups = drawColumns('g', oneOf([0, 1, 1, 2], random), length, random, keyKinds);
  const keys = drawColumns('k', random.between(1, 3), length, random, keyKinds);
  const model: Model = { ...groups, ...keys, v: drawColumn(length, random, kinds) };
  return {
    model,
    table: drawForm(model, random),
    length,
    groupBy: Object.keys(groups),
    orderBy: drawOrderBy(Object.keys(keys), random),
  };
}

const ofV = (...ops: string[]) => Object.fromEntries(ops.map((op) => [op, { op, column: 'v' }]));

/** The kinds whose values DuckDB compares with those of `kind` as we do, and which have a unit in common that fits. */
function partnersOf(kind: Kind): Kind[] {
  const isWideDecimal = (each: Kind): boolean => each.name === 'decimal128';
  const isLong = (each: Kind): boolean => each.name.endsWith('i64') || each.name === 'u64';
  const clash = (one: Kind, other: Kind): boolean =>
    isWideDecimal(one) || (scaleOf(one) > 0 && (isLong(other) || isFloat(other)));
  return KINDS.filter(
    (other) => other === kind || (other.meaning === kind.meaning && !clash(kind, other) && !clash(other, kind)),
  );
}

/** Keys for both sides, often of different types. */
function drawKeys(lengths: number[], random: Random, kinds: Kind[]): Column[] {
  const left = drawColumn(lengths[0], random, kinds);
  const partners = partnersOf(left.kind).filter((kind) => kinds.includes(kind));
  const right = drawColumn(lengths[1], random, random.unit() < 0.5 ? [left.kind] : partners);
  if (right.kind === left.kind && lengths[0] > 0)
    right.values = right.values.map((value) => (random.unit() < 0.6 ? oneOf(left.values, random) : value));
  return [left, right];
}

function drawJoin(random: Random, kinds: Kind[], hasAsOf: boolean) {
  const lengths = [drawLength(random), Math.min(drawLength(random), 33)];
  const models: Model[] = lengths.map((length) => ({
    v: drawColumn(length, random),
    row: { kind: kindsNamed('u32')[0], values: tabulate(length, BigInt) },
  }));
  const on = tabulate(oneOf(hasAsOf ? [0, 1, 1, 2] : [1, 1, 2, 3], random), (index) => `k${index}`);
  const rightOn = oneOf([undefined, on.map((name) => `other_${name}`)], random);
  on.forEach(
    (name, index) => ([models[0][name], models[1][rightOn?.[index] ?? name]] = drawKeys(lengths, random, kinds)),
  );
  if (hasAsOf) [models[0].moment, models[1].moment] = drawKeys(lengths, random, kinds);
  const options = {
    on,
    rightOn,
    asOf: hasAsOf ? 'moment' : undefined,
    how: oneOf([undefined, 'inner', 'left', 'left', 'semi', 'anti'], random),
    suffix: oneOf([undefined, '_2'], random),
  };
  return joinCase(
    models,
    models.map((model) => drawForm(model, random)),
    options,
  );
}

describeWithDuckdb('as in DuckDB', () => {
  property('sortRows', 40, (random) => {
    const { model, table, groupBy, orderBy } = drawTable(random);
    return sortCase(model, table, [...groupBy, ...orderBy]);
  });

  property('orderRows', 10, async (random) => {
    const { model, table, orderBy } = drawTable(random);
    const expected = await query({ t: model }, `SELECT id FROM t ${stably(orderBy)}`);
    return {
      name: 'orderRows',
      tables: [table],
      expected,
      call: async (form, options) => ({ id: await form.orderRows(table, orderBy, options) }),
    };
  });

  property('a collator', 30, async (random) => {
    const length = drawLength(random);
    const model = { text: drawColumn(length, random, TEXT), v: drawColumn(length, random) };
    const collator = new Intl.Collator('en', {
      numeric: random.unit() < 0.5,
      sensitivity: oneOf(['base', 'variant'] as const, random),
    });
    // DuckDB has no such collations, so it orders by the number of strings that the collator puts first.
    const strings = [...new Set(model.text.values)].filter((each) => each !== null) as string[];
    const values = model.text.values.map((each) =>
      each === null ? null : BigInt(strings.filter((other) => collator.compare(other, each as string) < 0).length),
    );
    const [{ descending, nulls }, next] = [
      { descending: random.unit() < 0.5, nulls: oneOf(['first', 'last'], random) },
      drawOrderBy(['v'], random),
    ];
    const key = { column: 'text', descending, nulls };
    const { id } = await query(
      { t: { ...model, text: { kind: kindsNamed('u32')[0], values } } },
      `SELECT id FROM t ${stably([key, ...next])}`,
    );
    return {
      name: 'sortRows',
      tables: [drawForm(model, random)],
      args: [[{ ...key, collator }, ...next]],
      expected: pickRows(model, id),
    };
  });

  property('takeRows', 10, async (random) => {
    const { model, table, length } = drawTable(random);
    const values = tabulate(length && drawLength(random), () => BigInt(random.between(0, length - 1)));
    const wanted = { place: { kind: kindsNamed('u32')[0], values } };
    const { id } = await query(
      { t: model, wanted },
      'SELECT t.id FROM wanted JOIN t ON t.id = place ORDER BY wanted.id',
    );
    const indices = oneOf([values.map(Number), Uint32Array.from(values, Number), BigInt64Array.from(values)], random);
    return { name: 'takeRows', tables: [table], args: [indices], expected: pickRows(model, id) };
  });

  property('topRows', 30, (random) => {
    const { model, table, ...options } = drawTable(random);
    return topCase(model, table, oneOf([0, 1, 1, 2, 3, 40, Number.MAX_SAFE_INTEGER], random), options);
  });

  property('distinctRows', 20, (random) => {
    const { model, table, groupBy } = drawTable(random);
    return distinctCase(model, table, oneOf([undefined, [...groupBy, 'v']], random));
  });

  property('the aggregates of any type', 40, (random) => {
    const { model, table, groupBy, orderBy } = drawTable(random);
    const columns = {
      rows: { op: 'count' },
      ...ofV('count', 'countDistinct', 'min', 'max', 'first', 'last', 'list'),
      ordered: { op: 'list', column: 'v', orderBy },
    };
    return aggregateCase(model, table, { groupBy, columns });
  });

  property('sum and mean', 50, (random) => {
    const { model, table, groupBy } = drawTable(random, oneOf([NUMBERS, kindsNamed('i64', 'u64')], random));
    return aggregateCase(model, table, {
      groupBy,
      columns: oneOf([ofV('sum'), ofV('mean'), ofV('mean', 'sum')], random),
    });
  });

  property('stddev, median and quantile', 50, (random) => {
    const { model, table, groupBy } = drawTable(random, oneOf([NUMBERS, NUMBERS.filter(isFloat)], random));
    const levels = [0, 1, random.between(1, 63) / 64].map((level, index) => [
      `q${index}`,
      { op: 'quantile', column: 'v', level },
    ]);
    return aggregateCase(model, table, {
      groupBy,
      columns: { ...ofV('stddev', 'median'), ...Object.fromEntries(levels) },
    });
  });

  property('the windows of any type', 40, (random) => {
    const { model, table, groupBy, orderBy } = drawTable(random);
    const offsets = [undefined, 0, 1, 2, 7, -1, -3, 2 ** 40];
    const columns = {
      ...Object.fromEntries(['rowNumber', 'rank', 'denseRank'].map((op) => [op, { op }])),
      ...ofV('runningMin', 'runningMax'),
      ...Object.fromEntries(['lag', 'lead'].map((op) => [op, { op, column: 'v', offset: oneOf(offsets, random) }])),
    };
    return windowsCase(model, table, { groupBy, orderBy: random.unit() < 0.1 ? [] : orderBy, columns });
  });

  property('runningSum', 30, (random) => {
    const { model, table, groupBy, orderBy } = drawTable(
      random,
      oneOf([NUMBERS, NUMBERS, kindsNamed('i64', 'u64')], random),
    );
    return windowsCase(model, table, { groupBy, orderBy, columns: ofV('runningSum') });
  });

  property('join', 50, (random) => drawJoin(random, KINDS, false));
  property('join on signed and unsigned keys', 30, (random) =>
    drawJoin(random, kindsNamed('i8', 'i64', 'u64'), random.unit() < 0.4),
  );
  property('join with asOf', 40, (random) => drawJoin(random, KINDS, true));

  property('factorize', 30, (random) => {
    const model = { v: drawColumn(drawLength(random), random) };
    return factorizeCase(model, random.unit() < 0.5 ? toRecord(model) : { v: toArrow(model, 5).getChild('v') });
  });

  property('sortLists', 30, async (random) => {
    const lengths = tabulate(Math.min(drawLength(random), 12), () => oneOf([null, 0, 1, 2, 5, 40], random));
    const owners = lengths.flatMap((length, list) => tabulate(length ?? 0, () => BigInt(list)));
    const v = drawColumn(owners.length, random);
    const offsets = lengths.reduce((ends, length) => [...ends, ends.at(-1) + (length ?? 0)], [0]);
    const type = new arrow.List(new arrow.Field('item', v.kind.type, true));
    const data = arrow.makeData({
      type,
      length: lengths.length,
      valueOffsets: Int32Array.from(offsets),
      nullBitmap: bitmapOf(lengths),
      child: toData(v.kind, v.values),
    });
    const options = {
      descending: oneOf([undefined, false, true], random),
      nulls: oneOf([undefined, 'first', 'last'], random),
    };
    const model = { list: { kind: kindsNamed('u32')[0], values: owners }, v };
    const { id } = await query({ t: model }, `SELECT id FROM t ${stably(['list', { column: 'v', ...options }])}`);
    const items = pickRows(model, id).v;
    const lists = new arrow.Vector([data]);
    return {
      name: 'sortLists',
      tables: [{ lists }],
      options,
      call: async (form, all) => ({ lists: await form.sortLists(lists, all) }),
      expected: {
        lists: lengths.map((length, list) => (length === null ? null : items.slice(offsets[list], offsets[list + 1]))),
      },
    };
  });
});
