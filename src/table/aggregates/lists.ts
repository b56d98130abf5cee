// The aggregate that collects the values of each group.

import { fail } from '../../runtime/errors';
import { listType } from '../arrow';
import { type Chunk, columnOf } from '../column';
import type { Computation } from '../computed';
import { type Contents, takeField } from '../frame';
import { sortGroups } from '../groups';
import { nullBelow } from '../numbers';
import { orderKey, readOrderBy } from '../ordering';
import { buildItems, toArray } from '../plain';
import { download, gather, positions, toHost } from '../primitives';
import type { Task } from '../task';
import type { Source } from './source';

export function* lists(
  { frame, field, present, counts }: Source,
  { given, path }: Computation<string>,
): Task<Contents> {
  const order = yield* gather(present.order, yield* positions(present.order.length));
  if (given.orderBy !== undefined) {
    yield* sortGroups(
      { ...present, order },
      yield* orderKey(frame, readOrderBy(frame, given.orderBy, `${path}.orderBy`)),
    );
  }
  const { contents } = yield* takeField(field, { rows: yield* toHost(order) });
  const offsets = (yield* download(present.offsets)) as Uint32Array;
  const length = counts.length;
  if ('items' in contents || !contents.type.arrow) {
    const items = 'items' in contents ? contents.items : yield* toArray(contents);
    const listAt = (group: number): unknown =>
      offsets[group] === offsets[group + 1] ? null : items.slice(offsets[group], offsets[group + 1]);
    return { items: yield* buildItems(length, listAt), length };
  }
  if (contents.chunks.length > 1 || order.length >= 2 ** 31) {
    fail('INVALID_ARGUMENT', 'has more items, or longer ones, than the offsets of one list column can count.');
  }
  const type = { name: 'List', layout: 'list', element: 'i32', children: [contents.type], arrow: listType() } as const;
  const chunk: Chunk = { length, bitOffset: 0, offsets: new Int32Array(offsets.buffer), children: contents.chunks };
  return yield* nullBelow(columnOf(type, [chunk]), counts);
}
