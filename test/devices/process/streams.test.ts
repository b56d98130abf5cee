import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { openDevice } from 'cakesort';
import * as promises from 'cakesort/promises';
import { fixture, jsonFromNode, spawnNode, temporaryFolder } from '../../support/child';
import { describeOn, gpuTargets } from '../../support/targets';
import { STAND_IN_FOLDER } from '../cuda/stand-in';
import { describeWithStandIn, NOTHING_LEFT } from '../cuda/support';
import { buildMockLoader, describeWith, headers, ONLY_POCL, pocl } from '../opencl/support';

const commandOf = (name: string, backend: string) => [
  fixture('streams.cjs'),
  name,
  backend,
  join(temporaryFolder(), 'gate'),
];

const STOPPED = { outcome: 'AbortError', leaked: { bytes: 0, handles: 0 } };
const OVERTAKEN = { build: [6, true], launch: [6, true], wait: [6, true], liveBytes: 0 };

function testAborts(run: (name: string) => Record<string, number>) {
  test('an abort during a launch makes it the last, and the memory comes back', () => {
    const outcome = run('abortInLaunch');
    expect(outcome).toMatchObject({ ...STOPPED, launchesBefore: 0, launchesAfter: 1, recovers: true });
    expect(outcome.launches).toBeGreaterThan(1);
  });

  test('only a call with a signal waits before its last launch, and an abort then spares the rest', () => {
    const outcome = run('abortInWait');
    expect(outcome).toMatchObject({ ...STOPPED, launchesAfter: 0, unpaced: outcome.launches });
    expect(outcome.launchesBefore).toBeGreaterThan(1);
    expect(outcome.launchesBefore).toBeLessThan(outcome.launches);
  });

  test('an abort stops a large upload, whose pieces otherwise all arrive', () => {
    expect(run('abortInUpload')).toMatchObject({ ...STOPPED, bytesUploaded: 0, isWhole: true });
  });
}

function testEndings(backend: string, env: () => object) {
  test.each(['exit', 'throw', 'terminate'])('%s does not wait for a build', (ending) => {
    const { status, signal } = spawnNode(commandOf(`${ending}InBuild`, backend), { env: env() });
    expect({ status, signal }).toEqual({ status: 7, signal: null });
  });
}

describeWithStandIn('on the streams of CUDA', () => {
  const run = (name: string) => jsonFromNode(commandOf(name, 'cuda'), { env: { LD_LIBRARY_PATH: STAND_IN_FOLDER } });

  testAborts(run);
  testEndings('cuda', () => ({ LD_LIBRARY_PATH: STAND_IN_FOLDER }));

  test('a call completes while another is held in the driver', () => {
    expect(run('overtake')).toMatchObject({ ...OVERTAKEN, streams: 2, counts: NOTHING_LEFT });
  });

  test('calls that come one at a time share one stream', () => {
    expect(run('oneAtATime')).toBe(1);
  });
});

describeWith([pocl, headers], 'on the queues of OpenCL', () => {
  let mock;
  beforeAll(() => {
    // The miniature tuning builds fastest.
    mock = { ...ONLY_POCL, ...buildMockLoader(), CAKESORT_TUNING: 'miniature' };
  });
  const run = (name: string, env = {}) => jsonFromNode(commandOf(name, 'opencl'), { env: { ...mock, ...env } });

  testAborts(run);
  testEndings('opencl', () => mock);

  test('a call completes while another is held in the driver', () => {
    expect(run('overtake')).toEqual(OVERTAKEN);
  });

  test('an abort during a build launches nothing, and leaves the cache to the next call', () => {
    const [folder, complete] = [temporaryFolder(), temporaryFolder()];
    run('abortInLaunch', { CAKESORT_CACHE_DIR: complete });
    expect(run('abortInBuild', { CAKESORT_CACHE_DIR: folder })).toEqual({
      outcome: 'AbortError',
      launchesAfter: 0,
      savedByAborted: 0,
      recovers: true,
      saved: readdirSync(complete).length,
    });
  });

  test('a limit on work-groups that one has learnt holds on the others', () => {
    const env = { ...mock, CAKESORT_LOG: 'trace', CAKESORT_TUNING: '16', MOCK_REFUSE: 'mergeLayer 8 -54' };
    const { stdout, stderr } = spawnNode(commandOf('sortOnSecondStream', 'opencl'), { env });
    expect(stdout.toString()).toBe('[true,true]\n');
    expect(stderr.toString().match(/repeat .+/g)).toEqual(['repeat mergeSort with groups of up to 8']);
  });
});

describeOn(gpuTargets, 'calls that run at once', (target) => {
  test('give right results, though they read one array and some are aborted', async () => {
    const device = openDevice(target.device.info.id, { concurrency: 4 });
    const keysOf = (length: number) => Uint32Array.from({ length }, (_, i) => Math.imul(i + length, 2654435761) >>> 22);
    const common = keysOf(6000);
    const shared = device.upload(common);
    const total = common.reduce((sum, key) => sum + key);

    const calls = Array.from({ length: 6 }, (_, round) => {
      const keys = keysOf(3000 + 701 * round);
      let sum = 0;
      const controller = new AbortController();
      const doomed = promises.mergeSort(keys.slice(), { device, signal: controller.signal });
      setImmediate(() => controller.abort());
      return [
        expect(promises.mergeSort(keys.slice(), { device })).resolves.toEqual(keys.toSorted()),
        expect(promises.scan(keys, { device, exclusive: false })).resolves.toEqual(keys.map((key) => (sum += key))),
        expect(promises.reduce(shared).then(Number)).resolves.toBe(total),
        doomed.then(
          (sorted) => expect(sorted).toEqual(keys.toSorted()),
          (error) => expect(error.name).toBe('AbortError'),
        ),
      ];
    });
    await Promise.all(calls.flat());
    device.dispose();
  });
});
