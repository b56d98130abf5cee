import { availableParallelism, cpus, totalmem } from 'node:os';
import { isIntegerIn } from '../checks';
import { describe, fail } from '../errors';
import { native } from '../native';
import { Context } from './context';
import { cpuQuota } from './cpu-quota';
import type { DeviceInfo, DeviceOptions } from './info';

export const MAX_THREADS = 1024;
export const SIMD_LEVELS = ['avx512', 'avx2', 'neon', 'portable'];

function simdLevel(): string {
  const present = native().simdLevels();
  const wanted = process.env.CAKESORT_SIMD;
  if (!wanted) return present[0] ?? 'portable';
  if (present.includes(wanted)) return wanted;
  fail(
    SIMD_LEVELS.includes(wanted) ? 'DEVICE_UNAVAILABLE' : 'ILLEGAL_CONFIGURATION',
    `CAKESORT_SIMD is ${describe(wanted)}, but on this processor it must be one of ${present.join(', ')}.`,
  );
}

function defaultThreads(): number {
  const wanted = process.env.CAKESORT_THREADS;
  if (!wanted) return Math.min(availableParallelism(), cpuQuota(), MAX_THREADS);
  if (isIntegerIn(Number(wanted), 1, MAX_THREADS)) return Number(wanted);
  const expected = `an integer from 1 to ${String(MAX_THREADS)}`;
  fail('ILLEGAL_CONFIGURATION', `CAKESORT_THREADS must be ${expected}, but is ${describe(wanted)}.`);
}

let model: string | undefined;

export function cpuInfo(threads = defaultThreads()): DeviceInfo & { simd: string; threads: number } {
  return {
    id: 'cpu',
    backend: 'cpu',
    name: (model ??= cpus()[0]?.model.trim() ?? 'CPU'),
    isGpu: false,
    // Without a limit, constrainedMemory() is 0, undefined or huge, depending on the version of Node.
    memoryBytes: Math.min(totalmem(), process.constrainedMemory() || Infinity),
    supportsFloat64: true,
    simd: simdLevel(),
    threads,
  };
}

export function openCpu(options: DeviceOptions): Context {
  const info = cpuInfo(options.threads);
  const handle = native().openCpu(info.simd, info.threads, options.memoryLimitBytes ?? info.memoryBytes);
  return new Context(handle, info, options);
}
