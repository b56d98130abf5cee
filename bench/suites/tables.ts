// Whole jobs on tables, beside DuckDB and Polars.

import type { Operations } from '../operation';
import { formatNumber, type Table, withoutEmptyColumns } from '../output/table';
import type { Platform } from '../platforms';
import { extraOverColumns } from '../probes/table-memory';
import type { CaseRecord } from '../results';
import { settle } from '../settle';
import { median } from '../statistics';
import type { Axes, Probe, Suite } from '../suite';
import { formatCount, isCounted, leadOf, speedup } from '../summary';
import { contestOf, factsOf } from '../tables/contest';
import { ALL_FLIGHTS, datasetsAbsence, datasetsOf } from '../tables/datasets';
import { JOB_NAMES, type JobName, JOBS, tableNamesOf, tablesOf } from '../tables/jobs';
import { type Figure, least, mean, most, onCpu, probed, ratio, type TargetGroup } from '../target';

const SCALE_ROUNDS = 3;

export const operations: Operations = {};

/** There are no more flights than these, so a greater size counts as all of them. */
function forEachJob<Item>(itemOf: (job: JobName, length: number) => Item): (axes: Axes) => Item[] {
  return ({ sizes, jobs }) => sizes.flatMap((size) => jobs.map((job) => itemOf(job, Math.min(size, ALL_FLIGHTS))));
}

const memoryProbe = (job: JobName, length: number): Probe => ({
  name: `extra memory, ${job}, ${formatCount(length)} rows`,
  unit: 'beyond the result, in times the columns that are read',
  on: 'cpu',
  measure: ({ place }) => extraOverColumns(job, length, place),
});

async function timeAtTenfold(job: JobName, length: number, { device, place }: Platform): Promise<number> {
  const small = tablesOf(await datasetsOf(tableNamesOf(job), Math.ceil(length / 10)));
  const large = tablesOf(await datasetsOf(tableNamesOf(job), length));
  const timeOf = (tables: typeof small): number => {
    settle(place.threads ?? 1);
    const start = performance.now();
    JOBS[job].run(tables, device);
    return performance.now() - start;
  };
  timeOf(small);
  return median(Array.from({ length: SCALE_ROUNDS }, () => timeOf(large) / timeOf(small)));
}

const scaleProbe = (job: JobName, length: number): Probe => ({
  name: `time, ${job}, ${formatCount(length)} rows`,
  unit: 'in times that on a tenth of the rows',
  measure: (platform) => timeAtTenfold(job, length, platform),
});

function tabulate(cases: readonly CaseRecord[], digits: number): Table {
  const names = [...new Set(cases.flatMap(({ boxes }) => boxes.map(({ name }) => name)))];
  const rows = cases.map((record) => {
    const counted = record.boxes.filter(isCounted);
    const times = names.map((name) => counted.find((box) => box.name === name)?.seconds);
    const ratios = counted
      .filter(({ role }) => role === 'peer')
      .map((peer) => speedup(leadOf(record), peer)?.median ?? NaN);
    const figures = [...times.map((seconds) => seconds && 1e3 * median(seconds)), Math.min(...ratios)];
    const title = Object.hasOwn(JOBS, record.shape) ? JOBS[record.shape as JobName].title : record.shape;
    return [title, formatCount(record.length), ...figures.map((figure) => formatNumber(figure, digits))];
  });
  return withoutEmptyColumns({
    title: 'tables, in milliseconds',
    columns: ['', 'rows', ...names, 'over the faster peer'],
    rows,
  });
}

const COMMON = { defaults: { sizes: [ALL_FLIGHTS] }, absence: datasetsAbsence };

export const suites: Suite[] = [
  {
    ...COMMON,
    name: 'tables',
    summary: 'whole jobs on Arrow tables of up to three million flights, beside DuckDB and Polars',
    contests: forEachJob(contestOf),
    tabulate,
  },
  { ...COMMON, name: 'table-memory', summary: 'the extra memory of those jobs', probes: forEachJob(memoryProbe) },
  {
    ...COMMON,
    name: 'table-scale',
    summary: 'the time of those jobs over that on a tenth of the rows',
    probes: forEachJob(scaleProbe),
  },
];

/** It needs both peers. */
function overFasterPeer(job: JobName): Figure {
  return (runs, place) => {
    const ratios = ['DuckDB', 'Polars'].map((peer) => ratio(factsOf(job, ALL_FLIGHTS), 'cakesort', peer)(runs, place));
    return ratios.every((each) => each !== undefined) ? Math.min(...ratios) : undefined;
  };
}

const USUAL = JOB_NAMES.filter((job) => !JOBS[job].isHard).map(overFasterPeer);
const HARD = JOB_NAMES.filter((job) => JOBS[job].isHard).map(overFasterPeer);
const allProbed = (probeOf: typeof memoryProbe): Figure[] =>
  JOB_NAMES.map((job) => probed(probeOf(job, ALL_FLIGHTS).name));

export const targets: TargetGroup[] = [
  onCpu(
    'tables',
    suites.map(({ name }) => ({ suite: name })),
    [
      mean('seven jobs / the faster peer, geometric mean', 4, USUAL),
      least('seven jobs / the faster peer, worst job', 2, USUAL),
      least('hard keys / the faster peer, worst job', 1, HARD),
      most('extra memory / the columns read, worst job', 2, allProbed(memoryProbe)),
      most('time at ten times the rows, worst job', 15, allProbed(scaleProbe)),
    ],
  ),
];
