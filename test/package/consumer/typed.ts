// Compiled twice, as .cts and as .mts.
import { cakeSort, openDevice } from 'cakesort';
import type { BlackBox } from 'cakesort/bench';
import { cakeSort as cakeSortLater } from 'cakesort/promises';
import { sortRows } from 'cakesort/table';
import { sortRows as sortRowsLater } from 'cakesort/table/promises';

export type Box = BlackBox<Int32Array, Int32Array>;

export function misuse(): Promise<unknown> {
  // @ts-expect-error: keys are a typed array
  return cakeSortLater(['5', '1'], { lengths: [2] });
}

export function misspell(): Promise<unknown> {
  // @ts-expect-error: the table has no such column
  return sortRowsLater(sortRows({ key: [5, 1] }, 'key'), 'kye');
}

using device = openDevice('cpu');
const keys = Int32Array.of(5, 1, 3, 9, 2);
cakeSort(keys, { lengths: [3, 2] }, { device });
console.log(keys.join());
