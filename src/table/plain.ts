// Plain JavaScript arrays as columns. These are the only loops over rows that JavaScript runs.

import { types } from 'node:util';
import { encodeStrings } from '../ops/text/encode';
import { bitmapBytes } from '../ops/table/take';
import { allocateHost } from '../runtime/arrays';
import { describe, fail } from '../runtime/errors';
import { inRanges, type Steps } from '../runtime/steps';
import type { HostData } from '../runtime/types';
import { type Chunk, type Column, columnOf, type ColumnType, numberType } from './column';

/** A row takes up to 100 ns, if it makes a bigint or misses the cache. */
const ROWS_PER_STEP = 2 ** 12;

export type Items = readonly unknown[];

const forEachRange = (length: number, work: (begin: number, end: number) => void): Steps =>
  inRanges(length, ROWS_PER_STEP, work);

/** An invalid Date is a missing one, as `JSON.stringify` has it. */
function kindOf(item: unknown): string | undefined {
  if (item === null || item === undefined) return undefined;
  if (typeof item !== 'object') return typeof item;
  if (!types.isDate(item)) return 'object';
  return Number.isNaN(Date.prototype.getTime.call(item)) ? undefined : 'Date';
}

export const isMissing = (item: unknown): boolean => kindOf(item) === undefined;

const setBit = (bits: Uint8Array, at: number): void => {
  bits[at >>> 3] = (bits[at >>> 3] as number) | (1 << (at & 7));
};

interface Writer {
  readonly type: ColumnType;
  write(item: never, row: number): void;
  finish(): Steps<Pick<Chunk, 'values' | 'offsets'>> | Pick<Chunk, 'values'>;
}

function numberWriter(length: number): Writer {
  const values = allocateHost('f64', length);
  return { type: numberType('f64'), write: (item: number, row) => (values[row] = item), finish: () => ({ values }) };
}

function bigintWriter(length: number): Writer {
  const values = allocateHost('i64', length);
  let [hasNegative, hasHuge] = [false, false];
  return {
    get type() {
      return numberType(hasHuge ? 'u64' : 'i64');
    },
    write(item: bigint, row) {
      hasNegative ||= item < 0n;
      hasHuge ||= item >= 2n ** 63n;
      if (item < -(2n ** 63n) || item >= 2n ** 64n || (hasNegative && hasHuge)) {
        fail('INVALID_ARGUMENT', `has ${describe(item)} in row ${row}, but its bigints must all fit i64, or all u64.`);
      }
      values[row] = item;
    },
    finish: () => ({ values: hasHuge ? new BigUint64Array(values.buffer) : values }),
  };
}

function booleanWriter(length: number): Writer {
  const values = allocateHost('u8', bitmapBytes(length));
  return {
    type: { name: 'boolean', layout: 'bits', meaning: 'boolean' },
    write(item: boolean, row) {
      if (item) setBit(values, row);
    },
    finish: () => ({ values }),
  };
}

function dateWriter(length: number): Writer {
  const values = allocateHost('i64', length);
  const halves = new Int32Array(values.buffer);
  return {
    type: { name: 'Date', layout: 'fixed', meaning: 'instant', element: 'i64', scale: 86_400_000 },
    write(item: Date, row) {
      const time = Date.prototype.getTime.call(item);
      halves[2 * row] = time;
      halves[2 * row + 1] = Math.floor(time / 2 ** 32);
    },
    finish: () => ({ values }),
  };
}

function stringWriter(length: number): Writer {
  const strings = new Array<string | undefined>(length);
  return {
    type: { name: 'string', layout: 'bytes', meaning: 'text', element: 'i32' },
    write: (item: string, row) => (strings[row] = item),
    *finish() {
      yield* forEachRange(length, (begin, end) => {
        for (let row = begin; row < end; row++) strings[row] ??= '';
      });
      const { bytes, offsets } = yield* encodeStrings(strings);
      return { values: bytes, offsets: new Int32Array(offsets.buffer) };
    },
  };
}

const WRITERS = new Map([
  ['number', numberWriter],
  ['bigint', bigintWriter],
  ['boolean', booleanWriter],
  ['Date', dateWriter],
  ['string', stringWriter],
]);

/** The first item that is not missing decides the type. */
export function* fromItems(items: Items, length: number): Steps<Column> {
  const validity = allocateHost('u8', bitmapBytes(length));
  let nullCount = 0;
  let first: { kind: string; row: number; writer: Writer } | undefined;
  yield* forEachRange(length, (begin, end) => {
    for (let row = begin; row < end; row++) {
      const item = items[row];
      const kind = kindOf(item);
      if (kind === undefined) {
        nullCount++;
        continue;
      }
      first ??= { kind, row, writer: (WRITERS.get(kind) ?? refuseItem(item, row))(length) };
      if (kind !== first.kind) {
        const found = kind === 'Date' ? 'a Date' : describe(item);
        fail(
          'INVALID_ARGUMENT',
          `has mixed types: row ${first.row} holds a ${first.kind}, but row ${row} holds ${found}.`,
        );
      }
      first.writer.write(item as never, row);
      setBit(validity, row);
    }
  });
  if (!first) return columnOf({ name: 'null', layout: 'null' }, [{ length, bitOffset: 0 }]);
  const finished = first.writer.finish();
  const buffers = Symbol.iterator in finished ? yield* finished : finished;
  return columnOf(first.writer.type, [
    { length, bitOffset: 0, ...buffers, ...(nullCount > 0 && { validity, nullCount }) },
  ]);
}

function refuseItem(item: unknown, row: number): never {
  fail(
    'INVALID_ARGUMENT',
    `has ${describe(item)} in row ${row}, but must hold strings, numbers, bigints, booleans or Dates.`,
  );
}

/** An array of `length` items, where item i is `itemAt(i)`. */
export function* buildItems(length: number, itemAt: (index: number) => unknown): Steps<unknown[]> {
  const items = new Array<unknown>(length);
  yield* forEachRange(length, (begin, end) => {
    for (let index = begin; index < end; index++) items[index] = itemAt(index);
  });
  return items;
}

export const isValid = ({ validity, bitOffset }: Chunk, row: number): boolean =>
  !validity || ((validity[(bitOffset + row) >>> 3] as number) & (1 << ((bitOffset + row) & 7))) !== 0;

/** For a column of plain numbers in one chunk. */
export function* toArray({ chunks, length }: Column): Steps<HostData | Items> {
  const chunk = chunks[0] as Chunk;
  const values = chunk.values as HostData;
  return chunk.validity ? yield* buildItems(length, (row) => (isValid(chunk, row) ? values[row] : null)) : values;
}
