// The stress recipe of unique. See test/stress/fixtures/subjects.cjs.
const { rangesOf } = require('../../dist/src/selftest/segments/ranges');
const { referenceUnique } = require('../../dist/src/selftest/statistics/unique');
const { into } = require('../stress/fixtures/parts.cjs');

module.exports = {
  unique: {
    draw({ type, length, data, flag, segments, out }) {
      const within = flag() ? segments() : undefined;
      const count = within ? rangesOf(within, length).length : 1;
      const outs = { keys: out(type), counts: out('u32'), offsets: out('u32', count + 1) };
      return [data(), { segments: within, out: outs }];
    },
    reference: ([keys], options) => into(options, referenceUnique(keys, options)),
  },
};
