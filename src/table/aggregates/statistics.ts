// The aggregates that compute with numbers.

import { DIVIDE_BY_COUNTS, INTERPOLATE_SORTED, SQUARE_DEVIATIONS } from '../../ops/table/arithmetic';
import type { DeviceArray } from '../../runtime/device/device-array';
import { type Column, numberColumn } from '../column';
import { nullBelow, readNumbers, roundedSums, type Summation } from '../numbers';
import { cakeSort, download, gather, type Groups, onHost, quantiles, reduce, toHost } from '../primitives';
import { takeEvery } from '../take';
import { scoped, type Task } from '../task';
import type { Source } from './source';

export const summation = ({ order, offsets }: Groups): Summation =>
  function* (values, type) {
    using grouped = yield* gather(values, order);
    return yield* reduce(grouped, offsets, 'add', type);
  };

export function* means({ present, counts }: Source, column: Column): Task<DeviceArray> {
  return yield* onHost(DIVIDE_BY_COUNTS, [yield* roundedSums(column, summation(present)), counts, false]);
}

/** Of a sample, in two passes, which is accurate however large the mean is. */
export function* stddevs(source: Source, column: Column): Task<DeviceArray> {
  const { present, counts } = source;
  const centres = yield* scoped(means(source, column));
  const values = yield* gather((yield* readNumbers(column)).values, present.order);
  const squares = yield* onHost(SQUARE_DEVIATIONS, [values, present.offsets, centres]);
  return yield* onHost(DIVIDE_BY_COUNTS, [yield* reduce(squares, present.offsets, 'add'), counts, true]);
}

/** All levels of a column are found in one call. */
export function* quantileColumns(
  { present, counts }: Source,
  column: Column,
  levels: readonly number[],
): Task<Column[]> {
  const { values, magnitude } = yield* readNumbers(column);
  const grouped = yield* gather(values, present.order);
  values.dispose();
  // The primitive gives NaN for a group with a NaN, as NumPy does. In SQL that is just the greatest number.
  const isFinite = Number.isFinite(magnitude);
  const found = yield* toHost(
    yield* isFinite ? quantiles(grouped, levels, present.offsets) : cakeSort(grouped, present.offsets),
  );
  const columns: Column[] = [];
  for (const [index, level] of levels.entries()) {
    const each = isFinite
      ? yield* takeEvery(found, undefined, levels.length, index)
      : yield* download(yield* onHost(INTERPOLATE_SORTED, [found, present.offsets, level]));
    columns.push(yield* nullBelow(numberColumn(each), counts));
  }
  return columns;
}
