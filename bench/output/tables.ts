// The tables of a run.

import { distinctPlaces, isOn, labelOf, type Place, samePlace } from '../platforms';
import type { BoxRecord, CaseRecord, PeerRecord, Run } from '../results';
import { geometricMean } from '../statistics';
import { SUITES } from '../suites';
import { formatCount, groupsOf, isCounted, leadOf, seriesOf, speedup, summarise, titleOf } from '../summary';
import { judge, type TargetGroup } from '../target';
import { formatEstimate, formatNumber, type Table, withoutEmptyColumns } from './table';

const MARKS = { ok: '', wrong: 'WRONG', failed: 'FAILED', 'cut-off': 'CUT OFF' };

const markOf = ({ role, status }: BoxRecord): string => (role === 'placebo' ? '' : MARKS[status]);

export function notesOf({ boxes }: CaseRecord): string[] {
  return boxes.filter(markOf).map((box) => `${box.name}: ${markOf(box)}, ${box.message ?? ''}`);
}

export function describePeer({ name, version, absence, install }: PeerRecord): string {
  if (absence === undefined) return version === undefined ? name : `${name}: ${version}`;
  return `${name}: absent, ${absence}${install ? `. Install it with: ${install}` : ''}`;
}

export function machineTable({ machine, versions, devices, peers, seed, order, startedAt }: Run): Table {
  const describeDevice = ({ device, name, driver, isGpu, simd, threads }: Run['devices'][number]): string =>
    device === 'cpu'
      ? `cpu: ${simd ?? ''}, ${threads ?? 1} ${threads === 1 ? 'thread' : 'threads'}`
      : `${device}: ${name}, ${driver ?? ''}${isGpu ? '' : '. This is not a GPU.'}`;
  const memory = `${(machine.memoryBytes / 2 ** 30).toFixed(0)} GiB`;
  return {
    title: `cakesort ${versions.cakesort} on Node ${versions.node}, ${startedAt.slice(0, 10)}, seed ${seed}, ${order}`,
    columns: [],
    rows: [],
    notes: [
      `${machine.cpu}, ${machine.cores} cores, ${memory}, ${machine.system}`,
      ...devices.map(describeDevice),
      ...peers.map(describePeer),
    ],
  };
}

export function caseTable(record: CaseRecord, digits: number): Table {
  const summaries = record.boxes.map((box) => ({ box, ...summarise(record, box) }));
  const levels = summaries.flatMap(({ box, seconds }) => (seconds && isCounted(box) ? [seconds.confidence] : []));
  const interval = `${Math.floor(100 * Math.min(0.95, ...levels))}% interval`;
  const lead = leadOf(record);
  return withoutEmptyColumns({
    title: titleOf(record),
    columns: [
      '',
      'ms',
      interval,
      'million/s',
      'correct',
      'iterations',
      'launches',
      'transfer ms',
      `${lead?.name ?? ''} is`,
      interval,
      '',
    ],
    rows: summaries.map(({ box, seconds, rate, correct, launches, transferSeconds, leadSpeedup }) => {
      const [ratio, ratioInterval] = formatEstimate(box === lead ? undefined : leadSpeedup, digits);
      return [
        box.name,
        ...formatEstimate(seconds, digits, 1e3),
        formatEstimate(rate, digits, 1e-6)[0],
        correct === undefined ? '' : `${Math.floor(100 * correct)}%`,
        String(box.solverIterations ?? ''),
        String(launches ?? ''),
        formatNumber(transferSeconds && 1e3 * transferSeconds, digits),
        ratio && `${ratio}x`,
        ratioInterval,
        markOf(box),
      ];
    }),
    notes: notesOf(record),
  });
}

export function ratioTable(record: CaseRecord, digits: number): Table {
  const boxes = record.boxes.filter(isCounted);
  return {
    title: `${titleOf(record)}: how many times as fast the row is as the column`,
    columns: ['', ...boxes.map((_, index) => `[${index + 1}]`)],
    rows: boxes.map((box, index) => [
      `[${index + 1}] ${box.name}`,
      ...boxes.map((other) => formatNumber(speedup(box, other)?.median, digits)),
    ]),
  };
}

/** One row for each batch. */
export function batchTable(record: CaseRecord, what: string, cellsOf: (box: BoxRecord) => string[]): Table {
  const columns = record.boxes.map(cellsOf);
  const length = Math.max(0, ...columns.map((cells) => cells.length));
  return {
    title: `${titleOf(record)}: ${what}`,
    columns: ['batch', ...record.boxes.map(({ name }) => name)],
    rows: Array.from({ length }, (_, i) => [String(record.warmup + i), ...columns.map((cells) => cells[i] ?? '')]),
  };
}

/** Compares the lead with every other box, across the cases that differ in shape alone. */
function shapeTables(cases: readonly CaseRecord[], digits: number): Table[] {
  const led = cases.filter(leadOf);
  const titleOfGroup = (each: CaseRecord): string =>
    `${seriesOf(each)}, ${formatCount(each.length)} elements: how many times as fast ${leadOf(each)?.name ?? ''} is`;
  return groupsOf(led, titleOfGroup).flatMap(([title, group]) => {
    const rivalsOf = (each: CaseRecord): BoxRecord[] =>
      each.boxes.filter((box) => isCounted(box) && box !== leadOf(each));
    const rows = groupsOf(group.flatMap(rivalsOf), ({ name }) => name).map(([other]) => {
      const otherIn = ({ boxes }: CaseRecord) => boxes.find(({ name }) => name === other);
      const ratios = group.map((each) => speedup(leadOf(each), otherIn(each))?.median ?? NaN);
      return [other, ...[...ratios, geometricMean(ratios)].map((ratio) => formatNumber(ratio, digits))];
    });
    const shapes = group.map(({ shape }) => shape);
    const columns = ['', ...shapes, 'geometric mean'];
    return rows.length > 0 && new Set(shapes).size > 1 ? [withoutEmptyColumns({ title, columns, rows })] : [];
  });
}

function placesOf(runs: readonly Run[]): Place[] {
  const all = runs.flatMap(({ devices }) => devices);
  return distinctPlaces(all, (place) => place);
}

const headOf = (place: Place, all: readonly Place[]): string => labelOf(place, all) || (place.simd ?? place.device);

function probeTables(runs: readonly Run[], digits: number): Table[] {
  const places = placesOf(runs);
  const probes = runs.flatMap((run) => run.probes);
  return groupsOf(probes, ({ suite, unit }) => `${suite}, ${unit}`).map(([title, group]) =>
    withoutEmptyColumns({
      title,
      columns: ['', ...places.map((place) => headOf(place, places))],
      rows: groupsOf(group, ({ name }) => name).map(([name, same]) => [
        name,
        ...places.map((place) => formatNumber(same.findLast((probe) => samePlace(probe, place))?.value, digits)),
      ]),
    }),
  );
}

function targetTable(runs: readonly Run[], groups: readonly TargetGroup[], digits: number): Table {
  const places = placesOf(runs);
  const rows = groups.flatMap(({ name, on, targets }) =>
    targets.map((target) => {
      const verdicts = places.map((place) => {
        if (!isOn(place, on) || (target.simd ?? place.simd) !== place.simd) return '';
        const verdict = judge(target, runs, place);
        if (!verdict) return 'not run';
        return `${formatNumber(verdict.figure, digits) || 'no ratio:'} ${verdict.isMet ? 'pass' : 'MISS'}`;
      });
      const bound = `${target.direction} ${target.bound}`;
      return [`${name}: ${target.title}`, bound, ...verdicts, verdicts.some(Boolean) ? '' : 'not run'];
    }),
  );
  return withoutEmptyColumns({
    title: 'Targets (those for speed assume 2 cores, with AVX-512 or PoCL)',
    columns: ['', 'target', ...places.map((place) => headOf(place, places)), ''],
    rows,
  });
}

/** The tables that span cases, and so come last. */
export function closingTables(runs: readonly Run[], groups: readonly TargetGroup[], digits: number): Table[] {
  const cases = runs.flatMap((run) => run.cases);
  const ofSuites = SUITES.flatMap((suite) => {
    const own = cases.filter((each) => each.suite === suite.name);
    return own.length > 0 && suite.tabulate ? [suite.tabulate(own, digits)] : [];
  });
  return [
    ...shapeTables(cases, digits),
    ...ofSuites,
    ...probeTables(runs, digits),
    ...(groups.length > 0 ? [targetTable(runs, groups, digits)] : []),
  ];
}
