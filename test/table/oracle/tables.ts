// Seeded tables, as plain values and in the forms that the functions take.

import * as arrow from 'apache-arrow';
import type { Random } from '../../../dist/src/selftest/inputs';
import { type Kind, KINDS, oneOf, toData, type Value, valuesIn } from './kinds';

export interface Column {
  kind: Kind;
  values: Value[];
}

export type Model = Record<string, Column>;
export type Values = Record<string, Value[]>;

export const tabulate = <Item>(length: number, itemAt: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => itemAt(index));
export const mapValues = (object: object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, each]) => [name, change(each, name)]));
export const lengthOf = (model: Model): number => Object.values(model)[0].values.length;

export const drawLength = (random: Random): number => oneOf([0, 1, 2, 9, 9, 33, 33, 70, 70, 150], random);

/** Few distinct values, so that there are ties, groups and matches. */
export function drawColumn(length: number, random: Random, kinds: Kind[] = KINDS): Column {
  const kind = oneOf(kinds, random);
  const awkwardShare = oneOf([0, 0.3, 1], random);
  const nullShare = oneOf([0, 0, 0, 0.1, 0.1, 0.3, 0.7, 1], random);
  const palette = tabulate(oneOf([1, 3, 3, 6, 6, 20], random), () =>
    random.unit() < awkwardShare ? oneOf(kind.awkward, random) : kind.ordinary(random),
  );
  return { kind, values: tabulate(length, () => (random.unit() < nullShare ? null : oneOf(palette, random))) };
}

/** The columns are named `${prefix}0`, `${prefix}1` and so on. */
export function drawColumns(prefix: string, count: number, length: number, random: Random, kinds?: Kind[]): Model {
  return Object.fromEntries(tabulate(count, (index) => [prefix + index, drawColumn(length, random, kinds)]));
}

/** In two batches, if `cut` is within it. */
export function toArrow(model: Model, cut = 0): arrow.Table {
  const length = lengthOf(model);
  const ranges =
    cut > 0 && cut < length
      ? [
          [0, cut],
          [cut, length],
        ]
      : [[0, length]];
  const schema = new arrow.Schema(
    Object.entries(model).map(([name, { kind }]) => new arrow.Field(name, kind.type, true)),
  );
  const batches = ranges.map(([begin, end]) => {
    const children = Object.values(model).map(({ kind, values }) => toData(kind, values.slice(begin, end)));
    return new arrow.RecordBatch(
      schema,
      arrow.makeData({ type: new arrow.Struct(schema.fields), length: end - begin, children }),
    );
  });
  return new arrow.Table(schema, batches);
}

export const toRecord = (model: Model) =>
  mapValues(model, ({ kind, values }) => kind.toArray?.(values) ?? new arrow.Vector([toData(kind, values)]));

export const drawForm = (model: Model, random: Random) =>
  random.unit() < 0.5 ? toRecord(model) : toArrow(model, random.between(0, 40));

export function valuesOfTable(table): Values {
  if (!(table instanceof arrow.Table)) return mapValues(table, valuesIn);
  return Object.fromEntries(table.schema.fields.map(({ name }, index) => [name, valuesIn(table.getChildAt(index))]));
}

/** A row that is null gives nulls. */
export const pickRows = (model: Model, rows: Value[]): Values =>
  mapValues(model, ({ values }) => rows.map((row) => (row === null ? null : values[Number(row)])));

export function drawOrderBy(names: string[], random: Random) {
  return names.map((column) =>
    random.unit() < 0.2
      ? column
      : {
          column,
          descending: oneOf([undefined, false, true, true], random),
          nulls: oneOf([undefined, 'first', 'last'], random),
        },
  );
}
