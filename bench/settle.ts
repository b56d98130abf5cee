// Brings the process to rest, so that every timed call has an equal start.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { native } from '../src/runtime/native';

/** Settling would take far longer than a call on this many elements, and would leave its caches cold. */
export const LONGEST_SHORT_CALL = 2 ** 14;

/** Longer than a tick of the scheduler, at which the time of running threads is counted. */
const NAP_MILLISECONDS = 5;
const MOST_NAPS = 60;
const IDLE_MICROSECONDS = 500;
const WAKE_MILLISECONDS = 10;

const neverChanged = new Int32Array(new SharedArrayBuffer(4));

let collector: (() => void) | undefined;

function collectGarbage(): void {
  if (!collector) setFlagsFromString('--expose-gc');
  (collector ??= runInNewContext('gc') as () => void)();
}

function isIdleForANap(): boolean {
  const before = process.cpuUsage();
  Atomics.wait(neverChanged, 0, 0, NAP_MILLISECONDS);
  const { user, system } = process.cpuUsage(before);
  return user + system < IDLE_MICROSECONDS;
}

/**
 * Making an input leaves garbage, which V8 would collect on threads of its own during the next box's JavaScript, and the
 * last box's pool may still spin. Either would take a core. Once they rest all cores spin, because one that has idled is
 * slow to start.
 */
export function settle(cores: number): void {
  collectGarbage();
  for (let naps = 0; naps < MOST_NAPS && !isIdleForANap(); naps++);
  native().wakeCores(cores, WAKE_MILLISECONDS);
}
