import { setTimeout as sleep } from 'node:timers/promises';
import { openDevice } from 'cakesort';
import { longestStall, timeToStop } from '../../dist/bench/probes/promises';
import { readResults } from '../../dist/bench/results';
import { suiteNamed, TARGET_GROUPS } from '../../dist/bench/suites';
import { judge } from '../../dist/bench/target';
import { bench } from './support';

const { jobs, targets } = TARGET_GROUPS.find(({ name }) => name === 'promises');
const suites = jobs.map(({ suite }) => suiteNamed(suite));

test('every probe of the promises gives a figure, and each unit has its own table', () => {
  const { status, stdout, file } = bench(`${suites.map(({ name }) => `--${name}`).join(' ')} --sizes 5000`);
  expect(stdout).not.toContain('FAILED');
  expect(status).toBe(0);
  const [{ probes }] = readResults(file);
  const names = suites.flatMap((suite) => suite.probes({ sizes: [5000] })).map(({ name }) => name);
  expect(probes.map(({ name }) => name)).toEqual(names);
  expect(probes.filter(({ value }) => !(value > 0))).toEqual([]);
  expect(stdout).toMatch(/queue, in turns[^]*queue, in microseconds[^]*queue, in milliseconds/);
});

test.each([
  [1, true],
  [1000, false],
])('the targets read the probes of the default sizes, and judge figures of %i', (value, isMet) => {
  const place = { device: 'cpu' };
  const probes = suites.flatMap((suite) => suite.probes(suite.defaults)).map(({ name }) => ({ name, value, ...place }));
  for (const target of targets) expect(judge(target, [{ probes }], place)).toEqual({ figure: value, isMet });
});

test('a call that fails gives no figure', async () => {
  using device = openDevice('cpu');
  const call = { args: [], promised: () => sleep(0).then(() => Promise.reject(new Error('broken'))) };
  for (const probe of [timeToStop, longestStall])
    await expect(probe(call, { device, length: 1 })).rejects.toThrow('broken');
});
