import { tableFromArrays, Utf8, Utf8View, vectorFromArray, Table } from 'apache-arrow';
import { sortRows } from 'cakesort/table';
import { openPlatforms } from '../../dist/bench/platforms';
import { contestOf } from '../../dist/bench/tables/contest';
import { digestOfArrow } from '../../dist/bench/tables/digest';
import { JOB_NAMES } from '../../dist/bench/tables/jobs';
import { bench } from './support';

describe('a digest', () => {
  const LONG = 'a name too long for a view';
  const tableOf = (names, numbers, type = new Utf8()) =>
    new Table({ name: vectorFromArray(names, type), number: vectorFromArray(numbers) });
  const table = tableOf(['a', LONG, null], [1, 2, 3]);

  test('does not depend on batches or on the layout of strings', () => {
    const same = tableOf(['a'], [1], new Utf8View()).concat(tableOf([LONG, null], [2, 3], new Utf8View()));
    expect(digestOfArrow({ ordered: ['name'] }, same)).toBe(digestOfArrow({ ordered: ['name'] }, table));
    const [narrow, wide] = [Int32Array.of(-1, 2), BigInt64Array.of(-1n, 2n)].map((x) => tableFromArrays({ x }));
    expect(digestOfArrow({}, narrow)).toBe(digestOfArrow({}, wide));
  });

  test('depends on the order only where the job says so', () => {
    const tables = [table, sortRows(table, { column: 'number', descending: true })];
    const countOf = (job) => new Set(tables.map((each) => digestOfArrow(job, each))).size;
    expect([countOf({}), countOf({ ordered: ['number'] })]).toEqual([1, 2]);
  });

  test.each([
    ['values that changed rows', ['a', LONG, null], [2, 1, 3]],
    ['another end of a string', ['a', `${LONG.slice(0, -1)}!`, null], [1, 2, 3]],
    ['an empty string for a null', ['a', LONG, ''], [1, 2, 3]],
    ['a float that is a little off', ['a', LONG, null], [1, 2, 3.001]],
  ])('finds %s', (_, names, numbers) => {
    expect(digestOfArrow({}, tableOf(names, numbers))).not.toBe(digestOfArrow({}, table));
  });
});

test('an engine that is outvoted is wrong, and so are we against a single peer', async () => {
  const platforms = openPlatforms({ devices: ['cpu'] });
  const peer = (name) => ({ name, place: { device: 'cpu' }, load: () => undefined, run: () => () => 'something else' });
  const schedule = { iterations: 1, warmup: 1, order: 'collated', cutOffSeconds: Infinity };
  for (const peers of [[peer('one')], [peer('one'), peer('other')]]) {
    const [ours, ...others] = await contestOf('skewed-join', 100).run(platforms, peers, schedule);
    expect(ours.tally).toMatchObject({ status: 'wrong', correct: [false] });
    expect(others.map(({ tally }) => tally.status)).toEqual(peers.map(() => 'ok'));
  }
  for (const { device } of platforms) device.dispose();
});

test('every job runs, and agrees with the peers that are installed', () => {
  const { status, run } = bench('--tables --sizes 3000 -n 1 --device cpu');
  expect(status).toBe(0);
  expect(run.cases.map(({ shape }) => shape)).toEqual(JOB_NAMES);
  expect(run.cases.flatMap(({ boxes }) => boxes).filter(({ status }) => status !== 'ok')).toEqual([]);
});

test('the probes give figures for the job that is named', () => {
  const { status, run } = bench('--table-memory --table-scale --jobs skewed-join --sizes 3000 --device cpu');
  expect(status).toBe(0);
  const probe = { name: expect.stringContaining('skewed-join'), value: expect.any(Number) };
  expect(run.probes).toMatchObject([probe, probe]);
});
