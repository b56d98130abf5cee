// The jobs, as this package does them: from Arrow tables to an Arrow table. The peers' ways are in bench/peers.

import type { Table } from 'apache-arrow';
import type { Device } from '../../src/index';
import { aggregate, distinctRows, join, sortRows, topRows, withWindows } from '../../src/table/index';
import type { Dataset, TableName } from './datasets';

export type Tables = Readonly<Record<TableName, Table>>;

export interface TableJob {
  title: string;
  /** Whether its keys are chosen to be hard on us. */
  isHard?: boolean;
  /** Its tables, each with the columns whose values it compares or computes with. */
  reads: Partial<Record<TableName, readonly string[]>>;
  /** The columns in which all right answers agree, where ties leave the others free. Default: all. */
  determined?: readonly string[];
  /** The columns whose order counts. Default: none. */
  ordered?: readonly string[];
  run(tables: Tables, device?: Device): unknown;
}

const BY_DELAY = { column: 'delay', descending: true } as const;
const FLIGHT = ['date', 'day', 'delay', 'distance', 'origin', 'destination'];

const ALL = {
  routes: {
    title: 'Median and p95 of delay for each route',
    reads: { flights: ['origin', 'destination', 'delay'] },
    run: ({ flights }, device) =>
      aggregate(flights, {
        groupBy: ['origin', 'destination'],
        columns: { median: { op: 'median', column: 'delay' }, p95: { op: 'quantile', column: 'delay', level: 0.95 } },
        device,
      }),
  },
  worst: {
    title: 'Worst three for each airport and day',
    reads: { flights: ['origin', 'day', 'delay'] },
    determined: ['origin', 'day', 'delay'],
    run: ({ flights }, device) => topRows(flights, 3, { groupBy: ['origin', 'day'], orderBy: BY_DELAY, device }),
  },
  running: {
    title: 'Running distance for each airport',
    reads: { flights: ['origin', 'date', 'distance'] },
    determined: ['origin', 'date', 'distance', 'flown'],
    run: ({ flights }, device) =>
      withWindows(flights, {
        groupBy: 'origin',
        orderBy: ['date', 'distance'],
        columns: { flown: { op: 'runningSum', column: 'distance' } },
        device,
      }),
  },
  sort: {
    title: 'Sort by three columns',
    reads: { flights: ['origin', 'destination', 'delay'] },
    ordered: ['origin', 'destination', 'delay'],
    run: ({ flights }, device) => sortRows(flights, ['origin', 'destination', BY_DELAY], { device }),
  },
  distinct: {
    title: 'Distinct rows',
    reads: { flights: FLIGHT },
    run: ({ flights }, device) => distinctRows(flights, { device }),
  },
  join: {
    title: 'Join with airports',
    reads: { flights: ['origin'], airports: ['iata'] },
    run: ({ flights, airports }, device) => join(flights, airports, { on: 'origin', rightOn: 'iata', device }),
  },
  // Each flight gets the last that had set out for its origin by then.
  'as-of': {
    title: 'As-of join',
    reads: { flights: ['origin', 'destination', 'date'] },
    determined: [...FLIGHT, 'date_right'],
    run({ flights }, device) {
      const inbound = flights.select(['destination', 'date', 'delay']);
      return join(flights, inbound, { on: 'origin', rightOn: 'destination', asOf: 'date', how: 'left', device });
    },
  },
  'long-keys': {
    title: 'A million distinct long strings as keys',
    isHard: true,
    reads: { visits: ['url', 'bytes'] },
    run: ({ visits }, device) =>
      aggregate(visits, { groupBy: 'url', columns: { total: { op: 'sum', column: 'bytes' } }, device }),
  },
  'many-groups': {
    title: 'Nearly as many groups as rows',
    isHard: true,
    reads: { flights: ['origin', 'destination', 'date', 'delay'] },
    run: ({ flights }, device) =>
      aggregate(flights, {
        groupBy: ['origin', 'destination', 'date'],
        columns: { flights: { op: 'count' }, total: { op: 'sum', column: 'delay' } },
        device,
      }),
  },
  'skewed-join': {
    title: 'A skewed join',
    isHard: true,
    reads: { orders: ['product'], offers: ['product'] },
    run: ({ orders, offers }, device) => join(orders, offers, { on: 'product', device }),
  },
} satisfies Record<string, TableJob>;

export type JobName = keyof typeof ALL;
export const JOBS: Readonly<Record<JobName, TableJob>> = ALL;
export const JOB_NAMES = Object.keys(JOBS) as JobName[];

export const tableNamesOf = (job: JobName): TableName[] => Object.keys(JOBS[job].reads) as TableName[];

export const tablesOf = (datasets: readonly Pick<Dataset, 'name' | 'table'>[]): Tables =>
  Object.fromEntries(datasets.map(({ name, table }) => [name, table])) as Tables;
