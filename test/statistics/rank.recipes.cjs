// The stress recipe of rank. See test/stress/fixtures/subjects.cjs.
const { referenceRank } = require('../../dist/src/selftest/statistics/rank');
const { into, oneOf } = require('../stress/fixtures/parts.cjs');

module.exports = {
  rank: {
    draw: ({ random, data, flag, nan, segments, out }) => [
      data(),
      {
        segments: flag() ? segments() : undefined,
        descending: flag(),
        nan: nan(),
        ties: oneOf(random, ['min', 'max', 'dense', 'ordinal']),
        out: out('u32'),
      },
    ],
    reference: ([keys], options) => into(options, referenceRank(keys, options)),
  },
};
