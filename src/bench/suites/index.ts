import { argsorts } from './argsort';
import { compaction } from './compact';
import { counting } from './counting';
import { floatScans, integerScans, reductions, segmentedReductions, segmentedScans } from './folds';
import { launches } from './launches';
import { memory } from './memory';
import { scale } from './scale';
import { segmented } from './segmented';
import { wholeSorts } from './sort';
import { start } from './start';
import type { Suite } from './suite';
import { selection } from './top-k';

/** Each becomes a flag of the command line. */
export const SUITES: readonly Suite[] = [
  segmented,
  wholeSorts,
  counting,
  argsorts,
  selection,
  integerScans,
  floatScans,
  reductions,
  segmentedScans,
  segmentedReductions,
  compaction,
  scale,
  memory,
  launches,
  start,
];
