// Steps on rows that have been grouped.

import { GROUP_LENGTHS } from '../ops/table/arithmetic';
import type { DeviceArray } from '../runtime/device/device-array';
import { type Key, narrowed, packed } from './keys';
import { cakeSort, type Fold, gather, type Groups, onHost, toDevice, toHost } from './primitives';
import { takeEvery } from './take';
import { scoped, type Task } from './task';

export const groupCount = ({ offsets }: Pick<Groups, 'offsets'>): number => offsets.length - 1;

export const lengthsOf = ({ offsets }: Pick<Groups, 'offsets'>): Task<DeviceArray> => onHost(GROUP_LENGTHS, [offsets]);

/** For groups none of which is empty. */
export const firstRows = (groups: Groups): Task<DeviceArray> => gather(groups.order, groups.offsets.subarray(0, -1));

/** Orders the rows of each group by a key, in place. Returns the codes in that order. */
export function* sortGroups({ order, offsets }: Groups, { codes }: Key): Task<DeviceArray> {
  return yield* cakeSort(yield* gather(codes, order), offsets, order);
}

/**
 * Folds each group to the row with its least or greatest code, by carrying the row in the low half of the code. Ties go to
 * the first row for the least, and to the last for the greatest.
 */
export function extremeRows({ order, offsets }: Groups, key: Key, fold: Fold, op: 'min' | 'max'): Task<DeviceArray> {
  function* extreme(): Task<DeviceArray> {
    const grouped = yield* gather((yield* narrowed(key)).codes, order);
    const pairs = yield* toDevice((yield* packed(grouped, order, 32, 64)).codes);
    return yield* toHost(yield* takeEvery(yield* toHost(yield* fold(pairs, offsets, op)), undefined, 1, 0, 'u32'));
  }
  return scoped(extreme());
}
