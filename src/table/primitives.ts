// The operations that tables are composed from, as tasks. Each brings its arrays to where it runs.

import { Contents, INSERT_MULTI_VALUE, LIST_VALUES, RETRIEVE_RANGES } from '../ops/hash/contents';
import type { Operator } from '../ops/scan/options';
import { SCAN } from '../ops/scan/scan';
import { SEGMENTED_REDUCE } from '../ops/scan/segmented-reduce';
import { SEGMENTED_SCAN } from '../ops/scan/segmented-scan';
import { SEARCH_SORTED } from '../ops/search/search-sorted';
import { COMPACT } from '../ops/select/compact';
import { GATHER } from '../ops/select/gather';
import { SCATTER } from '../ops/select/scatter';
import { ARGSORT } from '../ops/sort/argsort';
import { CAKE_SORT } from '../ops/sort/cake-sort';
import { GROUP_BY } from '../ops/sort/group-by';
import { SORT } from '../ops/sort/sort';
import { TOP_K } from '../ops/sort/top-k';
import { QUANTILES } from '../ops/statistics/quantiles';
import { RANK } from '../ops/statistics/rank';
import { UNIQUE } from '../ops/statistics/unique';
import { READ_POSITIONS } from '../ops/table/keys';
import type { Algorithm } from '../runtime/algorithm';
import type { Options } from '../runtime/checks';
import type { Device } from '../runtime/device/device';
import type { DeviceArray } from '../runtime/device/device-array';
import { ALLOC, DOWNLOAD, UPLOAD } from '../runtime/device/memory';
import { View } from '../runtime/device/view';
import type { AnyData, ElementType, HostData } from '../runtime/types';
import { call, scoped, session, type Task } from './task';

/** The rows of each group lie together in `order`. It is a form of `Segments`. */
export interface Groups {
  readonly order: DeviceArray;
  readonly offsets: DeviceArray;
}

export const download = (array: DeviceArray): Task<HostData> => call(DOWNLOAD, [array]);

function* movedTo(device: Device, array: AnyData): Task<DeviceArray> {
  if (View.is(array) && array.device === device) return array;
  return yield* call(UPLOAD, [device, View.is(array) ? yield* download(array) : array]);
}

export const toDevice = (array: AnyData): Task<DeviceArray> => movedTo(session().device, array);
export const toHost = (array: AnyData): Task<DeviceArray> => movedTo(session().host, array);

function* callOn<Result>(
  device: Device,
  algorithm: Algorithm,
  args: readonly unknown[],
  options: Options,
): Task<Result> {
  function* placed(value: unknown): Task<unknown> {
    return View.is(value) ? yield* movedTo(device, value) : value;
  }
  const [moved, movedOptions]: [unknown[], Record<string, unknown>] = [[], {}];
  for (const value of args) moved.push(yield* placed(value));
  for (const [name, value] of Object.entries(options)) movedOptions[name] = yield* placed(value);
  return yield* call(algorithm, moved, movedOptions);
}

function onDevice<Result = DeviceArray>(
  algorithm: Algorithm,
  args: readonly unknown[],
  options: Options = {},
): Task<Result> {
  return scoped(callOn(session().device, algorithm, args, options));
}

/** For the operations of src/ops/table. */
export function onHost<Result = DeviceArray>(
  algorithm: Algorithm,
  args: readonly unknown[],
  options: Options = {},
): Task<Result> {
  const { host } = session();
  return scoped(callOn(host, algorithm, [host, ...args], options));
}

/** 0, 1, 2 and so on, or those from `base` on. */
export const positions = (length: number, base = 0): Task<DeviceArray> =>
  onHost(READ_POSITIONS, [[{ length, format: 'row', base, limit: length }], 0]);

export const zeros = (type: ElementType, length: number): Task<DeviceArray> =>
  call(ALLOC, [session().device, type, length]);

// Segments are given by their offsets here.

export const gather = (input: DeviceArray, indices: DeviceArray): Task<DeviceArray> =>
  onDevice(GATHER, [input, indices]);
export const scatter = (input: DeviceArray, indices: DeviceArray, out?: DeviceArray): Task<DeviceArray> =>
  onDevice(SCATTER, [input, indices], { out });
export const compact = (input: DeviceArray, flags: DeviceArray): Task<DeviceArray> => onDevice(COMPACT, [input, flags]);
export const argsort = (keys: DeviceArray, segments?: DeviceArray | { size: number }): Task<DeviceArray> =>
  onDevice(ARGSORT, [keys], { segments });
export const groupBy = (keys: DeviceArray): Task<Groups & { keys: DeviceArray }> => onDevice(GROUP_BY, [keys]);
export const unique = (keys: DeviceArray, segments?: DeviceArray): Task<{ keys: DeviceArray; offsets: DeviceArray }> =>
  onDevice(UNIQUE, [keys], { segments });
export const rank = (keys: DeviceArray, ties: string, segments?: DeviceArray): Task<DeviceArray> =>
  onDevice(RANK, [keys], { ties, segments });
export const least = (keys: DeviceArray, k: number, segments: DeviceArray): Task<{ indices: DeviceArray }> =>
  onDevice(TOP_K, [keys, k], { segments, smallest: true });
export const searchSorted = (sorted: DeviceArray, queries: DeviceArray, side: string): Task<DeviceArray> =>
  onDevice(SEARCH_SORTED, [sorted, queries], { side });
export const quantiles = (keys: DeviceArray, levels: readonly number[], segments: DeviceArray): Task<DeviceArray> =>
  onDevice(QUANTILES, [keys, levels], { segments });

/** A reduction or a scan of each segment. */
export type Fold = (input: DeviceArray, segments: DeviceArray, op: Operator, type?: ElementType) => Task<DeviceArray>;
export const reduce: Fold = (input, segments, op, type) => onDevice(SEGMENTED_REDUCE, [input, segments], { op, type });
export const scan: Fold = (input, segments, op, type) => onDevice(SEGMENTED_SCAN, [input, segments], { op, type });

/** One more than there are counts. */
export function* offsetsOf(counts: DeviceArray): Task<DeviceArray> {
  const offsets = yield* zeros('u32', counts.length + 1);
  yield* onDevice(SCAN, [counts], { out: offsets.subarray(1) });
  return offsets;
}

/** These two work in place, so the arrays that they change must be on the device. */
export const sort = (keys: DeviceArray, values?: DeviceArray): Task<DeviceArray> => onDevice(SORT, [keys], { values });
export const cakeSort = (keys: DeviceArray, segments: DeviceArray, values?: DeviceArray): Task<DeviceArray> =>
  onDevice(CAKE_SORT, [keys, segments], { values });

/** Left row i matches the `counts[i]` right rows from `rows[starts[i]]` on. */
export interface Matches {
  readonly starts: DeviceArray;
  readonly counts: DeviceArray;
  readonly rows: DeviceArray;
}

/** Looks up each query among the keys, through a hash table. */
export function* lookUp(keys: DeviceArray, rows: DeviceArray, queries: DeviceArray): Task<Matches> {
  const table = new Contents({ capacity: keys.length, device: session().device });
  try {
    yield* onDevice(INSERT_MULTI_VALUE, [table, keys, rows]);
    const ranges = yield* onDevice<Omit<Matches, 'rows'>>(RETRIEVE_RANGES, [table, queries]);
    return { ...ranges, rows: yield* onDevice(LIST_VALUES, [table]) };
  } finally {
    table.structure.dispose();
  }
}
