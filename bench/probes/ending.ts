// Measures how long a process takes to end while a promised call runs. That process runs this file.

import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, Worker } from 'node:worker_threads';
import { cakeSort } from '../../src/generated/promises';
import { compress } from '../../src/generated/text-promises';
import { type DeviceName, openDevice } from '../../src/index';
import { environmentOf, type Place } from '../platforms';
import { textOf } from './calls';

/** Each way to end, with the exit status that it must give. */
export const ENDINGS = { 'process.exit()': 7, 'an uncaught error': 1, 'worker.terminate()': 0 };
export type Ending = keyof typeof ENDINGS;

/** By then the input is copied, and the work or the build is under way. */
const DELAY_MILLISECONDS = 300;

/** In milliseconds. On the CPU the call is `compress`, and on a device it is a sort whose kernels are in no cache. */
export function timeToEnd(ending: Ending, length: number, place: Place): number {
  const folder = mkdtempSync(join(tmpdir(), 'cakesort-bench-'));
  try {
    const env = { ...environmentOf(place), CAKESORT_CACHE_DIR: folder, POCL_CACHE_DIR: folder };
    const args = [__filename, ending, place.device, String(length)];
    const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' });
    const end = process.hrtime.bigint();
    if (status !== ENDINGS[ending] || stdout === '') {
      throw new Error(`it ended with ${signal ?? String(status)}. ${/^\w*Error.*/m.exec(stderr)?.[0] ?? ''}`);
    }
    return Number(end - BigInt(stdout)) / 1e6;
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Resolves in the middle of a call. */
async function beginWork(name: DeviceName, length: number): Promise<void> {
  const device = openDevice(name);
  async function work(): Promise<never> {
    if (name !== 'cpu') {
      await cakeSort(Uint32Array.of(5, 1, 3, 9, 2), [0, 3, 5], { device });
      throw new Error('the build was over too soon.');
    }
    const text = textOf({ length, seed: 1 });
    // A short call is repeated, and the pause lets timers run between calls that need no other thread.
    for (;;) await Promise.all([compress(text, { device }), sleep(1)]);
  }
  await Promise.race([work(), sleep(DELAY_MILLISECONDS)]);
}

async function main(ending: Ending, name: DeviceName, length: number): Promise<void> {
  const isForWorker = ending === 'worker.terminate()' && !parentPort;
  const worker = isForWorker ? new Worker(__filename, { argv: process.argv.slice(2) }) : undefined;
  await (worker ? once(worker, 'message') : beginWork(name, length));
  if (parentPort) {
    parentPort.postMessage('busy');
    return;
  }
  // This clock is the same in every process.
  writeSync(1, String(process.hrtime.bigint()));
  if (worker) await worker.terminate();
  else if (ending === 'process.exit()') process.exit(ENDINGS[ending]);
  else throw new Error('Nothing catches this.');
}

if (require.main === module) {
  const [ending, name, length] = process.argv.slice(2);
  void main(ending as Ending, name as DeviceName, Number(length));
}
