// rank and unique, each beside the sort that it is built on.

import { argsort, type Data, rank, unique } from '../../src/index';
import { allocateHost } from '../../src/runtime/arrays';
import { type AnyArray, typeOf } from '../../src/selftest/arrays';
import { generateInput, type Input, SEVEN_SHAPES } from '../inputs';
import { disposeArrays, expecting, faultOfArray, type Method, type Operations, wordsOut } from '../operation';
import { stableSort } from '../order';
import { casesOf, type Suite } from '../suite';
import { mean, onCpu, ratio, type TargetGroup } from '../target';
import { CAKE_SORT } from './sort';

function expectedRanks({ keys, offsets }: Input): Uint32Array {
  const { keys: sorted, origins } = stableSort(keys, offsets);
  const ranks = new Uint32Array(keys.length);
  for (let segment = 1; segment < offsets.length; segment++) {
    const [begin, end] = [offsets[segment - 1] as number, offsets[segment] as number];
    for (let i = begin, start = begin; i < end; i++) {
      if (sorted[i] !== sorted[start]) start = i;
      ranks[origins[i] as number] = start - begin + 1;
    }
  }
  return ranks;
}

function expectedUnique({ keys, offsets }: Input): Record<'keys' | 'counts' | 'offsets', AnyArray> {
  const sorted = stableSort(keys, offsets).keys;
  const [distinct, counts] = [allocateHost(typeOf(keys), keys.length), new Uint32Array(keys.length)];
  const runOffsets = new Uint32Array(offsets.length);
  let runs = 0;
  for (let segment = 1; segment < offsets.length; segment++) {
    const [begin, end] = [offsets[segment - 1] as number, offsets[segment] as number];
    for (let i = begin; i < end; i++) {
      if (i === begin || sorted[i] !== sorted[i - 1]) distinct[runs++] = sorted[i] as number;
      (counts[runs - 1] as number)++;
    }
    runOffsets[segment] = runs;
  }
  return { keys: distinct.subarray(0, runs), counts: counts.subarray(0, runs), offsets: runOffsets };
}

/** The task has room for the keys alone. The other two arrays are filled beforehand, as it is, so that they have pages. */
const UNIQUE: Method = {
  begin({ keys, offsets, out, device }) {
    const words = (length: number): Data<'u32'> => {
      const array = new Uint32Array(length).fill(1);
      return device.info.backend === 'cpu' ? array : device.upload(array);
    };
    const room = { keys: out, counts: words(keys.length), offsets: words(offsets.length) };
    return {
      process() {
        const found = unique(keys, { segments: offsets, out: room, device });
        return [found.keys, found.counts, found.offsets];
      },
      dispose() {
        disposeArrays([room.counts, room.offsets]);
      },
    };
  },
};

const ARGSORT: Method = ({ keys, offsets, out, device }) =>
  argsort(keys, { segments: offsets, out: out as Data<'u32'>, device });

export const operations: Operations = {
  segmentedRank: {
    input: generateInput,
    out: wordsOut,
    check: (_, input) => expecting(expectedRanks(input)),
    needsFloat64: () => false,
    ours: {
      rank: ({ keys, offsets, out, device }) => rank(keys, { segments: offsets, out: out as Data<'u32'>, device }),
    },
  },
  segmentedUnique: {
    input: generateInput,
    check(_, input) {
      const expected = Object.entries(expectedUnique(input));
      return (answer) => {
        const arrays = Array.isArray(answer) ? (answer as unknown[]) : [];
        return expected.map(([name, array], i) => faultOfArray(name, arrays[i], array)).find(Boolean);
      };
    },
    needsFloat64: () => false,
    ours: { unique: UNIQUE },
  },
};

export const suites: Suite[] = [
  {
    name: 'rank',
    summary: 'rank on each shape of segments, beside argsort',
    defaults: { shapes: SEVEN_SHAPES },
    cases: casesOf('segmentedRank', (workload) => ({
      workload,
      yardsticks: [{ workload: { ...workload, operation: 'segmentedArgsort' }, ours: { argsort: ARGSORT } }],
    })),
  },
  {
    name: 'unique',
    summary: 'unique on each shape of segments, beside cakeSort',
    defaults: { shapes: SEVEN_SHAPES },
    cases: casesOf('segmentedUnique', (workload) => ({
      workload,
      yardsticks: [{ workload: { ...workload, operation: 'segmentedSort' }, ours: { cakeSort: CAKE_SORT } }],
    })),
  },
];

/** An operation may take one and a half times as long as its sort. */
const besideItsSort = (suite: string, sort: string): TargetGroup =>
  onCpu(suite, { suite, peers: [] }, [
    mean(
      `${suite} / ${sort}, mean of the shapes`,
      0.667,
      SEVEN_SHAPES.map((shape) => ratio({ suite, shape }, suite, sort)),
    ),
  ]);

export const targets: TargetGroup[] = [besideItsSort('rank', 'argsort'), besideItsSort('unique', 'cakeSort')];
