// A collator is JavaScript's, so it orders the distinct strings here, and the rows follow them.

import { allocateHost } from '../runtime/arrays';
import type { DeviceArray } from '../runtime/device/device-array';
import { asCallers } from '../runtime/errors';
import { inRanges, type Steps } from '../runtime/steps';
import { type Chunk, type Column, columnOf, numberColumn } from './column';
import { buildItems } from './plain';
import { take } from './take';
import type { Task } from './task';

/** A comparison takes some hundred nanoseconds. */
const COMPARISONS_PER_STEP = 2 ** 10;

/** A merge sort, because the engine's own cannot pause. */
function* sortedIndices(count: number, compare: (one: number, other: number) => number): Steps<Uint32Array> {
  let [source, target] = [allocateHost('u32', count), allocateHost('u32', count)];
  yield* inRanges(count, 2 ** 16, (begin, end) => {
    for (let index = begin; index < end; index++) source[index] = index;
  });
  for (let width = 1; width < count; width *= 2, [source, target] = [target, source]) {
    let [left, middle, right, end] = [0, 0, 0, 0];
    yield* inRanges(count, COMPARISONS_PER_STEP, (first, last) => {
      for (let at = first; at < last; at++) {
        if (at === end)
          [left, middle, right, end] = [
            at,
            Math.min(at + width, count),
            Math.min(at + width, count),
            Math.min(at + 2 * width, count),
          ];
        const takesLeft =
          right === end || (left < middle && compare(source[left] as number, source[right] as number) <= 0);
        target[at] = source[takesLeft ? left++ : right++] as number;
      }
    });
  }
  return source;
}

/** A rank for each of `rows`, which strings that the collator finds equal share, and then a null. */
export function* collationRanks(column: Column, rows: DeviceArray, collator: Intl.Collator): Task<Column> {
  const large = { ...column.type, layout: 'bytes', element: 'i64' } as const;
  const { offsets, values } = (yield* take(column, { rows, as: large })).chunks[0] as Chunk as {
    offsets: BigInt64Array;
    values: Uint8Array;
  };
  const bytes = Buffer.from(values.buffer, values.byteOffset, values.length);
  const count = rows.length;
  const strings = yield* buildItems(count, (row) =>
    bytes.toString('utf8', Number(offsets[row]), Number(offsets[row + 1])),
  );
  const compare = (one: number, other: number): number => {
    try {
      return collator.compare(strings[one] as string, strings[other] as string);
    } catch (error) {
      throw asCallers(error);
    }
  };

  const order = yield* sortedIndices(count, compare);
  // The code of a null is at least 1, even if there are no strings.
  const ranks = allocateHost('u32', Math.max(count, 1));
  yield* inRanges(count, COMPARISONS_PER_STEP, (begin, end) => {
    for (let at = Math.max(begin, 1); at < end; at++) {
      const [previous, row] = [order[at - 1] as number, order[at] as number];
      ranks[row] = (ranks[previous] as number) + Number(compare(previous, row) !== 0);
    }
  });
  const { type, chunks } = numberColumn(ranks);
  return columnOf(type, [
    ...chunks,
    { length: 1, bitOffset: 0, values: new Uint32Array(1), validity: new Uint8Array(1) },
  ]);
}
