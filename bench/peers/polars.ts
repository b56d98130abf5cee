// nodejs-polars: the sorts of a list column, and of a Series. Building the column is not timed.

import { createRequire } from 'node:module';
import { type Answer, Slot, type Task } from '../box';
import type { Box } from '../runner';
import { findPackage, type Peer, threadCountsOf } from './peer';
import type { Polars } from './polars-api';
import { polarsEngine } from './polars-tables';

/** The mean length from which `list.sort` is the faster way. */
const LONG_LIST = 4096;

/** Each stage returns the next. The first is `write`, the second is timed, and the third is `read`. */
function stagesOf(polars: Polars, { operation, keys, offsets, values }: Task): () => () => Answer {
  const column = polars.Series('key', keys);
  if (operation === 'segmentedSort') {
    const ids = new Uint32Array(keys.length);
    for (let i = 1; i < offsets.length; i++) ids.fill(i, offsets[i - 1], offsets[i]);
    const rows = polars.DataFrame([polars.Series('id', ids), column]);
    const lists = rows.lazy().groupBy('id', true).agg(polars.col('key')).collectSync();
    // `list.sort` enters the thread pool once for each list, which makes it 50 times slower on lists of 16.
    const { lst } = polars.col('key');
    const sorting = keys.length < LONG_LIST * (offsets.length - 1) ? lst.eval(polars.element().sort()) : lst.sort();
    return () => {
      const sorted = lists.lazy().select(sorting).collectSync();
      return () => sorted.lazy().select(polars.col('key').explode()).collectSync().getColumn('key').toTypedArray();
    };
  }
  if (values) {
    const rows = polars.DataFrame([column, polars.Series('value', values)]);
    return () => {
      const sorted = rows.sort('key');
      return () => ['key', 'value'].map((name) => sorted.getColumn(name).toTypedArray());
    };
  }
  return () => {
    const result = operation === 'sort' ? column.sort() : column.argSort();
    return () => result.toTypedArray();
  };
}

export const polars: Peer = {
  name: 'polars',
  backends: ['cpu'],
  operations: ['segmentedSort', 'sort', 'argsort'],
  hasEngines: true,
  load({ platforms }) {
    const folder = findPackage('nodejs-polars', '0.24.1');
    // It has one pool for the process, whose size it reads on first use.
    const threads = Math.max(...threadCountsOf(platforms));
    process.env.POLARS_MAX_THREADS = String(threads);
    const library = createRequire(__filename)(folder) as Polars;
    const work = new Slot<() => () => Answer>();
    const result = new Slot<() => Answer>();
    const box: Box = {
      name: 'Polars',
      place: { device: 'cpu', threads },
      transfers: true,
      supports: ({ operation, values }) => !(values && operation === 'segmentedSort'),
      write(task) {
        work.put(stagesOf(library, task));
      },
      process() {
        result.put(work.take()());
      },
      read: () => result.take()(),
    };
    return { version: `nodejs-polars ${library.version}`, boxes: [box], engines: [polarsEngine(library, threads)] };
  },
};
