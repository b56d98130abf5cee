// Polars is absent when this is compiled, so the little that is used of its types is declared here.

import type { AnyArray } from '../../src/selftest/arrays';

interface Series {
  sort(): Series;
  argSort(): Series;
  toTypedArray(): AnyArray;
}

interface Expression {
  lst: { sort(): Expression; eval(expression: Expression): Expression };
  alias(name: string): Expression;
  cumSum(): Expression;
  explode(): Expression;
  ltEq(bound: number): Expression;
  median(): Expression;
  mul(factor: number): Expression;
  over(...columns: string[]): Expression;
  quantile(level: number, method: string): Expression;
  rank(ties: string, descending: boolean): Expression;
  sort(): Expression;
  sum(): Expression;
}

export interface Query {
  filter(condition: Expression): Query;
  groupBy(columns: string | string[], keepsOrder: boolean): { agg(...expressions: Expression[]): Query };
  join(right: Query, options: object): Query;
  joinAsof(right: Query, options: object): Query;
  select(...expressions: Expression[]): Query;
  sort(keys: (string | Expression)[]): Query;
  unique(): Query;
  withColumns(expression: Expression): Query;
  collectSync(options?: { engine: string }): Frame;
}

export interface Frame {
  lazy(): Query;
  sort(column: string): Frame;
  getColumn(name: string): Series;
  rechunk(): Frame;
  writeIPCStream(): Buffer;
}

export interface Polars {
  version: string;
  Series(name: string, elements: AnyArray): Series;
  DataFrame(columns: Series[]): Frame;
  readIPCStream(stream: Buffer): Frame;
  col(name: string): Expression;
  element(): Expression;
  len(): Expression;
}
