// Calls the export that its argument names on an OpenCL device, with the serialized arguments on stdin.
const { readFileSync } = require('node:fs');
const { deserialize } = require('node:v8');
const cakesort = require('cakesort');
const { hashTable } = require('cakesort/hash');
const text = require('cakesort/text');

const device = cakesort.openDevice('opencl');

function uploaded(value) {
  if (ArrayBuffer.isView(value)) return device.upload(value);
  if (Array.isArray(value)) return value.map(uploaded);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, uploaded(each)]));
}

function useHashTable(keys, values, queries) {
  const table = hashTable({ capacity: keys.length, device });
  table.insert(keys, values);
  if (queries) table.retrieve(queries);
}

const calls = { ...cakesort, ...text, hashTable: useHashTable };
calls[process.argv[2]](...uploaded(deserialize(readFileSync(0))));
