// The stress recipes of compact, gather and multiSplit. See test/stress/fixtures/subjects.cjs.
const { referenceCompact } = require('../../dist/src/selftest/select/compact');
const { referenceGather } = require('../../dist/src/selftest/select/gather');
const { referenceMultiSplit } = require('../../dist/src/selftest/select/multi-split');
const { inPlace, into } = require('../stress/fixtures/parts.cjs');

module.exports = {
  compact: {
    draw: ({ type, data, upTo, out }) => [data(), upTo(1), { out: out(type) }],
    reference: ([input, flags], options) => into(options, referenceCompact(input, flags)),
  },
  gather: {
    draw({ type, length, data, upTo, out, flag }) {
      if (flag()) return [data(), upTo(length - 1), { out: out(type) }];
      return [data(), upTo(length).map((index) => index - 1), { out: out(type), fill: 101 }];
    },
    reference: ([input, indices], options) => into(options, referenceGather(input, indices, options.fill)),
  },
  multiSplit: {
    draw({ random, data, flag, out, sorting, upTo }) {
      const bucketCount = flag() ? random.between(1, 40) : 1100;
      const mapper = [undefined, 'cyclic', 'msb', 'lsb'][random.between(0, 3)];
      const options = { values: sorting().values, out: out('u32', bucketCount + 1) };
      return [data('u32'), bucketCount, { ...options, mapper: flag() ? mapper : upTo(bucketCount - 1) }];
    },
    reference([keys, bucketCount], options) {
      const { offsets, arrays } = referenceMultiSplit(keys, bucketCount, options);
      const { result, writes } = into(options, offsets);
      return { result, writes: [...writes, ...inPlace(keys, options, arrays).writes] };
    },
  },
};
