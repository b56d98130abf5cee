// Runs one job on every engine. No serial reference would be quick enough, so the engines check each other.

import type { Table } from 'apache-arrow';
import { Slot } from '../box';
import type { Platform } from '../platforms';
import { type Box, isPromise, runTurns, type Schedule, type Tally } from '../runner';
import type { Contest } from '../suite';
import { type Dataset, datasetsOf } from './datasets';
import { digestOfArrow } from './digest';
import type { Engine, Outcome } from './engine';
import { type JobName, JOBS, tableNamesOf, tablesOf } from './jobs';

function ourEngine({ place, device }: Platform): Engine {
  const datasets: Dataset[] = [];
  return {
    name: 'cakesort',
    place,
    load(dataset) {
      datasets.push(dataset);
    },
    run(job) {
      const result = JOBS[job].run(tablesOf(datasets), device) as Table;
      return () => digestOfArrow(JOBS[job], result);
    },
  };
}

/** The streams of the tables that each engine holds, by their names. */
const held = new WeakMap<Engine, Map<string, Uint8Array>>();

interface Contestant extends Box<undefined, undefined> {
  role: 'ours' | 'peer';
  /** One for each turn that was read. */
  digests: string[];
}

/** Reading a peer's result takes longer than its work, and its input never changes. So only its first is read. */
function contestantOf(
  engine: Engine,
  role: Contestant['role'],
  job: JobName,
  datasets: readonly Dataset[],
): Contestant {
  const outcome = new Slot<Outcome>();
  const digests: string[] = [];
  const keep = (made: Outcome): void => {
    outcome.put(made);
  };
  return {
    name: engine.name,
    place: engine.place,
    role,
    digests,
    async write() {
      const streams = held.get(engine) ?? new Map<string, Uint8Array>();
      for (const dataset of datasets.filter(({ name, ipc }) => streams.get(name) !== ipc)) {
        await engine.load(dataset);
        held.set(engine, streams.set(dataset.name, dataset.ipc));
      }
    },
    process() {
      const made = engine.run(job);
      if (isPromise(made)) return made.then(keep);
      keep(made);
      return undefined;
    },
    async read() {
      const digestOf = outcome.take();
      if (role === 'ours' || digests.length === 0) digests.push(await digestOf());
      return undefined;
    },
  };
}

/** The digest that most methods gave first. Of a tie it is that of the later one, so that a peer's word beats ours. */
function agreedDigest(contestants: readonly Contestant[]): string | undefined {
  const votesOf = (digest: string): number =>
    new Set(contestants.filter(({ digests }) => digests[0] === digest).map(({ name }) => name)).size;
  const firsts = contestants.flatMap(({ digests }) => digests.slice(0, 1));
  return firsts.sort((a, b) => votesOf(a) - votesOf(b)).at(-1);
}

async function runJob(
  job: JobName,
  length: number,
  platforms: readonly Platform[],
  peers: readonly Engine[],
  schedule: Schedule,
) {
  const datasets = await datasetsOf(tableNamesOf(job), length);
  const contestants = [
    ...platforms.map((platform) => contestantOf(ourEngine(platform), 'ours', job, datasets)),
    ...peers.map((engine) => contestantOf(engine, 'peer', job, datasets)),
  ];
  // The verdicts come afterwards, when all have answered.
  const problemOf = () => ({ input: () => undefined, faultOf: () => undefined });
  const tallies = await runTurns(
    contestants.map((box) => ({ ...box, problemOf })),
    schedule,
  );
  const agreed = agreedDigest(contestants);
  const isChecked = contestants.some(({ role, digests }) => role === 'peer' && digests.length > 0);
  return contestants.map(({ name, place, role, digests }, index) => {
    const tally = tallies[index] as Tally;
    const wrong = digests.find((digest) => digest !== agreed);
    const correct = isChecked ? digests.slice(schedule.warmup).map((digest) => digest === agreed) : [];
    const mark = wrong !== undefined && { status: 'wrong' as const, message: `gave ${wrong}, not ${agreed ?? ''}` };
    return { name, place, role, tally: { ...tally, correct, ...mark } };
  });
}

export const factsOf = (job: JobName, length: number): Contest['facts'] => ({
  operation: 'tables',
  type: 'Arrow',
  distribution: JOBS[job].isHard ? 'hard keys' : 'usual keys',
  shape: job,
  length,
});

export const contestOf = (job: JobName, length: number): Contest => ({
  facts: factsOf(job, length),
  run: (platforms, peers, schedule) => runJob(job, length, platforms, peers, schedule),
});
