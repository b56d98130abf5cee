// Sorts the delays of three million flights within each route and within each day, beside the built-in sort and the
// native boxes that the arguments name. The data is vega-datasets', from the US Bureau of Transportation Statistics.
//
//   npx tsx bench/tools/flights.mts [LIBRARY...]

import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { asyncBufferFromFile, parquetReadObjects } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { gather, groupBy } from 'cakesort';
import { openLibrary, ourBox, problemsOf } from '../../dist/bench/boxes.js';
import { settle } from '../../dist/bench/settle.js';
import { loadPeer, PEERS } from '../../dist/bench/peers/index.js';
import { openPlatforms } from '../../dist/bench/platforms.js';
import { runTurns } from '../../dist/bench/runner.js';
import { median, pairedSpeedup } from '../../dist/bench/statistics.js';
import { CAKE_SORT } from '../../dist/bench/suites/sort.js';

const ITERATIONS = 15;
const DAY_MILLISECONDS = 86_400_000;

interface Flight {
  date: Date;
  delay: bigint;
  origin: string;
  destination: string;
}

async function readFlights(): Promise<Flight[]> {
  // vega-datasets does not export its data files, so find them beside its entry point.
  const path = join(dirname(createRequire(import.meta.url).resolve('vega-datasets')), '../data/flights-3m.parquet');
  const columns = ['date', 'delay', 'origin', 'destination'];
  return (await parquetReadObjects({ file: await asyncBufferFromFile(path), columns, compressors })) as Flight[];
}

function numbered(names: readonly string[]): Uint32Array {
  const numbers = new Map([...new Set(names)].map((name, number) => [name, number]));
  return Uint32Array.from(names, (name) => numbers.get(name) ?? 0);
}

const flights = await readFlights();
const groupings = {
  route: numbered(flights.map(({ origin, destination }) => `${origin} ${destination}`)),
  day: Uint32Array.from(flights, ({ date }) => date.getTime() / DAY_MILLISECONDS),
};
const delays = Int32Array.from(flights, ({ delay }) => Number(delay));

const platforms = openPlatforms({ devices: ['cpu'] });
const threads = platforms[0]?.place.threads ?? 1;
const builtIn = PEERS.filter(({ name }) => name === 'built-in');
const peers = await Promise.all(
  builtIn.map((peer) => loadPeer(peer, { platforms, types: [], onBuild: console.error })),
);
const libraries = process.argv.slice(2).map((path) => openLibrary(resolve(path), platforms));
const boxes = [
  ...platforms.map((platform) => ourBox('cakeSort', CAKE_SORT, platform)),
  ...[...peers, ...libraries].flatMap((loaded) => loaded.boxes),
];

for (const [shape, groups] of Object.entries(groupings)) {
  const { order, offsets } = groupBy(groups);
  const grouped = gather(delays, order);
  for (const [type, keys] of [['i32', grouped] as const, ['f32', Float32Array.from(grouped)] as const]) {
    const workload = { operation: 'segmentedSort', type, length: keys.length, shape, distribution: 'uniform' } as const;
    const problemOf = problemsOf(workload, () => ({ keys, offsets }), threads);
    const taking = boxes.filter((box) => box.supports?.(problemOf(0).input(), workload) ?? true);
    const tallies = await runTurns(
      taking.map((box) => ({ ...box, problemOf })),
      {
        iterations: ITERATIONS,
        warmup: 1,
        order: 'collated',
        cutOffSeconds: Infinity,
        settle: () => {
          settle(threads);
        },
      },
    );
    console.log(`${keys.length} delays as ${type}, by ${shape}: ${offsets.length - 1} segments`);
    console.table(
      tallies.map(({ status, seconds }, index) => ({
        box: taking[index]?.name,
        status,
        'million/s': Math.round(keys.length / median(seconds) / 1e6),
        'cakeSort is': Number(pairedSpeedup(tallies[0]?.seconds ?? [], seconds).median.toFixed(2)),
      })),
    );
  }
}
