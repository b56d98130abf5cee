// What a suite is: a flag of the command line, and the cases and probes that it stands for.

import type { ElementType } from '../src/index';
import type { Distribution, Workload } from './inputs';
import type { MatrixName } from './matrices';
import type { Methods } from './operation';
import type { Table } from './output/table';
import type { Place, Platform, Side } from './platforms';
import type { BoxRecord, CaseRecord } from './results';
import type { Schedule, Tally } from './runner';
import type { Engine } from './tables/engine';
import type { JobName } from './tables/jobs';

export const FULL_SIZE = 2 ** 23;
/** These sizes reach from the first cache to main memory. */
export const SIZE_SWEEP = [2 ** 14, 2 ** 17, 2 ** 20, FULL_SIZE];

/** What the command line can vary. */
export interface Axes {
  sizes: readonly number[];
  types: readonly ElementType[];
  shapes: readonly string[];
  matrices: readonly MatrixName[];
  jobs: readonly JobName[];
  distributions: readonly Distribution[];
  groupSizes: readonly number[];
  ranges: readonly number[];
  pairs: boolean;
}

/** One table of the output. */
export interface Case {
  workload: Workload;
  /** Default: those of the workload's operation. */
  ours?: Methods;
  /** Other work, done in the same batches so that its rate can be paired with ours. Without `ours`, the peers do it. */
  yardsticks?: readonly Pick<Case, 'workload' | 'ours'>[];
  /** The only peers that make sense here. Default: all that have the operation. */
  peers?: readonly string[];
}

/** One table of the output, for work that is no `Task`. So it makes its own boxes, and judges them. */
export interface Contest {
  facts: Pick<CaseRecord, 'operation' | 'type' | 'length' | 'shape' | 'distribution'>;
  run(platforms: readonly Platform[], peers: readonly Engine[], schedule: Schedule): Promise<Standing[]>;
}

export interface Standing {
  name: string;
  place: Place;
  role: BoxRecord['role'];
  tally: Tally;
}

/** One figure that is not the time of a box. */
export interface Probe {
  name: string;
  unit: string;
  /** Default: both. */
  on?: Side;
  measure(platform: Platform, seed: number): number | Promise<number>;
}

export interface Suite {
  /** Its flag. */
  name: string;
  short?: string;
  summary: string;
  defaults?: Partial<Axes>;
  /** Whether to bring in an OpenCL device, if there is one and the command line names none. */
  wantsDevice?: boolean;
  /** Why it cannot run on this machine, if it cannot. */
  absence?(): string | undefined;
  /** Default: every type. */
  takes?(type: ElementType): boolean;
  cases?(axes: Axes): Case[];
  contests?(axes: Axes): Contest[];
  probes?(axes: Axes): Probe[];
  /** A table across its cases, which is printed after theirs. */
  tabulate?(cases: readonly CaseRecord[], digits: number): Table;
}

/**
 * Every combination, with sizes ascending so that a box which is cut off can be spared the larger ones. Shapes count
 * only for an operation whose name starts with "segmented".
 */
export function workloadsOf(operation: string, axes: Axes): Workload[] {
  const shapes = operation.startsWith('segmented') ? axes.shapes : ['single'];
  return axes.types.flatMap((type) =>
    axes.distributions.flatMap((distribution) =>
      axes.sizes
        .toSorted((a, b) => a - b)
        .flatMap((length) => shapes.map((shape) => ({ operation, type, length, shape, distribution }))),
    ),
  );
}

/** A suite's `cases`: one for each workload of the operations. The `fixed` axes ignore the command line. */
export function casesOf(
  operations: string | readonly string[],
  caseOf: (workload: Workload, axes: Axes) => Case | Case[] = (workload) => ({ workload }),
  fixed: Partial<Axes> = {},
): (axes: Axes) => Case[] {
  return (axes) =>
    [operations]
      .flat()
      .flatMap((operation) => workloadsOf(operation, { ...axes, ...fixed }))
      .flatMap((workload) => caseOf(workload, axes));
}

/** The fixed axes of an operation whose input has one type and no choice of distribution. */
export const uniform = (type: ElementType): Partial<Axes> => ({ types: [type], distributions: ['uniform'] });

export const isFloat = (type: ElementType): boolean => type.startsWith('f');

/** The yardstick of memcpy, on as many elements. */
export function copyOf({ type, length }: Workload): Pick<Case, 'workload'> {
  return { workload: { operation: 'copy', type, length, shape: 'single', distribution: 'uniform' } };
}

export const besideCopy = (workload: Workload): Case => ({ workload, yardsticks: [copyOf(workload)] });
