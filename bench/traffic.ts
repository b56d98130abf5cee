// Counts the bytes of global memory that a call moves, by running it in Oclgrind with the tuning of a GPU.
// Every access of every thread counts, even where a GPU would serve a whole work-group from one fetch.

import { spawnSync } from 'node:child_process';
import { serialize } from 'node:v8';
import { oclgrindEnvironment } from './oclgrind';

export interface Launch {
  kernel: string;
  module: string;
}

export interface Traffic {
  bytes: number;
  launches: Launch[];
  /** By kernel, and under `copy` and `clear` for the driver's own commands. */
  parts: Map<string, number>;
}

/** Oclgrind counts the copies of structs without their sizes. No struct in global memory is larger than a Tile. */
const STRUCT_BYTES = 16;
/** A read and a write of one word. */
const ATOMIC_BYTES = 8;

/** In these names, `p1` and `AS1` mark pointers to global memory. */
function bytesOfInstruction(count: number, instruction: string): number {
  const [, bytes] = /^(?:load|store) global \((\d+) bytes\)/.exec(instruction) ?? [];
  if (bytes !== undefined) return Number(bytes);
  if (/^call \w+atom\w+PU3AS1/.test(instruction)) return count * ATOMIC_BYTES;
  if (instruction.startsWith('call llvm.mem')) return count * STRUCT_BYTES * (instruction.split('.p1').length - 1);
  if (/^call \w+AS1/.test(instruction) && /^call _Z\d+(vload|vstore|async_)/.test(instruction)) {
    throw new Error(`the traffic of "${instruction}" is unknown`);
  }
  return 0;
}

function parseTraffic(counts: string, trace: string): Traffic {
  const parts = new Map<string, number>();
  const add = (part: string, bytes: number) => parts.set(part, (parts.get(part) ?? 0) + bytes);
  for (const launch of counts.split("Instructions executed for kernel '").slice(1)) {
    const kernel = launch.slice(0, launch.indexOf("'"));
    for (const [, count, instruction = ''] of launch.matchAll(/^ *(\d+) - (.+)$/gm)) {
      add(kernel, bytesOfInstruction(Number(count), instruction));
    }
  }
  for (const [, command = '', bytes] of trace.matchAll(/^cakesort: (copy|clear) (\d+) bytes$/gm)) {
    add(command, Number(bytes) * (command === 'copy' ? 2 : 1));
  }
  const launches = [...trace.matchAll(/^cakesort: launch (\w+) of (\w+),/gm)].map(([, kernel = '', module = '']) => ({
    kernel,
    module,
  }));
  return { bytes: [...parts.values()].reduce((sum, bytes) => sum + bytes, 0), launches, parts };
}

/** Calls the package's export `name`. Each typed array within `args` becomes a DeviceArray first. */
export function measureTraffic(name: string, args: readonly unknown[]): Traffic {
  const settings = { OCLGRIND_INST_COUNTS: '1', CAKESORT_LOG: 'trace', CAKESORT_TUNING: '' };
  const { status, stdout, stderr } = spawnSync(process.execPath, [require.resolve('./traffic-probe.cjs'), name], {
    // A locale would put separators into the counts.
    env: { ...process.env, ...oclgrindEnvironment(), ...settings, LC_ALL: 'C' },
    input: serialize(args),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`${name} failed in Oclgrind:\n${stderr}`);
  return parseTraffic(stdout, stderr);
}
