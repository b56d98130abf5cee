// The median and p95 of delay for each route of 20,000 real flights, from an Arrow table to an Arrow table.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tableFromJSON } from 'apache-arrow';
import { aggregate, topRows } from 'cakesort/table';

// vega-datasets does not export its data files, so find them beside its entry point.
const path = join(dirname(require.resolve('vega-datasets')), '../data/flights-20k.json');
type Flight = Record<'origin' | 'destination', string> & Record<'delay', number>;
const flights = tableFromJSON(JSON.parse(readFileSync(path, 'utf8')) as Flight[]);

const routes = aggregate(flights, {
  groupBy: ['origin', 'destination'],
  columns: {
    flights: { op: 'count' },
    median: { op: 'median', column: 'delay' },
    p95: { op: 'quantile', column: 'delay', level: 0.95 },
  },
});
const busiest = topRows(routes, 10, { orderBy: { column: 'flights', descending: true } });

console.log(`${flights.numRows} flights on ${routes.numRows} routes. Minutes of delay on the busiest:`);
const rows = Array.from({ length: busiest.numRows }, (_, row) => busiest.get(row));
console.table(rows.map((route) => ({ ...route?.toJSON(), p95: Math.round(route?.p95 ?? NaN) })));
