// Lists, chooses and opens OpenCL and CUDA devices.

import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { GpuBackend } from '../binding';
import { MAX_LENGTH } from '../arrays';
import { describe, fail } from '../errors';
import { native } from '../native';
import { Context } from './context';
import { openCpu } from './cpu';
import type { DeviceInfo, DeviceOptions } from './info';
import { watchProcess } from './process';

export const GPU_BACKENDS = ['opencl', 'cuda'] as const;

interface GpuInfo extends DeviceInfo {
  readonly backend: GpuBackend;
}

/** The best device comes first. `absence` says why devices are missing, and what to do about it. */
export function listGpus(backend: GpuBackend): { devices: GpuInfo[]; absence: string } {
  watchProcess();
  const { devices, absence } = native().listGpus(backend);
  return { devices: devices.map((device, index) => ({ id: `${backend}:${index}`, backend, ...device })), absence };
}

/** `name` is a back end, or the id of one of its devices. */
export function findGpu(name: string): GpuInfo {
  const backend = name.startsWith('cuda') ? 'cuda' : 'opencl';
  const { devices, absence } = listGpus(backend);
  const found = name === backend ? devices[0] : devices.find(({ id }) => id === name);
  const present = devices.map((device) => `'${device.id}' (${device.name})`).join(', ');
  const advice = present ? `use ${present}. ${absence}`.trim() : absence;
  return found ?? fail('DEVICE_UNAVAILABLE', `there is no device '${name}': ${advice}`);
}

/** Where built OpenCL programs are kept; empty for nowhere. */
export function cacheFolder(): string {
  const { CAKESORT_CACHE_DIR: wanted, XDG_CACHE_HOME: caches, LOCALAPPDATA: windowsCaches } = process.env;
  if (wanted !== undefined) return wanted && resolve(wanted);
  try {
    const inHome = process.platform === 'darwin' ? 'Library/Caches' : '.cache';
    return join(caches || windowsCaches || join(homedir(), inHome), 'cakesort');
  } catch {
    return ''; // A user without a home.
  }
}

const GROUP_SIZES = ['256', '128', '64', '32', '16', '8'];

function tuning(): [isMiniature: boolean, maxGroupSize: number] {
  const wanted = process.env.CAKESORT_TUNING;
  if (!wanted || wanted === 'miniature') return [Boolean(wanted), MAX_LENGTH];
  if (GROUP_SIZES.includes(wanted)) return [false, Number(wanted)];
  const expected = `'miniature' or one of ${GROUP_SIZES.join(', ')}`;
  fail('ILLEGAL_CONFIGURATION', `CAKESORT_TUNING must be ${expected}, but is ${describe(wanted)}.`);
}

export function openGpu(info: GpuInfo, options: DeviceOptions): Context {
  const index = Number(info.id.split(':')[1]);
  const limit = options.memoryLimitBytes ?? info.memoryBytes;
  const host = openCpu({ threads: options.threads });
  try {
    const handle = native().openGpu(info.backend, index, host.handle(), limit, cacheFolder(), ...tuning());
    return new Context(handle, info, options);
  } finally {
    host.dispose(); // The device keeps it.
  }
}

/** Why a listed device cannot run the kernels, if it cannot. Finding out takes a build, so listing does not. */
export function whyUnusable(info: GpuInfo): string | undefined {
  let trial: Context | undefined;
  try {
    trial = openGpu(info, {});
    native().checkWorkGroups(trial.handle());
    return undefined;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ILLEGAL_CONFIGURATION') throw error;
    return message;
  } finally {
    trial?.dispose();
  }
}

/** The check has a device of its own, so that it needs none of the caller's memory limit and is in none of the counts. */
function openChecked(info: GpuInfo, options: DeviceOptions): Context {
  const trial = openGpu(info, {});
  try {
    native().checkKnownAnswer(trial.handle());
    return openGpu(info, options); // While the trial still holds the driver's context, which is slow to make.
  } finally {
    trial.dispose();
  }
}

/** The best real GPU that passes a known-answer check, through CUDA if possible. Failing that, the reasons. */
export function openBestGpu(options: DeviceOptions): Context | string[] {
  const reasons: string[] = [];
  for (const backend of GPU_BACKENDS.toReversed()) {
    const { devices, absence } = listGpus(backend);
    if (absence) reasons.push(`${backend}: ${absence}`);
    for (const info of devices) {
      try {
        if (!info.isGpu) fail('DEVICE_UNAVAILABLE', `${info.name} is not a GPU.`);
        return openChecked(info, options);
      } catch (error) {
        const { code, message } = error as NodeJS.ErrnoException;
        if (code === 'ILLEGAL_CONFIGURATION') throw error;
        reasons.push(`${info.id}: ${message}`);
      }
    }
  }
  return reasons;
}
