// The stress recipe of quantiles. See test/stress/fixtures/subjects.cjs.
const { rangesOf } = require('../../dist/src/selftest/segments/ranges');
const { referenceQuantiles } = require('../../dist/src/selftest/statistics/quantiles');
const { into, oneOf } = require('../stress/fixtures/parts.cjs');

module.exports = {
  quantiles: {
    draw({ random, length, data, flag, segments, out }) {
      const within = flag() ? segments() : undefined;
      const levels = [0.5, 0, random.unit()];
      const count = within ? rangesOf(within, length).length : 1;
      const method = oneOf(random, ['linear', 'lower', 'higher', 'nearest']);
      return [data(), levels, { segments: within, method, skipNaN: flag(), out: out('f64', count * levels.length) }];
    },
    reference: ([keys, levels], options) => into(options, referenceQuantiles(keys, levels, options)),
  },
};
