// The search family: searchSorted and merge.

import { type Data, merge, searchSorted } from '../../src/index';
import { allocateHost } from '../../src/runtime/arrays';
import type { AnyArray } from '../../src/selftest/arrays';
import { Random } from '../../src/selftest/inputs';
import { drawUniform, generateInput, type Input, wholeInput, type Workload } from '../inputs';
import { disposeArrays, expecting, type Operation, type Operations, wordsOut } from '../operation';
import { stableSort } from '../order';
import { besideCopy, casesOf, type Suite } from '../suite';
import { least, onCpu, PATIENCE_SECONDS, ratio, type TargetGroup } from '../target';

const ascending = (keys: AnyArray, offsets = Uint32Array.of(0, keys.length)): AnyArray =>
  stableSort(keys, offsets).keys;

/** The workload's distribution is that of the queries. */
function drawSearch(workload: Workload, seed: number): Input {
  const keys = ascending(drawUniform(workload, workload.length, new Random(~seed)));
  return { ...wholeInput(keys), queries: generateInput(workload, seed).keys };
}

/** A position is right if it parts the lesser keys from the others, which is quicker to see than to find. */
const checkSearch: Operation['check'] =
  (_, { keys, queries = keys }) =>
  (answer) => {
    if (!(answer instanceof Uint32Array) || answer.length !== queries.length)
      return 'the answer is not a u32 for each query';
    for (let i = 0; i < answer.length; i++) {
      const [at, query] = [answer[i] as number, queries[i] as number];
      const isRight =
        (at === 0 || (keys[at - 1] as number) < query) && (at === keys.length || (keys[at] as number) >= query);
      if (!isRight) return `the answer[${i}] is ${at}, which is not the place of ${query}`;
    }
    return undefined;
  };

function drawRuns(workload: Workload, seed: number): Input {
  const offsets = Uint32Array.of(0, workload.length >>> 1, workload.length);
  return { keys: ascending(generateInput(workload, seed).keys, offsets), offsets };
}

export const operations: Operations = {
  searchSorted: {
    input: drawSearch,
    hasOneInput: true,
    out: wordsOut,
    check: checkSearch,
    needsFloat64: () => false,
    ours: {
      searchSorted: ({ keys, queries = keys, out, device }) =>
        searchSorted(keys, queries, { out: out as Data<'u32'>, device }),
    },
  },
  merge: {
    input: drawRuns,
    hasOneInput: true,
    check: (_, { keys }) => expecting(ascending(keys)),
    needsFloat64: () => false,
    ours: {
      // It makes the order too, which its peer does not.
      merge: {
        begin({ keys, out, device }) {
          const [a, b] = [keys.subarray(0, keys.length >>> 1), keys.subarray(keys.length >>> 1)];
          const touched = allocateHost('u32', keys.length).fill(1);
          const order = device.info.backend === 'cpu' ? touched : device.upload(touched);
          return {
            process: () => merge(a, b, { out: { keys: out, order }, device }).keys,
            dispose() {
              disposeArrays([order]);
            },
          };
        },
      },
    },
  },
};

export const suites: Suite[] = [
  {
    name: 'search-sorted',
    summary: 'searchSorted, with as many queries as keys, which follow the distribution',
    defaults: { distributions: ['uniform', 'sorted'] },
    cases: casesOf('searchSorted', besideCopy),
  },
  { name: 'merge', summary: 'merge of two equally long arrays', cases: casesOf('merge', besideCopy) },
];

export const targets: TargetGroup[] = [
  onCpu(
    'search',
    ['search-sorted', 'merge'].map((suite) => ({ suite, peers: ['std', 'memcpy'], cutOff: PATIENCE_SECONDS })),
    [
      least(
        'searchSorted / std::lower_bound, random queries',
        4,
        ratio({ operation: 'searchSorted' }, 'searchSorted', 'std::lower_bound'),
      ),
      least(
        'searchSorted / memcpy, sorted queries',
        0.25,
        ratio({ operation: 'searchSorted', distribution: 'sorted' }, 'searchSorted', 'memcpy'),
      ),
      least('merge / std::merge', 3, ratio({ operation: 'merge' }, 'merge', 'std::merge')),
    ],
  ),
];
