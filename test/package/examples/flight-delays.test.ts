import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { outputOfNode } from '../../support/child';

test('the flight example prints the busiest route as a plain loop finds it', () => {
  const path = join(dirname(require.resolve('vega-datasets')), '../data/flights-20k.json');
  const routes = new Map<string, number[]>();
  for (const { origin, destination, delay } of JSON.parse(readFileSync(path, 'utf8'))) {
    const route = `'${origin}' '${destination}'`;
    routes.set(route, [...(routes.get(route) ?? []), delay]);
  }
  const [[route, delays]] = [...routes].sort(([, a], [, b]) => b.length - a.length);
  delays.sort((a, b) => a - b);
  const [median, p95] = [0.5, 0.95].map((level) => {
    const at = (delays.length - 1) * level;
    return delays[Math.floor(at)] + (at % 1) * (delays[Math.ceil(at)] - delays[Math.floor(at)]);
  });

  const output = outputOfNode([require.resolve('tsx/cli'), 'examples/flight-delays.ts']).toString();
  expect(output).toContain(`20000 flights on ${routes.size} routes`);
  expect(output.replace(/[ │]+/g, ' ')).toContain(` 0 ${route} ${delays.length} ${median} ${Math.round(p95)} \n`);
});
