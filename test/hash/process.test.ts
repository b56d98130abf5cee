import { join } from 'node:path';
import { jsonFromNode, spawnNode } from '../support/child';

test.each([
  ['regular', 0],
  ['crowded', 2],
])('%s keys take %i retries', (keys, retries) => {
  const { status, stderr } = spawnNode([join(__dirname, 'retries.cjs'), keys], { env: { CAKESORT_LOG: 'trace' } });
  expect([status, stderr.toString().split('crowds the keys').length - 1]).toEqual([0, retries]);
});

test('a table does not keep the arrays that were inserted alive', () => {
  const script = `
    const device = require('cakesort').openDevice('cpu');
    const table = require('cakesort/hash').hashTable({ capacity: 1e5, device });
    (() => table.insert(device.alloc('u32', 1e5), device.alloc('u32', 1e5)))();
    (async () => {
      // Finalizers run a turn or two after a collection.
      for (let turn = 0; turn < 10; turn++) await new Promise(setImmediate).then(() => gc());
      console.log(JSON.stringify({ size: table.size, ...device.stats() }));
    })();`;
  const { size, liveBytes } = jsonFromNode(['--expose-gc', '-e', script]);
  expect(size).toBe(1);
  expect(liveBytes).toBeLessThan(1000);
});
