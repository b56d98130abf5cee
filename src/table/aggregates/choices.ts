// The aggregates that choose one row of each group, and so suit a column of any type.

import type { DeviceArray } from '../../runtime/device/device-array';
import { extremeRows } from '../groups';
import { constantKey, flagKey, type Key } from '../keys';
import { gather, least, reduce } from '../primitives';
import type { Task } from '../task';
import type { Source } from './source';

/** A null has the greatest code, so it is chosen only from a group of nulls. */
export function* leastRows({ groups }: Source, key: Key): Task<DeviceArray> {
  if (key.bits <= 32) return yield* extremeRows(groups, key, reduce, 'min');
  return yield* gather(groups.order, (yield* least(yield* gather(key.codes, groups.order), 1, groups.offsets)).indices);
}

export function* outerRows({ frame, groups, presence }: Source, op: 'first' | 'last'): Task<DeviceArray> {
  const key = presence ? yield* flagKey(presence, op === 'first') : yield* constantKey(frame.length);
  return yield* extremeRows(groups, key, reduce, op === 'first' ? 'min' : 'max');
}
