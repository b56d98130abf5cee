const { sortRows } = require('cakesort/table');
const promises = require('cakesort/table/promises');

const table = { group: ['b', 'a', 'b', 'a', 'a'], key: Int32Array.of(9, 5, 2, 1, 3) };
promises.sortRows(sortRows(table, 'key'), 'group').then(({ key }) => console.log(key.join()));
