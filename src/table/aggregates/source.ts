import type { DeviceArray } from '../../runtime/device/device-array';
import { type Column, mayHaveNulls } from '../column';
import { columnIn, type Field, type Frame } from '../frame';
import { lengthsOf } from '../groups';
import { presenceOf } from '../keys';
import { buildItems, isMissing } from '../plain';
import { compact, gather, type Groups, offsetsOf, reduce } from '../primitives';
import type { Task } from '../task';

/** What the aggregates of one column share. */
export interface Source {
  readonly frame: Frame;
  readonly field: Field;
  readonly groups: Groups;
  /** A flag for each row, unless none is null. */
  readonly presence: DeviceArray | undefined;
  /** The groups without the rows that are null, and their lengths. */
  readonly present: Groups;
  readonly counts: DeviceArray;
}

/** A plain array that holds objects, or mixed types, can still be counted and listed. */
function* nullsIn(field: Field): Task<Column> {
  const { contents } = field;
  if (!('items' in contents)) return contents;
  const flags = yield* buildItems(contents.length, (row) => (isMissing(contents.items[row]) ? null : true));
  return yield* columnIn({ ...field, contents: { items: flags, length: flags.length } });
}

export function* sourceOf(frame: Frame, field: Field, groups: Groups): Task<Source> {
  const column = yield* nullsIn(field);
  if (!mayHaveNulls(column)) {
    return { frame, field, groups, presence: undefined, present: groups, counts: yield* lengthsOf(groups) };
  }
  const presence = yield* presenceOf(column);
  using flags = yield* gather(presence, groups.order);
  const counts = yield* reduce(flags, groups.offsets, 'add', 'u32');
  const present = { order: yield* compact(groups.order, flags), offsets: yield* offsetsOf(counts) };
  return { frame, field, groups, presence, present, counts };
}
