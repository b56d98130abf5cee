import { sortRows } from 'cakesort/table';
import { sortRows as sortRowsLater } from 'cakesort/table/promises';

const table = { group: ['b', 'a', 'b', 'a', 'a'], key: Int32Array.of(9, 5, 2, 1, 3) };
const { key } = await sortRowsLater(sortRows(table, 'key'), 'group');
console.log(key.join());
