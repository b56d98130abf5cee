import { isIntegerIn } from '../../runtime/checks';
import type { Context } from '../../runtime/device/context';
import { DeviceArray } from '../../runtime/device/device-array';
import { Enumeration } from '../../runtime/enumeration';
import { asCallers, describe, fail } from '../../runtime/errors';
import type { Flags } from '../../runtime/types';

/**
 * How `multiSplit` finds the bucket of a key. With n keys and m buckets:
 *
 * - `'cyclic'`: `floor((key % n) / ceil(n / m))`
 * - `'msb'`: the top `ceil(log2(m))` bits of the key, modulo m
 * - `'lsb'`: `key % m`
 * - a function: it is called once for each key, in order, on the calling thread
 * - an array: the bucket of each key, by position; false is bucket 0, and true bucket 1
 *
 * @public
 */
export type SplitMapper = 'cyclic' | 'msb' | 'lsb' | ((key: number) => number) | Flags;

/** @internal */
export const MAPPERS = new Enumeration('MapperName', ['cyclic', 'msb', 'lsb']);

/** The keys as the device's earlier calls leave them. */
function currentKeys(keys: unknown, context: Context): Uint32Array {
  if (DeviceArray.is(keys)) return keys.download() as Uint32Array;
  void context;
  return keys as Uint32Array;
}

/** @internal Fills `buckets` with what the caller's function makes of each key. */
export function callMapper(
  mapper: (key: number) => unknown,
  split: { keys: unknown; bucketCount: number; context: Context },
  buckets: Uint32Array,
): void {
  const keys = currentKeys(split.keys, split.context);
  const last = split.bucketCount - 1;
  for (let i = 0; i < buckets.length; i++) {
    const key = keys[i];
    if (key === undefined) fail('INVALID_ARGUMENT', 'keys was transferred or shrunk while options.mapper ran.');
    let bucket: unknown;
    try {
      bucket = mapper(key);
    } catch (error) {
      throw asCallers(error);
    }
    if (!isIntegerIn(bucket, 0, last)) {
      const found = `options.mapper returned ${describe(bucket)} for keys[${i}] (${key})`;
      fail('INVALID_ARGUMENT', `${found}, but must return an integer from 0 to ${last}.`);
    }
    buckets[i] = bucket;
  }
}
