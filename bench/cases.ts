// Runs the cases of a run, one at a time.

import { availableParallelism } from 'node:os';
import { MAX_THREADS } from '../src/runtime/device/cpu';
import { javaScriptBox, ourBox, problemsOf } from './boxes';
import type { Input, Workload } from './inputs';
import type { Methods } from './operation';
import type { Options } from './options';
import type { Peer } from './peers/peer';
import { labelOf, type Platform } from './platforms';
import type { BoxRecord, CaseRecord } from './results';
import { type Box, messageOf, newTally, runTurns, type Schedule, type Tally } from './runner';
import { LONGEST_SHORT_CALL, settle } from './settle';
import type { Case, Contest } from './suite';
import { operationOf } from './suites';
import { seriesOf } from './summary';
import type { Engine } from './tables/engine';
import type { Job } from './target';

/** The fewest samples that give a 95% interval. */
const LEAST_ITERATIONS = 6;
const MOST_ITERATIONS = 1000;
/** A short call needs many batches, to get past the timer's noise and, in the warm-up, past the JIT compiler. */
const ELEMENTS_PER_CASE = 2 ** 20;

/** The peers take seconds for each batch of a contest. */
const CONTEST_ITERATIONS = 3;

/** Its time is the floor of the timer, and its being wrong shows that the check can fail. */
const PLACEBO = javaScriptBox('placebo', () => () => undefined);

export interface PlannedCase extends Case, Pick<Job, 'suite' | 'iterations' | 'cutOff'> {
  platforms: readonly Platform[];
}

export interface PlannedContest extends Pick<Job, 'suite' | 'peers'> {
  contest: Contest;
  platforms: readonly Platform[];
}

type Hooks = Pick<Schedule, 'signal' | 'onTurn'>;

export class CaseRunner {
  /** For each box and kind of input, the length at which it was cut off. */
  readonly #cutOffAt = new Map<string, number>();
  readonly #threads: number;

  constructor(
    readonly options: Options,
    readonly platforms: readonly Platform[],
    readonly peers: readonly { peer: Peer; boxes: readonly Box[]; engines?: readonly Engine[] }[],
    readonly userBoxes: readonly Box[],
  ) {
    this.#threads = Math.max(1, ...platforms.map(({ place }) => place.threads ?? 1));
  }

  /** Returns undefined if it was interrupted before it had measured anything. */
  async run(planned: PlannedCase | PlannedContest, hooks: Hooks): Promise<CaseRecord | undefined> {
    const record = await ('contest' in planned ? this.#runContest(planned, hooks) : this.#runCase(planned, hooks));
    return hooks.signal?.aborted && record.boxes.every(({ seconds }) => seconds.length === 0) ? undefined : record;
  }

  async #runContest({ suite, contest, platforms, peers }: PlannedContest, hooks: Hooks): Promise<CaseRecord> {
    const engines = this.peers
      .filter(({ peer }) => peers?.includes(peer.name) ?? true)
      .flatMap((each) => each.engines ?? []);
    const { iterations = CONTEST_ITERATIONS, order, cutOff } = this.options;
    const schedule = { iterations, warmup: 1, order, cutOffSeconds: cutOff, settle: this.#settle, ...hooks };
    const names = new Set<string>();
    const boxes = (await contest.run(platforms, engines, schedule)).map(({ name, place, role, tally }): BoxRecord => ({
      name: this.#newName({ name, place }, names),
      method: name,
      role,
      ...place,
      ...tally,
      transferSeconds: undefined,
      launches: undefined,
    }));
    return { suite, ...contest.facts, segments: 1, warmup: schedule.warmup, boxes };
  }

  async #runCase(planned: PlannedCase, hooks: Hooks): Promise<CaseRecord> {
    const { suite, workload } = planned;
    const keyOf = ({ name, place }: Box): string =>
      JSON.stringify([seriesOf({ suite, ...workload }), workload.shape, name, place]);

    const { sample, candidates } = this.#candidatesOf(planned);
    const tallies = new Map<Box, Tally>();
    const boxes = candidates.filter((box) => {
      const limit = this.#cutOffAt.get(keyOf(box)) ?? Infinity;
      if (limit < workload.length) tallies.set(box, newTally('cut-off', `was too slow at ${limit} elements`));
      try {
        return box.supports === undefined || box.supports(box.sample, box.workload);
      } catch (error) {
        tallies.set(box, newTally('failed', messageOf(error)));
        return true;
      }
    });
    const segments = sample.offsets.length - 1;
    const bytes = operationOf(workload).readsFile ? sample.keys.length : undefined;

    const running = boxes.filter((box) => !tallies.has(box));
    const schedule = { ...this.#scheduleOf(planned), ...hooks };
    for (const [index, tally] of (await runTurns(running, schedule)).entries()) {
      const box = running[index] as Box;
      tallies.set(box, tally);
      if (tally.status === 'cut-off') this.#cutOffAt.set(keyOf(box), workload.length);
    }

    const names = new Set<string>();
    const records = boxes.map((box): BoxRecord => {
      const tally = tallies.get(box) as Tally;
      return {
        name: this.#newName(box, names),
        method: box.name,
        role: box.role,
        ...box.place,
        isGuest: box.isUsers,
        scale: box.workload.length === workload.length ? undefined : box.workload.length / workload.length,
        ...tally,
        transferSeconds: box.transfers ? tally.transferSeconds : undefined,
        launches: box.launches && tally.launches,
      };
    });
    return { suite, ...workload, segments, bytes, warmup: schedule.warmup, boxes: records };
  }

  /** Every box that might take part, with its role and its problems. */
  #candidatesOf({ workload, ours = operationOf(workload).ours, yardsticks = [], ...planned }: PlannedCase) {
    const oursOf = (methods: Methods): Box[] =>
      planned.platforms.flatMap((on) => Object.entries(methods).map(([name, method]) => ourBox(name, method, on)));
    const isHere = (box: Box): boolean => planned.platforms.some(({ place }) => place.device === box.place.device);
    const peersOf = ({ operation }: Workload): Box[] =>
      this.peers
        .filter(({ peer }) => peer.operations.includes(operation) && (planned.peers?.includes(peer.name) ?? true))
        .flatMap(({ boxes }) => (planned.peers ? boxes : boxes.filter(isHere)));
    const own = this.#workOf(workload);
    const cast = (role: BoxRecord['role'], boxes: readonly Box[], work = own) =>
      boxes.map((box) => ({ ...box, ...work, role, isUsers: this.userBoxes.includes(box) || undefined }));
    const candidates = [
      ...cast('ours', oursOf(ours)),
      ...cast('peer', [...peersOf(workload), ...this.userBoxes]),
      ...yardsticks.flatMap((other) => {
        const boxes = other.ours ? oursOf(other.ours) : peersOf(other.workload);
        return boxes.length > 0 ? cast('yardstick', boxes, this.#workOf(other.workload)) : [];
      }),
      ...cast('placebo', [PLACEBO]),
    ];
    return { sample: own.sample, candidates };
  }

  #workOf(workload: Workload) {
    // An odd step, far from 1, keeps the batches of neighbouring seeds apart.
    const inputOf = (batch: number): Input =>
      operationOf(workload).input(workload, this.options.seed + Math.imul(batch, 0x2545f491));
    const problemOf = problemsOf(workload, inputOf, this.#threads);
    return { workload, problemOf, sample: problemOf(0).input() };
  }

  #scheduleOf({ workload: { length }, iterations: planned, cutOff: least = 0 }: PlannedCase): Schedule {
    const { order } = this.options;
    const cutOff = Math.max(this.options.cutOff, least);
    const enough = Math.min(Math.max(Math.floor(ELEMENTS_PER_CASE / length), LEAST_ITERATIONS), MOST_ITERATIONS);
    const iterations = Math.max(this.options.iterations ?? enough, planned ?? 0);
    if (length <= LONGEST_SHORT_CALL) return { iterations, warmup: iterations, order, cutOffSeconds: cutOff };
    return { iterations, warmup: 1, order, cutOffSeconds: cutOff, settle: this.#settle };
  }

  readonly #settle = (): void => {
    const cores = this.platforms.every(({ place }) => place.device === 'cpu') ? this.#threads : availableParallelism();
    settle(Math.min(cores, MAX_THREADS));
  };

  /** Adds the box's place if the run has several, and a number if the name is taken. */
  #newName(box: Pick<Box, 'name' | 'place'>, taken: Set<string>): string {
    const places = this.platforms.map(({ place }) => place);
    const label = labelOf(box.place, places);
    const wanted = label ? `${box.name} (${label})` : box.name;
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} #${copy}`;
    taken.add(name);
    return name;
  }
}
