// histogram, beside memcpy.

import { type Data, type ElementType, histogram } from '../../src/index';
import { hostTypeOf } from '../../src/runtime/arrays';
import { DeviceArray } from '../../src/runtime/device/device-array';
import { referenceHistogram } from '../../src/selftest/statistics/histogram';
import { evenBinsOf, generateInput } from '../inputs';
import { expecting, type Operations } from '../operation';
import { besideCopy, casesOf, type Suite } from '../suite';
import { least, onCpu, ratio, type TargetGroup } from '../target';

const BINS = 256;

export const operations: Operations = {
  histogram: {
    input: generateInput,
    out: () => ({ type: 'u32', length: BINS }),
    check: ({ type }, { keys }) => expecting(referenceHistogram(keys, evenBinsOf(type, BINS))),
    needsFloat64: () => false,
    ours: {
      histogram({ keys, out, device }) {
        const type = DeviceArray.is(keys) ? keys.type : (hostTypeOf(keys) as ElementType);
        return histogram(keys, evenBinsOf(type, BINS), { out: out as Data<'u32'>, device });
      },
    },
  },
};

export const suites: Suite[] = [
  {
    name: 'histogram',
    summary: `histogram, with ${BINS} even bins`,
    defaults: { distributions: ['uniform', 'equal'] },
    cases: casesOf('histogram', besideCopy),
  },
];

const TYPES = ['u32', 'f32'] as const;

export const targets: TargetGroup[] = [
  onCpu(
    'histogram',
    { suite: 'histogram', axes: { types: TYPES }, peers: ['memcpy'] },
    (['uniform', 'equal'] as const).map((distribution) =>
      least(
        `histogram / memcpy, ${BINS} bins, ${distribution} keys`,
        0.5,
        TYPES.map((type) => ratio({ operation: 'histogram', type, distribution }, 'histogram', 'memcpy')),
      ),
    ),
  ),
];
