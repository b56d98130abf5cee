// One run: opens the devices, plans the cases and probes, loads the boxes, and measures.

import { availableParallelism, cpus, release, totalmem } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { listDevices } from '../src/index';
import { type Loaded, loadUserBoxes } from './boxes';
import { CaseRunner, type PlannedCase, type PlannedContest } from './cases';
import { MATRICES } from './matrices';
import { OptionError, type Options } from './options';
import { saveResults } from './output/files';
import { machineTable } from './output/tables';
import type { Terminal } from './output/terminal';
import { loadPeer, PEERS } from './peers';
import type { PeerContext } from './peers/peer';
import { isOn, openPlatforms, type Platform } from './platforms';
import type { PeerRecord, Run } from './results';
import { firstLineOf, messageOf } from './runner';
import { type Axes, FULL_SIZE, type Probe } from './suite';
import { suiteNamed } from './suites';
import { seriesOf } from './summary';
import { JOB_NAMES } from './tables/jobs';
import type { Job } from './target';

/** The default run is so small that all the peers are done in about a minute on two cores. */
const HEADLINE_SIZE = 2 ** 21;

const DEFAULT_AXES: Axes = {
  sizes: [FULL_SIZE],
  types: ['u32'],
  shapes: ['single'],
  matrices: MATRICES,
  jobs: JOB_NAMES,
  distributions: ['uniform'],
  groupSizes: [64, 128, 256],
  ranges: [2 ** 16],
  pairs: false,
};

interface Plan {
  cases: PlannedCase[];
  contests: PlannedContest[];
  probes: { suite: string; probe: Probe; platform: Platform }[];
}

function jobsOf({ suites, axes, peers, targets, box }: Options): Job[] {
  if (suites.length === 0 && targets.length === 0) {
    return [{ suite: 'segmented', axes: { sizes: [HEADLINE_SIZE], ...axes }, peers }];
  }
  const groups = targets.filter(({ needsBoxes }) => !needsBoxes || box.length > 0);
  return [
    ...suites.map((suite) => ({ suite, axes, peers })),
    ...groups.flatMap(({ jobs, on }) => jobs.map((job) => ({ ...job, on }))),
  ];
}

function devicesOf({ device, opencl, cuda }: Options, jobs: readonly Job[]): string[] {
  const named = [...(device ?? ['cpu']), ...(opencl ? ['opencl'] : []), ...(cuda ? ['cuda'] : [])];
  const wantsDevice = jobs.some(({ on, suite }) => (on ? on === 'devices' : suiteNamed(suite).wantsDevice));
  if (device || named.length > 1 || !wantsDevice) return named;
  return listDevices().some(({ backend }) => backend === 'opencl') ? [...named, 'opencl'] : named;
}

function planOf(jobs: readonly Job[], all: readonly Platform[]): Plan {
  const plan: Plan = { cases: [], contests: [], probes: [] };
  for (const job of jobs) {
    const { suite: name, on, iterations, cutOff } = job;
    const suite = suiteNamed(name);
    const absence = suite.absence?.();
    // A target's job is left out, and the target shows as not run.
    if (absence !== undefined && on !== undefined) continue;
    if (absence !== undefined) throw new OptionError(`--${name}: ${absence}`);
    const wanted = { ...DEFAULT_AXES, ...suite.defaults, ...job.axes };
    const axes = { ...wanted, types: wanted.types.filter((type) => suite.takes?.(type) ?? true) };
    if (axes.types.length === 0) throw new OptionError(`--${name} takes none of the types ${wanted.types.join(', ')}.`);
    const platforms = all.filter(({ place }) => isOn(place, on));
    if (platforms.length === 0) continue;
    for (const each of suite.cases?.(axes) ?? []) {
      const peers = each.peers?.filter((peer) => job.peers?.includes(peer) ?? true) ?? job.peers;
      plan.cases.push({ ...each, suite: name, platforms, peers, iterations, cutOff });
    }
    for (const contest of suite.contests?.(axes) ?? []) {
      plan.contests.push({ suite: name, contest, platforms, peers: job.peers });
    }
    for (const probe of suite.probes?.(axes) ?? []) {
      const fitting = platforms.filter(({ place }) => isOn(place, probe.on));
      if (fitting.length === 0) {
        throw new OptionError(`--${name} is not for this device. Choose one with --opencl, --cuda or --device.`);
      }
      plan.probes.push(...fitting.map((platform) => ({ suite: name, probe, platform })));
    }
  }
  return plan;
}

/** Loads, and perhaps builds, only the peers and the types of key that some case needs. */
function loadPeers({ cases, contests }: Plan, context: Omit<PeerContext, 'types'>) {
  const loading = PEERS.flatMap((peer) => {
    const fits = ({ device }: Platform): boolean => peer.backends.includes(device.info.backend);
    const isInvited = ({ platforms, peers }: PlannedCase | PlannedContest): boolean =>
      platforms.some(fits) && (peers?.includes(peer.name) ?? !peer.mustBeNamed);
    const workloads = cases
      .filter(isInvited)
      .flatMap(({ workload, yardsticks = [] }) => [workload, ...yardsticks.flatMap((y) => (y.ours ? [] : y.workload))])
      .filter(({ operation }) => peer.operations.includes(operation));
    const types = [...new Set(workloads.map(({ type }) => type))];
    const isNeeded = types.length > 0 || (peer.hasEngines === true && contests.some(isInvited));
    return isNeeded ? [loadPeer(peer, { ...context, types, platforms: context.platforms.filter(fits) })] : [];
  });
  return Promise.all(loading);
}

async function loadFiles(files: readonly string[], platforms: readonly Platform[]): Promise<Loaded> {
  const all: Loaded[] = [];
  for (const file of files) {
    try {
      all.push(await loadUserBoxes(file, platforms));
    } catch (error) {
      throw new OptionError(`--box ${file}: ${firstLineOf(error)}`);
    }
  }
  return { records: all.flatMap(({ records }) => records), boxes: all.flatMap(({ boxes }) => boxes) };
}

function beginRun(options: Options, version: string, platforms: readonly Platform[], peers: PeerRecord[]): Run {
  return {
    startedAt: new Date().toISOString(),
    arguments: [...options.args],
    seed: options.seed,
    order: options.order,
    // It stays true until the end, so that the file which a crash leaves behind says so.
    interrupted: true,
    machine: {
      cpu: cpus()[0]?.model.trim() ?? 'unknown processor',
      cores: availableParallelism(),
      memoryBytes: totalmem(),
      system: `${process.platform} ${release()} ${process.arch}`,
    },
    versions: { cakesort: version, node: process.version },
    devices: platforms.map(({ place, device }) => {
      const { name, driver, isGpu } = device.info;
      return { ...place, name, driver, isGpu };
    }),
    peers,
    cases: [],
    probes: [],
  };
}

async function follow(plan: Plan, runner: CaseRunner, run: Run, terminal: Terminal, signal: AbortSignal) {
  const { options } = runner;
  const [cases, probes] = [[...plan.cases, ...plan.contests], plan.probes];
  const steps = cases.length + probes.length;
  const report = (done: number, text: string): void => {
    terminal.progress(`${Math.floor((100 * done) / steps)}% ${text}`);
  };
  for (const [index, planned] of cases.entries()) {
    if (signal.aborted) return;
    const { suite } = planned;
    const workload = 'contest' in planned ? planned.contest.facts : planned.workload;
    const title = `${seriesOf({ suite, ...workload })}, ${workload.length}, ${workload.shape}`;
    const onTurn = (name: string, done: number): void => {
      report(index + done, `${title}: ${name}`);
    };
    const record = await runner.run(planned, { signal, onTurn });
    if (!record) return;
    run.cases.push(record);
    saveResults([run], options);
    terminal.printCase(record);
  }
  for (const [index, { suite, probe, platform }] of probes.entries()) {
    if (signal.aborted) return;
    const { name, unit } = probe;
    report(cases.length + index, name);
    try {
      const value = await probe.measure(platform, options.seed);
      run.probes.push({ suite, name, ...platform.place, value, unit });
    } catch (error) {
      terminal.print(`${name} on ${platform.place.device}: FAILED, ${firstLineOf(error)}`);
    }
    saveResults([run], options);
    await setImmediate();
  }
}

/** At the signal, it returns what it has measured so far. `version` is the package's. */
export async function measure(options: Options, version: string, terminal: Terminal, signal: AbortSignal) {
  const jobs = jobsOf(options);
  const platforms = openPlatforms({ ...options, devices: devicesOf(options, jobs) });
  const plan = planOf(jobs, platforms);
  const onBuild = (what: string): void => {
    terminal.progress(`building ${what}, which is kept for later runs`);
  };
  // The user's files come first, so that a bad one is refused before anything is built.
  const users = await loadFiles(options.box, platforms);
  const peers = await loadPeers(plan, { platforms, signal, onBuild });
  const run = beginRun(options, version, platforms, [...users.records, ...peers.map(({ record }) => record)]);
  try {
    if (!signal.aborted) terminal.printTable(machineTable(run));
    await follow(plan, new CaseRunner(options, platforms, peers, users.boxes), run, terminal, signal);
  } finally {
    for (const box of users.boxes) {
      try {
        box.dispose?.();
      } catch (error) {
        terminal.print(`${box.name}: dispose threw ${messageOf(error)}`);
      }
    }
    for (const { device } of platforms) device.dispose();
  }
  return { run: { ...run, interrupted: signal.aborted }, hasAllProbes: run.probes.length === plan.probes.length };
}
