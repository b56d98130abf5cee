// This program has Arrow's ES modules and cakesort has its CommonJS, so each meets the other's classes.
import assert from 'node:assert/strict';
import { Table, tableFromArrays, tableFromIPC, tableToIPC, Vector } from 'apache-arrow';
import { aggregate, sortLists } from 'cakesort/table';
import { sortRows } from 'cakesort/table/promises';

const table = tableFromArrays({ group: ['b', 'a', 'b', 'a', 'a'], key: Int32Array.of(9, 5, 2, 1, 3) });
const grouped = aggregate(table, { groupBy: 'group', columns: { keys: { op: 'list', column: 'key' } } });
const lists = sortLists(tableFromIPC(tableToIPC(grouped)).getChild('keys'));
assert(lists instanceof Vector);
assert.equal(JSON.stringify(lists), '[[1,3,5],[2,9]]');

const sorted = await sortRows(table, ['group', 'key']);
assert(sorted instanceof Table);
assert.equal(tableFromIPC(tableToIPC(table.concat(sorted))).get(5).group, 'a');
console.log(sorted.getChild('key').toArray().join());
