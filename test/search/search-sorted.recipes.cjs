// The stress recipe of searchSorted. See test/stress/fixtures/subjects.cjs.
const { isLess, referenceSearchSorted } = require('../../dist/src/selftest/search/search-sorted');
const { into } = require('../stress/fixtures/parts.cjs');

module.exports = {
  searchSorted: {
    draw({ data, flag, segments, out }) {
      const within = segments();
      const both = flag() ? { segments: within, querySegments: globalThis.structuredClone(within) } : {};
      return [
        data().sort(),
        flag() ? data() : data().sort(),
        { ...both, side: flag() ? 'left' : 'right', out: out('u32') },
      ];
    },
    reference([sorted, queries], options) {
      if (sorted.some((key, i) => i > 0 && isLess(key, sorted[i - 1]))) return undefined;
      return into(options, referenceSearchSorted(sorted, queries, options));
    },
  },
};
