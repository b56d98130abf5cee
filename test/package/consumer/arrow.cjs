// An argument names a copy of apache-arrow that lies outside the project.
const { tableFromArrays } = require(process.argv[2] ?? 'apache-arrow');
const { sortRows } = require('cakesort/table');
const promises = require('cakesort/table/promises');

const table = tableFromArrays({ group: ['b', 'a', 'b', 'a', 'a'], key: Int32Array.of(9, 5, 2, 1, 3) });
promises
  .sortRows(sortRows(table, 'key'), 'group')
  .then((sorted) => console.log(sorted.getChild('key').toArray().join()));
