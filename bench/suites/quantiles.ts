// quantiles at three levels, beside a sort of the same segments and beside NumPy.

import { type Data, quantiles } from '../../src/index';
import { referenceQuantiles } from '../../src/selftest/statistics/quantiles';
import { generateInput, SEVEN_SHAPES, type Workload } from '../inputs';
import { expecting, type Operations } from '../operation';
import { type Case, casesOf, type Suite } from '../suite';
import { type Figure, least, onCpu, ratio, type TargetGroup } from '../target';
import { CAKE_SORT } from './sort';

/** bench/peers/native/scipy_peer.py has the same. */
const LEVELS = [0.25, 0.5, 0.75];

export const operations: Operations = {
  segmentedQuantiles: {
    input: generateInput,
    out: (_, { offsets }) => ({ type: 'f64', length: (offsets.length - 1) * LEVELS.length }),
    check: (_, { keys, offsets }) => expecting(referenceQuantiles(keys, LEVELS, { segments: offsets })),
    needsFloat64: () => true,
    ours: {
      quantiles: ({ keys, offsets, out, device }) =>
        quantiles(keys, LEVELS, { segments: offsets, out: out as Data<'f64'>, device }),
    },
  },
};

const besideCakeSort = (workload: Workload): Case => ({
  workload,
  yardsticks: [{ workload: { ...workload, operation: 'segmentedSort' }, ours: { cakeSort: CAKE_SORT } }],
});

export const suites: Suite[] = [
  {
    name: 'quantiles',
    summary: 'the quartiles of each segment, beside cakeSort',
    defaults: { shapes: SEVEN_SHAPES },
    cases: casesOf('segmentedQuantiles', besideCakeSort),
  },
];

const over = (other: string, shape: string): Figure => ratio({ suite: 'quantiles', shape }, 'quantiles', other);

export const targets: TargetGroup[] = [
  onCpu('quantiles', { suite: 'quantiles', peers: ['scipy'] }, [
    least(
      'quantiles / cakeSort, worst shape',
      1,
      SEVEN_SHAPES.map((shape) => over('cakeSort', shape)),
    ),
    least('quantiles / cakeSort, one segment', 3, over('cakeSort', 'single')),
    least('quantiles / numpy.quantile, one segment', 2, over('SciPy', 'single')),
  ]),
];
