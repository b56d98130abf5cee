// scatter, beside gather by the same permutation.

import { type Data, gather, scatter } from '../../src/index';
import { Random } from '../../src/selftest/inputs';
import { referenceGather } from '../../src/selftest/select/gather';
import { referenceScatter } from '../../src/selftest/select/scatter';
import { drawPermutation, generateInput, type Input, type Workload } from '../inputs';
import { expecting, type Operations } from '../operation';
import { casesOf, type Suite } from '../suite';
import { least, onCpu, ratio, type TargetGroup } from '../target';

const withPermutation = (workload: Workload, seed: number): Input => ({
  ...generateInput(workload, seed),
  values: drawPermutation(workload.length, new Random(~seed)),
});

const common = { input: withPermutation, hasOneInput: true, needsFloat64: () => false };

export const operations: Operations = {
  gather: {
    ...common,
    check: (_, { keys, values = [] }) => expecting(referenceGather(keys, values)),
    ours: { gather: ({ keys, values, out, device }) => gather(keys, values as Data<'u32'>, { out, device }) },
  },
  scatter: {
    ...common,
    check: (_, { keys, values = [] }) => expecting(referenceScatter(keys, values)),
    ours: { scatter: ({ keys, values, out, device }) => scatter(keys, values as Data<'u32'>, { out, device }) },
  },
};

export const suites: Suite[] = [
  {
    name: 'scatter',
    summary: 'scatter by a random permutation, beside gather',
    cases: casesOf('scatter', (workload) => ({
      workload,
      yardsticks: [{ workload: { ...workload, operation: 'gather' }, ours: operations.gather?.ours }],
    })),
  },
];

export const targets: TargetGroup[] = [
  onCpu('scatter', { suite: 'scatter', peers: [] }, [
    least('scatter / gather, a random permutation', 0.8, ratio({ operation: 'scatter' }, 'scatter', 'gather')),
  ]),
];
