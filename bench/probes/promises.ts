// What promised calls do to the event loop and to each other. Times are in milliseconds.

import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { sort, topK } from '../../src/generated/promises';
import { compress } from '../../src/generated/text-promises';
import type { Device } from '../../src/index';
import { bytesOf } from '../../src/selftest/arrays';
import { Random } from '../../src/selftest/inputs';
import { LONGEST_SHORT_CALL, settle } from '../settle';
import { median } from '../statistics';
import { type Call, disposeOf, hostArraysIn, type Setting } from './calls';

/** No call is aborted later than this, since some would run for many seconds. */
const LATEST_ABORT = 800;
/** The other moments of an abort, as shares of the time for which the call first ran. */
const ABORT_SHARES = [0.1, 0.3, 0.6];
const MOST_ROUNDS = 5;
/** No further round begins after this long. */
const ROUNDS_MILLISECONDS = 800;
const OTHER_WORK_MILLISECONDS = 5;
const SMALL_CALLS = 20;

async function timeOf(action: () => unknown): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

function prepare(call: Call, { length, device }: Setting): void {
  call.reset?.();
  if (length > LONGEST_SHORT_CALL) settle(device.info.threads ?? 1);
}

async function medianOfRounds(round: () => Promise<number>): Promise<number> {
  const [figures, end] = [[] as number[], performance.now() + ROUNDS_MILLISECONDS];
  do figures.push(await round());
  while (figures.length < MOST_ROUNDS && performance.now() < end);
  return median(figures);
}

function ignoreAbort(error: unknown): void {
  if ((error as NodeJS.ErrnoException).code !== 'ABORT_ERR') throw error;
}

/** The longest time from an abort until the next call on the device is done. A call that ends first adds no figure. */
export async function timeToStop(call: Call, setting: Setting): Promise<number> {
  const times: number[] = [];
  async function abortAfter(milliseconds: number): Promise<number> {
    prepare(call, setting);
    const [controller, start] = [new AbortController(), performance.now()];
    const done = call.promised(controller.signal).then(disposeOf, ignoreAbort);
    const isRunning = milliseconds === 0 || (await Promise.race([done, sleep(milliseconds, true, { ref: false })]));
    const ran = performance.now() - start;
    const stop = (): Promise<unknown> => {
      controller.abort();
      return Promise.all([done, sort(Uint32Array.of(3, 1, 2), { device: setting.device })]);
    };
    if (isRunning) times.push(await timeOf(stop));
    return ran;
  }
  const ran = await abortAfter(LATEST_ABORT);
  for (const share of [0, ...ABORT_SHARES]) await abortAfter(share * ran);
  return Math.max(...times);
}

/** The longest gap between the ticks of a 1 ms timer, from just before the call until it has settled. */
export function longestStall(call: Call, setting: Setting): Promise<number> {
  return medianOfRounds(async () => {
    prepare(call, setting);
    await setImmediate();
    let [last, longest] = [performance.now(), 0];
    const tick = (): void => {
      const now = performance.now();
      [last, longest] = [now, Math.max(longest, now - last)];
    };
    const timer = setInterval(tick, 1);
    try {
      const result = await call.promised();
      tick();
      disposeOf(result);
    } finally {
      clearInterval(timer);
    }
    return longest;
  });
}

/** The time of the promise over that of the plain call and of one copy of each input and each result. */
export function promisedOverPlain(call: Call, setting: Setting): Promise<number> {
  return medianOfRounds(async () => {
    let result: unknown;
    prepare(call, setting);
    const plain = await timeOf(() => (result = call.plain()));
    const arrays = [...call.args, result].flatMap(hostArraysIn);
    // An upload is the quickest copy into new memory. A new typed array would add slow page faults, and flatter us.
    let uploads: unknown[] = [];
    const copies = await timeOf(() => (uploads = arrays.map((array) => setting.device.upload(bytesOf(array)))));
    disposeOf(result, ...uploads);
    prepare(call, setting);
    const promised = await timeOf(async () => (result = await call.promised()));
    disposeOf(result);
    return promised / (plain + copies);
  });
}

/** Sorts of 200 keys, each in a buffer of its own. */
function smallSorts(count: number, device: Device, seed: number): (() => Promise<unknown>)[] {
  const random = new Random(seed);
  return Array.from({ length: count }, () => {
    const keys = random.fillBits(new Uint32Array(200));
    return () => sort(keys, { device });
  });
}

type Schedule = (calls: readonly (() => Promise<unknown>)[]) => Promise<unknown>;

export const together: Schedule = (calls) => Promise.all(calls.map((call) => call()));
export const oneByOne: Schedule = async (calls) => {
  for (const call of calls) await call();
};

/** The turns that 1,000 queued sorts take on an event loop that has other work in each. */
export async function turnsOfQueue(device: Device, seed: number): Promise<number> {
  let turns = 0;
  const done = together(smallSorts(1000, device, seed));
  do {
    turns++;
    for (const end = performance.now() + OTHER_WORK_MILLISECONDS; performance.now() < end;);
  } while (await Promise.race([done.then(() => false), setImmediate(true)]));
  return turns;
}

/** The microseconds of all threads for each small sort, the sorting included. */
export function cpuPerPromise(schedule: Schedule, device: Device, seed: number): Promise<number> {
  return medianOfRounds(async () => {
    const calls = smallSorts(5000, device, seed);
    const before = process.cpuUsage();
    await schedule(calls);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / calls.length;
  });
}

/** The longest of some small calls, which are made 10 ms apart while `compress` runs. */
export async function waitBehindCompress(text: Uint8Array, device: Device): Promise<number> {
  const small = (): Promise<unknown> => topK(Float64Array.of(3, 1, 2), 2, { device });
  await small();
  settle(device.info.threads ?? 1);
  const controller = new AbortController();
  const done = compress(text, { device, signal: controller.signal }).then(() => false, ignoreAbort);
  const times: number[] = [];
  do times.push(await timeOf(small));
  while (times.length < SMALL_CALLS && (await Promise.race([done, sleep(10, true)])));
  controller.abort();
  await done;
  return Math.max(...times);
}
