// The promise forms as a server meets them: aborts, exits, stalls of the event loop, and calls that queue.

import type { Operations } from '../operation';
import { openCpu, type Place, type Side } from '../platforms';
import { type Call, CALLS, disposeOf, QUICK_CALLS, type Setting, textOf } from '../probes/calls';
import { type Ending, ENDINGS, timeToEnd } from '../probes/ending';
import {
  cpuPerPromise,
  longestStall,
  oneByOne,
  promisedOverPlain,
  timeToStop,
  together,
  turnsOfQueue,
  waitBehindCompress,
} from '../probes/promises';
import { type Latencies, serverAbsence, serverLatencies } from '../probes/server';
import type { Probe, Suite } from '../suite';
import { most, onCpu, onDevices, probed, type Target, type TargetGroup } from '../target';

/** Sizes count 32-bit words, so this is 100 MB. */
const SIZE = 25_000_000;
const LARGER_SIZE = 3 * SIZE;
const BODY_SIZE = 2_000_000;
const MILLISECONDS = 'in milliseconds';

const megabytes = (length: number): string => `${(4 * length) / 1e6} MB`;

function callProbes(
  title: string,
  unit: string,
  calls: typeof CALLS,
  figureOf: (call: Call, setting: Setting) => Promise<number>,
): (length: number) => Probe[] {
  return (length) =>
    Object.entries(calls).map(([name, create]) => ({
      name: `${title}, ${name}, ${megabytes(length)}`,
      unit,
      async measure({ device }, seed) {
        const setting = { length, device, seed };
        const call = create(setting);
        try {
          return await figureOf(call, setting);
        } finally {
          disposeOf(...call.args);
        }
      },
    }));
}

const aborts = callProbes('time to stop', MILLISECONDS, CALLS, timeToStop);
const stalls = callProbes('longest stall', MILLISECONDS, QUICK_CALLS, longestStall);
const costs = callProbes('promised', 'times the plain call and its copies', QUICK_CALLS, promisedOverPlain);

function endings(on: Side, during: string, length = 0): Probe[] {
  return (Object.keys(ENDINGS) as Ending[]).map((ending) => ({
    name: `${ending} during ${during}`,
    unit: MILLISECONDS,
    on,
    measure: ({ place }) => timeToEnd(ending, length, place),
  }));
}

const exits = (length: number): Probe[] => endings('cpu', `compress, ${megabytes(length)}`, length);
const COLD_EXITS = endings('devices', 'a cold build');

const TURNS: Probe = {
  name: '1,000 small sorts on a busy loop',
  unit: 'in turns',
  measure: ({ device }, seed) => turnsOfQueue(device, seed),
};

const CPU_TIMES = Object.entries({ 'queued together': together, 'awaited one by one': oneByOne }).map(
  ([name, schedule]): Probe => ({
    name: `CPU time of a small sort, ${name}`,
    unit: 'in microseconds',
    measure: ({ device }, seed) => cpuPerPromise(schedule, device, seed),
  }),
);

const overtaking = (length: number, concurrency: number): Probe => ({
  name: `topK behind compress, ${megabytes(length)}, concurrency ${concurrency}`,
  unit: MILLISECONDS,
  on: 'cpu',
  async measure({ place: { simd = '', threads } }, seed) {
    using device = openCpu(simd, { threads, concurrency });
    return await waitBehindCompress(textOf({ length, seed }), device);
  },
});

/** One run of the server gives all four figures. */
function latencies(length: number, concurrency: number): Probe[] {
  const runs = new Map<Place, Promise<Latencies>>();
  return (['alone', 'beside large ones'] as const).flatMap((load) =>
    [50, 99].map((percent): Probe => ({
      name: `p${percent} of small requests ${load}, ${megabytes(length)}, concurrency ${concurrency}`,
      unit: MILLISECONDS,
      on: 'cpu',
      async measure({ place }, seed) {
        const run = runs.get(place) ?? serverLatencies(concurrency, textOf({ length, seed }), place);
        runs.set(place, run);
        const sorted = (await run)[load].toSorted((a, b) => a - b);
        return sorted[Math.ceil((percent * sorted.length) / 100) - 1] ?? NaN;
      },
    })),
  );
}

function suiteOf(name: string, summary: string, probesOf: (length: number) => Probe[], sizes = [SIZE]): Suite {
  return { name, summary, defaults: { sizes }, probes: (axes) => axes.sizes.flatMap((length) => probesOf(length)) };
}

export const operations: Operations = {};

const ON_CPU: Suite[] = [
  suiteOf('abort', 'the time from the abort of a promise until its device is free', aborts),
  suiteOf('exit', 'the time that a process takes to end while a promise runs on the CPU', exits),
  suiteOf('stall', 'the longest stall of the event loop during a promise', stalls, [SIZE, LARGER_SIZE]),
  suiteOf('promise-cost', 'the time of a promise over that of the plain call and its copies', costs),
  suiteOf('queue', 'small promises, in a long queue and behind a large one', (length) => [
    TURNS,
    ...CPU_TIMES,
    overtaking(length, 2),
  ]),
  {
    ...suiteOf(
      'server',
      'the latency of small requests to the example server, alone and beside large ones',
      (length) => [4, 1].flatMap((concurrency) => latencies(length, concurrency)),
      [BODY_SIZE],
    ),
    absence: serverAbsence,
  },
];

export const suites: Suite[] = [
  ...ON_CPU,
  {
    name: 'cold-exit',
    summary: 'the time that a process takes to end while a promise builds kernels',
    wantsDevice: true,
    probes: () => COLD_EXITS,
  },
];

function worstOf(title: string, bound: number, probes: readonly Probe[]): Target {
  const figures = probes.map(({ name }) => probed(name));
  return most(title, bound, figures);
}

export const targets: TargetGroup[] = [
  onCpu(
    'promises',
    ON_CPU.map(({ name }) => ({ suite: name })),
    [
      worstOf('ms to stop after an abort, worst call', 50, aborts(SIZE)),
      worstOf('ms to end the process, worst way', 200, exits(SIZE)),
      worstOf('ms of the longest stall, worst call', 10, [...stalls(SIZE), ...stalls(LARGER_SIZE)]),
      worstOf('promised / (plain + copies), worst call', 1.5, costs(SIZE)),
      worstOf('turns for 1,000 small sorts', 20, [TURNS]),
      worstOf('µs of CPU for a promise, worse way', 20, CPU_TIMES),
      worstOf('ms for topK behind compress', 5, [overtaking(SIZE, 2)]),
    ],
  ),
  onDevices('cold-exit', { suite: 'cold-exit' }, [worstOf('ms to end the process, worst way', 200, COLD_EXITS)]),
];
