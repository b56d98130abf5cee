// The project's targets, in groups that can be run alone. Each group has the jobs that measure it.

import type { Job } from './agenda';
import { BASELINE_NAMES } from './peers/baselines';
import { SEVEN_SHAPES } from './shapes';
import { geometricMean } from './statistics';
import { argsorts } from './suites/argsort';
import { compaction } from './suites/compact';
import { counting, RADIX_ON_RANDOM_KEYS } from './suites/counting';
import { floatScans, integerScans, reductions, segmentedReductions, segmentedScans } from './suites/folds';
import { launches, launchProbeName } from './suites/launches';
import { memory, memoryProbeName } from './suites/memory';
import { aTenthOf, SCALE_SHAPES, scale } from './suites/scale';
import { segmented } from './suites/segmented';
import { wholeSorts } from './suites/sort';
import { SECOND_PROCESS, start } from './suites/start';
import { FULL_SIZE, type Suite } from './suites/suite';
import { selection } from './suites/top-k';
import { type Figure, least, most, probed, ratio, type TargetGroup } from './target';

const POWER_OF_TWO_SHAPES = ['rows:4', 'rows:32', 'rows:256', 'rows:4096', 'rows:65536', 'powers'];
const RANGES = [2 ** 4, 2 ** 8, 2 ** 12, 2 ** 16];
const MANY_SEGMENTS = 'chunks:98304';
const MEMCPY = 'one-thread memcpy';
const BOOST = 'Boost.Compute';

const overShapes = (figureOf: (shape: string) => Figure, shapes = SEVEN_SHAPES): Figure[] => shapes.map(figureOf);

function keysGroup(type: 'u32' | 'f32' | 'f64', mean: number, worst?: number): TargetGroup {
  const figures = overShapes((shape) => ratio({ suite: 'segmented', type, shape }, 'cakeSort', 'built-in'));
  return {
    name: type,
    on: 'cpu',
    jobs: [{ suite: segmented, axes: { types: [type] }, peers: ['built-in'] }],
    targets: [
      ...(worst ? [least(`cakeSort / built-in, ${type}, worst shape`, worst, figures)] : []),
      { ...least(`cakeSort / built-in, ${type}, geometric mean`, mean, figures), combine: geometricMean },
    ],
  };
}

function foldGroup(suite: Suite, method: string): TargetGroup {
  const types = ['u32', 'f32'] as const;
  const figuresOf = (type: string): Figure[] =>
    overShapes((shape) => ratio({ suite: suite.name, type, shape }, method, 'scan'));
  return {
    name: suite.name,
    on: 'cpu',
    jobs: [{ suite, axes: { types }, peers: [] }],
    targets: types.map((type) => least(`${method} / scan, ${type}, worst shape`, 0.4, figuresOf(type))),
  };
}

const atFullSize = (suites: Suite[], peer: string): Job[] =>
  suites.map((suite) => ({ suite, axes: { sizes: [FULL_SIZE] }, peers: [peer] }));

const cakeSortOver = (other: string, shape: string, more = {}): Figure =>
  ratio({ suite: 'segmented', shape, ...more }, 'cakeSort', other);

const slowdown = (method: string, shape: string): Figure =>
  ratio({ suite: 'scale', length: 10 * FULL_SIZE, shape }, aTenthOf(method), method);

export const TARGET_GROUPS: readonly TargetGroup[] = [
  keysGroup('u32', 25, 10),
  keysGroup('f32', 25, 10),
  keysGroup('f64', 12),
  {
    name: 'pairs',
    on: 'cpu',
    jobs: [{ suite: segmented, axes: { pairs: true }, peers: [] }],
    targets: [
      least(
        'pairs / keys only, worst shape',
        0.35,
        overShapes((shape) => cakeSortOver('cakeSort, keys only', shape, { values: true })),
      ),
    ],
  },
  {
    name: 'small-call',
    on: 'cpu',
    jobs: [{ suite: segmented, axes: { sizes: [1000], shapes: ['single'] }, peers: ['built-in'], iterations: 5000 }],
    targets: [least('cakeSort / built-in, 1,000 keys', 5, [cakeSortOver('built-in', 'single', { length: 1000 })])],
  },
  {
    name: 'memory',
    on: 'cpu',
    jobs: [{ suite: memory }],
    targets: [
      most(
        'extra memory / keys, worst shape',
        1.1,
        overShapes((shape) => probed(memoryProbeName(false, shape, FULL_SIZE))),
      ),
      most(
        'extra memory / pairs, worst shape',
        2.1,
        overShapes((shape) => probed(memoryProbeName(true, shape, FULL_SIZE))),
      ),
    ],
  },
  {
    name: 'streams',
    on: 'cpu',
    jobs: [
      ...atFullSize([integerScans, floatScans, compaction], 'memcpy'),
      { suite: reductions, axes: { sizes: [FULL_SIZE], types: ['u32', 'f32'] }, peers: ['memcpy'] },
    ],
    targets: [
      least(`scan, u32 / ${MEMCPY}`, 0.7, [ratio({ suite: 'scan-int' }, 'scan', MEMCPY)]),
      least(`scan, f32 / ${MEMCPY}`, 0.7, [ratio({ suite: 'scan-float', type: 'f32' }, 'scan', MEMCPY)]),
      ...['u32', 'f32'].map((type) =>
        least(`reduce, ${type} / ${MEMCPY}`, 1, [ratio({ suite: 'reduce', type }, 'reduce', MEMCPY)]),
      ),
      least(`compact / ${MEMCPY}`, 0.6, [ratio({ suite: 'compact' }, 'compact', MEMCPY)]),
    ],
  },
  foldGroup(segmentedScans, 'segmentedScan'),
  foldGroup(segmentedReductions, 'segmentedReduce'),
  {
    name: 'sort',
    on: 'cpu',
    jobs: atFullSize([wholeSorts], 'built-in'),
    targets: [least('sort / built-in', 25, [ratio({ suite: 'sort' }, 'sort', 'built-in')])],
  },
  {
    name: 'argsort',
    on: 'cpu',
    jobs: [{ suite: argsorts, peers: ['built-in'] }],
    targets: [least('argsort / built-in with a comparator', 25, [ratio({ suite: 'argsort' }, 'argsort', 'built-in')])],
  },
  {
    name: 'counting',
    on: 'cpu',
    jobs: [{ suite: counting, axes: { sizes: [FULL_SIZE], ranges: RANGES }, peers: [] }],
    targets: [
      least(
        'countingSort / radixSort, worst range to 2^16',
        2,
        RANGES.map((range) => ratio({ suite: 'counting', range }, 'countingSort', RADIX_ON_RANDOM_KEYS)),
      ),
    ],
  },
  {
    name: 'top-k',
    on: 'cpu',
    jobs: [{ suite: selection, peers: [] }],
    targets: [least('topK / sort, k = 100', 5, [ratio({ suite: 'top-k' }, 'topK', 'sort')])],
  },
  {
    name: 'scale',
    on: 'cpu',
    jobs: [{ suite: scale }],
    targets: [
      most(
        'cakeSort, time per key at ten times the size, worst shape',
        2,
        overShapes((shape) => slowdown('cakeSort', shape), SCALE_SHAPES),
      ),
      most('scan, time per element at ten times the size', 2, [slowdown('scan', 'single')]),
    ],
  },
  {
    name: 'classic',
    on: 'devices',
    jobs: [{ suite: segmented, axes: { shapes: POWER_OF_TWO_SHAPES }, peers: ['classic'] }],
    targets: [
      least(
        'cakeSort / classic, worst shape',
        3,
        overShapes((shape) => cakeSortOver(BASELINE_NAMES.classic, shape), POWER_OF_TWO_SHAPES),
      ),
    ],
  },
  {
    name: 'dispatch',
    on: 'devices',
    jobs: [
      { suite: segmented, axes: { shapes: [MANY_SEGMENTS] }, peers: ['iterated'] },
      { suite: segmented, axes: { shapes: ['skewed'] }, peers: ['parallel'] },
    ],
    targets: [
      least('cakeSort / iterated, 98,304 segments', 20, [cakeSortOver(BASELINE_NAMES.iterated, MANY_SEGMENTS)]),
      least('cakeSort / parallel, skewed', 1, [cakeSortOver(BASELINE_NAMES.parallel, 'skewed')]),
    ],
  },
  {
    name: 'launches',
    on: 'devices',
    jobs: [{ suite: launches }],
    targets: [
      most(
        'launches / their bound, worst shape',
        1,
        overShapes((shape) => probed(launchProbeName(shape, FULL_SIZE))),
      ),
    ],
  },
  {
    name: 'start',
    on: 'devices',
    jobs: [{ suite: start }],
    targets: [most(`${SECOND_PROCESS}, s`, 1, [probed(SECOND_PROCESS)])],
  },
  {
    name: 'boost',
    on: 'devices',
    jobs: atFullSize([wholeSorts, compaction, integerScans], 'boost'),
    targets: [
      least(`sort / ${BOOST}`, 3, [ratio({ suite: 'sort' }, 'sort', BOOST)]),
      least(`compact / ${BOOST}`, 2, [ratio({ suite: 'compact' }, 'compact', BOOST)]),
      least(`scan / ${BOOST}`, 0.5, [ratio({ suite: 'scan-int' }, 'scan', BOOST)]),
    ],
  },
];
