// Gathers the families. Each suite becomes a flag of the command line, and each group of targets a value of --targets.

import type { Operation } from '../operation';
import type { Suite } from '../suite';
import type { TargetGroup } from '../target';
import * as cakeSort from './cake-sort';
import * as hash from './hash';
import * as histogram from './histogram';
import * as promises from './promises';
import * as quantiles from './quantiles';
import * as random from './random';
import * as runs from './runs';
import * as scan from './scan';
import * as scatter from './scatter';
import * as search from './search';
import * as select from './select';
import * as solve from './solve';
import * as sort from './sort';
import * as sparse from './sparse';
import * as tables from './tables';
import * as text from './text';

const FAMILIES = [
  sort,
  cakeSort,
  scan,
  select,
  random,
  hash,
  text,
  sparse,
  solve,
  search,
  quantiles,
  runs,
  histogram,
  scatter,
  promises,
  tables,
];

// The order in which version 0.1.0 runs and prints them. A later name needs no entry, and follows these.
const FIRST_SUITES = `segmented sort counting argsort segmented-argsort top-k scan-int scan-float reduce segmented-scan
  segmented-reduce compact multi-split list-rank random hash string-sort suffix-array transforms compress spmv spmm spgemm
  transpose coo-to-csr matrix-market tridiagonal triangular conjugate-gradient narrow patterns threading scale memory
  suffix-memory compressed-size launches start`;
const FIRST_GROUPS = `u32 f32 f64 pairs small-call memory streams segmented-scan segmented-reduce sort argsort counting
  top-k narrow patterns threads scale hash strings suffixes compress multi-split list-rank sparse-dense sparse-sparse
  sparse-parse solvers rivals-32 rivals-64 rivals-pairs classic dispatch launches start boost`;

function ordered<Item extends { name: string }>(first: string, items: readonly Item[]): Item[] {
  const names = [...first.split(/\s+/), ...items.map(({ name }) => name)];
  return items.toSorted((a, b) => names.indexOf(a.name) - names.indexOf(b.name));
}

export const OPERATIONS = new Map(FAMILIES.flatMap(({ operations }) => Object.entries(operations)));

export const SUITES: readonly Suite[] = ordered(
  FIRST_SUITES,
  FAMILIES.flatMap(({ suites }) => suites),
);

/** The groups on the CPU come before those on devices. */
export const TARGET_GROUPS: readonly TargetGroup[] = ordered(
  FIRST_GROUPS,
  FAMILIES.flatMap(({ targets }) => targets),
).sort((a, b) => a.on.localeCompare(b.on));

export function operationOf({ operation }: { operation: string }): Operation {
  const found = OPERATIONS.get(operation);
  if (!found) throw new Error(`No family of the benchmark has the operation ${operation}.`);
  return found;
}

export function suiteNamed(name: string): Suite {
  const found = SUITES.find((suite) => suite.name === name);
  if (!found) throw new Error(`No family of the benchmark has the suite ${name}.`);
  return found;
}
