import { join } from 'node:path';
import { temporaryFolder } from '../support/child';
import { namesOf, outcomeOf, spawnScenario } from './support';

const hazard = (name: string, ...args: unknown[]) => outcomeOf('hazards.cjs', name, args);
const [operations, tables, sparse] = ['operations', 'tables', 'sparse'].map((group) => namesOf(group).length);
const callsOnHandles = tables + sparse;

describe('with any operation', () => {
  test('each buffer may be transferred or resized during a promise', () => {
    expect(hazard('lostBuffers')).toBeGreaterThan(24 * operations);
  });

  test('the collector spares what only a promise refers to', () => expect(hazard('collected')).toBe(2 * operations));

  test('an aborted call writes and keeps nothing', () => expect(hazard('aborted')).toBe(3 * operations));

  test('another thread may change shared arrays', () => expect(hazard('scribbled', 40)).toBe(80 * operations));

  test('10,000 queued promises settle in order, and a file is read meanwhile', () => {
    expect(hazard('queued', 10_000)).toBeGreaterThanOrEqual(10_000);
  });

  test("promises need none of libuv's threads", () => {
    const pipe = join(temporaryFolder(), 'pipe');
    expect(outcomeOf('hazards.cjs', 'withoutLibuv', [pipe], { UV_THREADPOOL_SIZE: '1' })).toBe(2 * operations);
  });
});

describe('while a sparse call is under way', () => {
  test('it may be aborted, and then changes nothing', () => expect(hazard('aborted', 'sparse', 2)).toBe(6 * sparse));

  test('its matrices and solvers may be disposed of', () => expect(hazard('disposed', [1, 2])).toBe(4 * sparse));

  test('its buffers may be transferred', () => expect(hazard('transferred', [1, 2])).toBe(4 * sparse));

  test('the collector spares its matrices and solvers, and frees them afterwards', () => {
    expect(hazard('collectedHandles')).toEqual({ calls: sparse, liveBytes: 0 });
  });

  test('another thread may change shared indices', () => expect(hazard('scribbled', 20, 'sparse')).toBe(20 * sparse));
});

describe('with any operation, method of a table or sparse call', () => {
  test('a worker may be terminated in mid-call', () => {
    const callsOfEach = [...Array(operations).fill(1), callsOnHandles, callsOnHandles, operations + callsOnHandles];
    expect(hazard('terminated')).toEqual(callsOfEach);
  });

  test('an abort may meet the work anywhere', () => expect(hazard('abortedMidway')).toBe(operations + callsOnHandles));

  test.each([1, 4])('all may be pending at once, with a concurrency of %i', (concurrency) => {
    expect(hazard('together', concurrency)).toBe(operations + callsOnHandles);
  });

  test('process.exit is obeyed in mid-call', () => {
    const { status, stderr } = spawnScenario('hazards.cjs', 'exit', [7]);
    expect({ status, stderr: stderr.toString() }).toEqual({ status: 7, stderr: '' });
  });

  test('eight workers get right results at once', () => {
    expect(hazard('workers', 8)).toEqual(new Array(8).fill(2 * (operations + callsOnHandles)));
  });
});
