// The extra memory of a job on tables. As in memory.ts, the job gets a process of its own, which runs this file.

import { execFileSync } from 'node:child_process';
import type { Data, Table } from 'apache-arrow';
import { arrow } from '../../src/table/arrow';
import { environmentOf, type Place } from '../platforms';
import { datasetsOf } from '../tables/datasets';
import { type JobName, JOBS, tableNamesOf, tablesOf } from '../tables/jobs';
import { peakBytes, readBytes } from './memory';

const sumOf = (numbers: readonly number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** What the job takes beyond its result, over the bytes of the columns that it reads. */
export async function extraOverColumns(job: JobName, length: number, place: Place): Promise<number> {
  const datasets = await datasetsOf(tableNamesOf(job), length);
  const args = [__filename, job, ...datasets.map(({ ipc }) => String(ipc.length))];
  const input = Buffer.concat(datasets.map(({ ipc }) => ipc));
  const extra = Number(execFileSync(process.execPath, args, { input, env: environmentOf(place) }).toString());
  const columns = datasets.flatMap(({ name, table }) =>
    (JOBS[job].reads[name] ?? []).map((each) => table.getChild(each)),
  );
  return extra / sumOf(columns.map((column) => column?.byteLength ?? NaN));
}

/** The buffers that it shares with the inputs cost nothing. */
function newBytes({ batches }: Table, inputs: readonly ArrayBufferLike[]): number {
  const viewsOf = ({ values, valueOffsets, nullBitmap }: Data): unknown[] => [values, valueOffsets, nullBitmap];
  const views = batches
    .flatMap(({ data }) => data.children.flatMap(viewsOf))
    .filter((view) => ArrayBuffer.isView(view));
  const buffers = new Set(views.map(({ buffer }) => buffer));
  return sumOf([...buffers].filter((buffer) => !inputs.includes(buffer)).map(({ byteLength }) => byteLength));
}

if (require.main === module) {
  const [job, ...sizes] = process.argv.slice(2) as [JobName, ...string[]];
  const streams = sizes.map((size) => readBytes(Number(size)));
  const datasets = tableNamesOf(job).map((name, index) => ({
    name,
    table: arrow().tableFromIPC(new Uint8Array(streams[index] as ArrayBuffer)),
  }));
  // Opens the device and loads the code, whose cost is not the job's.
  JOBS[job].run(tablesOf(datasets.map(({ name, table }) => ({ name, table: table.slice(0, 100) }))));
  const before = process.memoryUsage.rss();
  const result = JOBS[job].run(tablesOf(datasets)) as Table;
  process.stdout.write(String(Math.max(0, peakBytes() - before - newBytes(result, streams))));
}
