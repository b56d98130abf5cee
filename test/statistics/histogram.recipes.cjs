// The stress recipe of histogram. See test/stress/fixtures/subjects.cjs.
const { rangesOf } = require('../../dist/src/selftest/segments/ranges');
const { referenceHistogram } = require('../../dist/src/selftest/statistics/histogram');
const { into, oneOf } = require('../stress/fixtures/parts.cjs');

module.exports = {
  histogram: {
    draw({ random, length, data, flag, segments, out }) {
      const bins = oneOf(random, [
        { edges: Float64Array.of(2, 10, 50.5, 90) },
        { count: 3, min: 5, max: 95 },
        { count: 3, min: 5n, max: 95n },
      ]);
      const cuts = flag() ? segments() : undefined;
      return [data(), bins, { segments: cuts, out: out('u32', 3 * (cuts ? rangesOf(cuts, length).length : 1)) }];
    },
    reference: ([keys, bins], options) => into(options, referenceHistogram(keys, bins, options)),
  },
};
