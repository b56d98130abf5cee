// The functions on one column.

import { fail, refuse } from '../runtime/errors';
import { isVector } from './arrow';
import { childOf, type Chunk, type Column, columnOf, concerning, mayHaveNulls } from './column';
import { columnIn, readField, takeField } from './frame';
import { type Direction, keyOf, presenceOf } from './keys';
import { fieldKey, readDirection } from './ordering';
import {
  argsort,
  compact,
  download,
  gather,
  positions,
  scatter,
  searchSorted,
  toDevice,
  toHost,
  unique,
  zeros,
} from './primitives';
import { toColumn } from './results';
import { take } from './take';
import { scoped, TableFunction, type Task } from './task';
import { tidied } from './unify';

/** The chunk has been taken, so its lists lie one after another from the start of its items. */
function* sortChunk(column: Column, direction: Direction): Task<Column> {
  const [chunk, items] = [column.chunks[0] as Chunk, childOf(column)];
  const segments = chunk.offsets ? yield* toDevice(chunk.offsets) : { size: Math.max(column.type.size ?? 1, 1) };
  const order = yield* argsort((yield* keyOf([items], direction)).codes, segments);
  const sorted = yield* take(items, { rows: yield* toHost(order) });
  return columnOf(column.type, [{ ...chunk, children: sorted.chunks }]);
}

export const SORT_LISTS = new TableFunction<[column: unknown]>({
  name: 'sortLists',
  optionNames: ['descending', 'nulls'],
  *task(options, given) {
    const direction = readDirection('options', options);
    if (!isVector(given)) refuse('column', 'an Arrow Vector of lists', given);
    const field = readField('', 'column', given);
    const column = yield* columnIn(field);
    if (column.type.layout !== 'list' && column.type.layout !== 'fixedList') {
      fail('INVALID_ARGUMENT', `column must hold lists, but has the type ${column.type.name}.`);
    }
    const { type, chunks } = yield* concerning('column', take(column, {}));
    const sorted: Chunk[] = [];
    for (const chunk of chunks) {
      sorted.push(
        ...(yield* scoped(concerning("column's item", sortChunk(columnOf(type, [chunk]), direction)))).chunks,
      );
    }
    return yield* toColumn({ ...field, contents: yield* tidied(columnOf(type, sorted)) });
  },
});

export const FACTORIZE = new TableFunction<[column: unknown]>({
  name: 'factorize',
  optionNames: [],
  *task(_, given) {
    const field = readField('', 'column', given);
    const column = yield* columnIn(field);
    const key = yield* toDevice((yield* fieldKey(field)).codes);
    const { keys } = yield* unique(key);
    // A null has the greatest code, so it follows the dictionary.
    const codes = yield* searchSorted(keys, key, 'left');
    let rows = yield* scatter(yield* positions(column.length), codes, yield* zeros('u32', keys.length));
    if (mayHaveNulls(column)) rows = yield* compact(rows, yield* gather(yield* presenceOf(column), rows));
    const dictionary = yield* toColumn(yield* takeField(field, { rows: yield* toHost(rows) }));
    return { codes: yield* download(codes), dictionary };
  },
});
