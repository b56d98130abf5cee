// The stress recipe of scatter. See test/stress/fixtures/subjects.cjs.
const { referenceScatter } = require('../../dist/src/selftest/select/scatter');
const { into } = require('../stress/fixtures/parts.cjs');

module.exports = {
  scatter: {
    draw: ({ length, data, upTo, flag }) => [data(), upTo(length - 1), { out: flag() ? data() : undefined }],
    reference: ([input, indices], options) => into(options, referenceScatter(input, indices, options.out)),
  },
};
