// The stress recipe of merge. See test/stress/fixtures/subjects.cjs.
const { referenceMerge } = require('../../dist/src/selftest/search/merge');
const { into } = require('../stress/fixtures/parts.cjs');

const isSorted = (keys, options) => referenceMerge(keys, keys.subarray(0, 0), options).order.every((at, i) => at === i);

module.exports = {
  merge: {
    draw({ type, length, data, flag, nan, out }) {
      const descending = flag();
      const run = () => (descending ? data().sort().reverse() : data().sort());
      return [
        run(),
        run(),
        { descending, nan: nan(), out: { keys: out(type, 2 * length), order: out('u32', 2 * length) } },
      ];
    },
    reference: ([a, b], options) =>
      isSorted(a, options) && isSorted(b, options) ? into(options, referenceMerge(a, b, options)) : undefined,
  },
};
