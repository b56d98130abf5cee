// Prints the shared libraries that each step adds to the process, and the modules that `require` reads.
const libraries = () => process.report.getReport().sharedObjects;

function addedBy(step) {
  const before = libraries();
  step();
  return libraries().filter((path) => !before.includes(path));
}

const requiring = addedBy(() => require('cakesort'));
const modules = Object.keys(require.cache).filter((path) => path !== __filename);
const sorting = addedBy(() => require('cakesort').sort(Int32Array.of(2, 1)));
console.log(JSON.stringify({ requiring, modules, sorting }));
