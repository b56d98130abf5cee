// Polars' ways to do the jobs on tables. The data lies in its own frames, each in one chunk, and a result is a frame.

import { arrow } from '../../src/table/arrow';
import type { TableName } from '../tables/datasets';
import { digestOfArrow } from '../tables/digest';
import type { Engine } from '../tables/engine';
import { type JobName, JOBS } from '../tables/jobs';
import type { Frame, Polars, Query } from './polars-api';

type Frames = Record<TableName, Frame>;

const ANY_ORDER = false;

function queriesOf(polars: Polars): Record<JobName, (frames: Frames) => Query> {
  const col = (name: string) => polars.col(name);
  return {
    routes: ({ flights }) =>
      flights
        .lazy()
        .groupBy(['origin', 'destination'], ANY_ORDER)
        .agg(col('delay').median().alias('median'), col('delay').quantile(0.95, 'linear').alias('p95')),
    worst: ({ flights }) => flights.lazy().filter(col('delay').rank('ordinal', true).over('origin', 'day').ltEq(3)),
    running: ({ flights }) =>
      flights.lazy().sort(['date', 'distance']).withColumns(col('distance').cumSum().over('origin').alias('flown')),
    // This binding takes one direction for all keys.
    sort: ({ flights }) => flights.lazy().sort(['origin', 'destination', col('delay').mul(-1)]),
    distinct: ({ flights }) => flights.lazy().unique(),
    join: ({ flights, airports }) => flights.lazy().join(airports.lazy(), { leftOn: 'origin', rightOn: 'iata' }),
    // It needs both sides in the order of their dates, in which the flights are already.
    'as-of'({ flights }) {
      const inbound = flights.lazy().select(col('destination'), col('date').alias('date_right'), col('delay'));
      const keys = { leftOn: 'date', rightOn: 'date_right', byLeft: 'origin', byRight: 'destination' };
      return flights.lazy().joinAsof(inbound, { ...keys, checkSortedness: false });
    },
    'long-keys': ({ visits }) => visits.lazy().groupBy('url', ANY_ORDER).agg(col('bytes').sum().alias('total')),
    'many-groups': ({ flights }) =>
      flights
        .lazy()
        .groupBy(['origin', 'destination', 'date'], ANY_ORDER)
        .agg(polars.len().alias('flights'), col('delay').sum().alias('total')),
    'skewed-join': ({ orders, offers }) => orders.lazy().join(offers.lazy(), { on: 'product' }),
  };
}

/** The jobs on which its streaming engine is the faster one. */
const STREAMED: readonly JobName[] = ['join', 'long-keys', 'many-groups', 'skewed-join'];

export function polarsEngine(polars: Polars, threads: number): Engine {
  const queries = queriesOf(polars);
  const frames: Partial<Frames> = {};
  return {
    name: 'Polars',
    place: { device: 'cpu', threads },
    load({ name, ipc }) {
      frames[name] = polars.readIPCStream(Buffer.from(ipc.buffer, ipc.byteOffset, ipc.length)).rechunk();
    },
    run(job) {
      const result = queries[job](frames as Frames).collectSync({
        engine: STREAMED.includes(job) ? 'streaming' : 'in-memory',
      });
      return () => digestOfArrow(JOBS[job], arrow().tableFromIPC(result.writeIPCStream()));
    },
  };
}
