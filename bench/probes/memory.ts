// Measures by how many bytes one call makes the peak of resident memory grow. The call gets a process of its own, which
// runs this file, because a peak never goes down. It makes no garbage first: freed memory would hide what the call takes.

import { execFileSync } from 'node:child_process';
import { readFileSync, readSync } from 'node:fs';
import { suffixArray } from '../../src/generated/text';
import { cakeSort } from '../../src/index';
import { type AnyArray, bytesOf } from '../../src/selftest/arrays';
import { environmentOf, type Place } from '../platforms';

/** Each sets up its call. */
const CALLS = {
  keys: (keys, offsets) => () => cakeSort(new Uint32Array(keys), new Uint32Array(offsets)),
  pairs(keys, offsets) {
    const values = new Uint32Array(keys).slice();
    return () => cakeSort(new Uint32Array(keys), new Uint32Array(offsets), { values });
  },
  suffixArray: (text) => () => suffixArray(new Uint8Array(text)),
} satisfies Record<string, (keys: ArrayBuffer, offsets: ArrayBuffer) => () => unknown>;

type ProbedCall = keyof typeof CALLS;

export function readBytes(count: number): ArrayBuffer {
  const bytes = new Uint8Array(count);
  for (let filled = 0; filled < bytes.length;) {
    const read = readSync(0, bytes, filled, bytes.length - filled, null);
    if (read === 0) throw new Error('stdin ended early');
    filled += read;
  }
  return bytes.buffer;
}

export function peakBytes(): number {
  // On Linux, maxRSS starts at the peak of the parent process.
  if (process.platform !== 'linux') return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

export function extraBytes(call: ProbedCall, keys: AnyArray, offsets: Uint32Array, place: Place): number {
  const args = [__filename, call, String(keys.byteLength), String(offsets.byteLength)];
  const input = Buffer.concat([bytesOf(keys), bytesOf(offsets)]);
  return Number(execFileSync(process.execPath, args, { input, env: environmentOf(place) }).toString());
}

if (require.main === module) {
  const [name, keyBytes, offsetBytes] = process.argv.slice(2);
  const call = CALLS[name as ProbedCall](readBytes(Number(keyBytes)), readBytes(Number(offsetBytes)));
  // Opens the device, whose cost is not the call's.
  cakeSort(Uint32Array.of(1, 0), [0, 2]);
  const before = process.memoryUsage.rss();
  call();
  process.stdout.write(String(Math.max(0, peakBytes() - before)));
}
