import { methodOf } from './folds';
import { CAKE_SORT } from './segmented';
import { type Axes, type Case, FULL_SIZE, type Suite, workloadsOf } from './suite';
import type { Workload } from '../inputs';
import type { Method } from '../ours';

export const SCALE_SHAPES = ['tiny', 'large', 'skewed', 'single'];

export const aTenthOf = (method: string): string => `${method}, a tenth`;

function casesOf(operation: Workload['operation'], method: Method, axes: Axes): Case[] {
  return workloadsOf(operation, axes).map((workload) => ({
    workload,
    methods: [method],
    peers: [],
    yardsticks: [
      {
        workload: { ...workload, length: Math.ceil(workload.length / 10) },
        method: { ...method, name: aTenthOf(method.name) },
      },
    ],
  }));
}

export const scale: Suite = {
  name: 'scale',
  summary: 'cakeSort and scan at ten times the usual size, beside a tenth of that',
  defaults: { sizes: [10 * FULL_SIZE], shapes: SCALE_SHAPES },
  cases: (axes) => [...casesOf('segmentedSort', CAKE_SORT, axes), ...casesOf('scan', methodOf('scan'), axes)],
};
