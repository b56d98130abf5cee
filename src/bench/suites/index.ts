import { argsorts, segmentedArgsorts } from './argsort';
import { compaction } from './compact';
import { counting } from './counting';
import { floatScans, integerScans, reductions, segmentedReductions, segmentedScans } from './folds';
import { launches } from './launches';
import { memory } from './memory';
import { segmented } from './segmented';
import { wholeSorts } from './sort';
import { start } from './start';
import type { Suite } from './suite';
import { selection } from './top-k';
import { narrowKeys, patterns, scale, threading } from './variations';

/** Each becomes a flag of the command line. */
export const SUITES: readonly Suite[] = [
  segmented,
  wholeSorts,
  counting,
  argsorts,
  segmentedArgsorts,
  selection,
  integerScans,
  floatScans,
  reductions,
  segmentedScans,
  segmentedReductions,
  compaction,
  narrowKeys,
  patterns,
  threading,
  scale,
  memory,
  launches,
  start,
];
