// Percentiles of flight delay for each distance flown: 1,079 groups, in one call.
import { deepStrictEqual } from 'node:assert';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Int16, tableFromIPC } from 'apache-arrow';
import { cakeSort, gather, groupBy, quantiles } from 'cakesort';

const LEVELS = { min: 0, median: 0.5, p90: 0.9, p99: 0.99, max: 1 };
const BUSIEST_SHOWN = 10;
const TIMED_RUNS = 9;

function readFlights(): { distance: Int16Array; delay: Int16Array } {
  // vega-datasets does not export its data files, so find them beside its entry point.
  const path = join(dirname(require.resolve('vega-datasets')), '../data/flights-200k.arrow');
  const table = tableFromIPC<{ distance: Int16; delay: Int16 }>(readFileSync(path));
  const column = (name: 'distance' | 'delay'): Int16Array => {
    const vector = table.getChild(name);
    if (!vector) throw new Error(`${path} has no column named ${name}`);
    return vector.toArray();
  };
  return { distance: column('distance'), delay: column('delay') };
}

/** Sorts a fresh copy several times, since a single run of a millisecond is mostly noise. */
function timeSort(input: Int16Array, sort: (copy: Int16Array) => void): { sorted: Int16Array; milliseconds: number } {
  const sorted = input.slice();
  const times = Float64Array.from({ length: TIMED_RUNS }, () => {
    sorted.set(input);
    const start = performance.now();
    sort(sorted);
    return performance.now() - start;
  });
  return { sorted, milliseconds: quantiles(times, [0.5])[0] ?? NaN };
}

function printRow(cells: readonly (string | number)[]): void {
  console.log(cells.map((cell) => cell.toLocaleString('en-US').padStart(9)).join(''));
}

const { distance, delay } = readFlights();
const groups = groupBy(distance);
const grouped = gather(delay, groups.order);
const levels = Object.values(LEVELS);
const percentiles = quantiles(grouped, levels, { segments: groups, method: 'nearest' });

const rows = Array.from(groups.keys, (miles, group) => ({
  miles,
  flights: (groups.offsets[group + 1] ?? 0) - (groups.offsets[group] ?? 0),
  delays: percentiles.subarray(group * levels.length, (group + 1) * levels.length),
}));
console.log(`${delay.length.toLocaleString('en-US')} flights in ${rows.length.toLocaleString('en-US')} groups.`);
console.log('Delay in minutes at the busiest distances:\n');
printRow(['miles', 'flights', ...Object.keys(LEVELS)]);
for (const { miles, flights, delays } of rows.sort((a, b) => b.flights - a.flights).slice(0, BUSIEST_SHOWN)) {
  printRow([miles, flights, ...delays]);
}

// Where every delay is wanted in order, one call sorts all the groups.
const cake = timeSort(grouped, (delays) => cakeSort(delays, groups));
const builtIn = timeSort(grouped, (delays) => {
  for (let group = 0; group < rows.length; group++)
    delays.subarray(groups.offsets[group], groups.offsets[group + 1]).sort();
});
deepStrictEqual(cake.sorted, builtIn.sorted);

console.log('\nSorting the delays of every group:');
console.log(`cakeSort, one call:           ${cake.milliseconds.toFixed(2)} ms`);
console.log(`built-in sort, once a group:  ${builtIn.milliseconds.toFixed(2)} ms`);
console.log(`The same result, ${(builtIn.milliseconds / cake.milliseconds).toFixed(1)} times as fast.`);
