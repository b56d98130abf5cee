import { AsyncResource } from 'node:async_hooks';
import { allocateHost } from '../../runtime/arrays';
import { isIntegerIn } from '../../runtime/checks';
import { View } from '../../runtime/device/view';
import { Enumeration } from '../../runtime/enumeration';
import { asCallers, describe, fail } from '../../runtime/errors';
import { native, operationNumber } from '../../runtime/native';
import { inRanges, type Steps } from '../../runtime/steps';
import type { Data, Flags } from '../../runtime/types';

/**
 * How `multiSplit` finds the bucket of a key. With n keys and m buckets:
 *
 * - `'cyclic'`: `floor((key % n) / ceil(n / m))`
 * - `'msb'`: the top `ceil(log2(m))` bits of the key, modulo m
 * - `'lsb'`: `key % m`
 * - a function: it is called once for each key, in order, on the calling thread. A promise calls it when its turn
 *   comes, and lets the event loop turn in between
 * - an array: the bucket of each key, by position; false is bucket 0, and true bucket 1
 *
 * @public
 */
export type SplitMapper = 'cyclic' | 'msb' | 'lsb' | ((key: number) => number) | Flags;

/** @internal */
export const MAPPERS = new Enumeration('MapperName', ['cyclic', 'msb', 'lsb']);

/** Few, since nothing is known of what the caller's function costs. */
const KEYS_PER_STEP = 2 ** 9;
/** A download this long takes well under a millisecond, and far longer than it takes to start. */
const KEYS_PER_DOWNLOAD = 2 ** 17;

interface Split {
  readonly mapper: (key: number) => unknown;
  readonly bucketCount: number;
  readonly buckets: Uint32Array;
}

/** `keys` holds those from position `first` on. */
function mapRange(
  { mapper, bucketCount, buckets }: Split,
  keys: Uint32Array,
  first: number,
  begin: number,
  end: number,
): void {
  const last = bucketCount - 1;
  for (let i = first + begin; i < first + end; i++) {
    const key = keys[i - first];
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

function mapKeys(split: Split, scope: AsyncResource, keys: Uint32Array, first: number, count: number): Steps {
  return inRanges(count, KEYS_PER_STEP, (begin, end) => {
    scope.runInAsyncScope(mapRange, undefined, split, keys, first, begin, end);
  });
}

/** @internal Fills the buckets with what the caller's function makes of the keys, as earlier calls leave them. */
export function* callMapper(keys: Data<'u32'>, split: Split): Steps {
  const { length } = split.buckets;
  // The function runs later, but must see the caller's AsyncLocalStorage.
  const scope = new AsyncResource('cakesort');
  if (!View.is(keys)) {
    yield;
    yield* mapKeys(split, scope, keys, 0, length);
    return;
  }
  // Taken at the call, after which the caller may dispose of the array and of its device.
  const device = keys.context.handle();
  const [array, start] = keys.view('keys');
  const room = allocateHost('u32', Math.min(length, KEYS_PER_DOWNLOAD));
  for (let first = 0; first < length; first += room.length) {
    yield;
    const piece = room.subarray(0, length - first);
    native().run(device, operationNumber('download'), [[array, start + first, start + first + piece.length], piece]);
    yield* mapKeys(split, scope, piece, first, piece.length);
  }
}
