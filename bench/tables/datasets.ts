// The tables that the jobs read. The flights and airports are vega-datasets', and the flights come from the US Bureau
// of Transportation Statistics. Only a clone has those packages, so each is loaded when it is first needed.

import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as Arrow from 'apache-arrow';
import { cacheFolder } from '../../src/runtime/device/gpu';
import { Random } from '../../src/selftest/inputs';
import { arrow } from '../../src/table/arrow';

export const ALL_FLIGHTS = 3_000_000;
/** As many as the Parquet file has row groups. */
const BATCHES = 11;
const DAY_MILLISECONDS = 86_400_000;
const PACKAGES = ['apache-arrow', 'vega-datasets', 'hyparquet', 'hyparquet-compressors'];

const packageFolder = (name: string): string | undefined =>
  require.resolve
    .paths(name)
    ?.map((folder) => join(folder, name))
    .find(existsSync);

export function datasetsAbsence(): string | undefined {
  const missing = PACKAGES.filter((name) => packageFolder(name) === undefined);
  return missing.length > 0 ? `it needs more packages: npm install --no-save ${missing.join(' ')}` : undefined;
}

const dataFile = (name: string): string => join(packageFolder('vega-datasets') ?? '', 'data', name);

function textColumn(length: number, textAt: (row: number) => string): Arrow.Vector {
  const { makeData, makeVector, Utf8 } = arrow();
  const valueOffsets = new Int32Array(length + 1);
  const parts: Buffer[] = [];
  // A string of the whole column could pass the engine's limit.
  let pending = '';
  for (let row = 0, end = 0; row < length; row++) {
    const text = textAt(row);
    valueOffsets[row + 1] = end += Buffer.byteLength(text);
    pending += text;
    if (pending.length < 2 ** 14 && row < length - 1) continue;
    parts.push(Buffer.from(pending));
    pending = '';
  }
  return makeVector(makeData({ type: new Utf8(), length, valueOffsets, data: Buffer.concat(parts) }));
}

/** The numbers are from 0 to 2^32 - 1. */
function int64Column(length: number, numberAt: (row: number) => number): Arrow.Vector {
  const words = new Uint32Array(2 * length);
  for (let row = 0; row < length; row++) words[2 * row] = numberAt(row);
  return arrow().makeVector(new BigInt64Array(words.buffer));
}

function toIpc(columns: Record<string, Arrow.Vector>, count = BATCHES): Uint8Array {
  const { Table, tableToIPC } = arrow();
  const whole = new Table(columns);
  const size = Math.ceil(whole.numRows / count);
  const slices = Array.from({ length: Math.ceil(whole.numRows / size) }, (_, i) =>
    whole.slice(i * size, (i + 1) * size),
  );
  return tableToIPC(new Table(slices.flatMap(({ batches }) => batches)));
}

async function convertFlights(length: number): Promise<Uint8Array> {
  const { DateDay, makeData, makeVector, TimestampMicrosecond } = arrow();
  const { asyncBufferFromFile, parquetRead } = await import('hyparquet');
  const { compressors } = await import('hyparquet-compressors');
  const file = await asyncBufferFromFile(dataFile('flights-3m.parquet'));
  async function read<Item>(name: string): Promise<Item[]> {
    const items = new Array<Item>(length);
    await parquetRead({
      file,
      compressors,
      columns: [name],
      rowEnd: length,
      onChunk({ columnData, rowStart, rowEnd }) {
        for (let row = rowStart; row < Math.min(rowEnd, length); row++) items[row] = columnData[row - rowStart] as Item;
      },
    });
    return items;
  }
  const readIntegers = async (name: string) => makeVector(BigInt64Array.from(await read<bigint>(name)));
  async function readText(name: string): Promise<Arrow.Vector> {
    const items = await read<string>(name);
    return textColumn(length, (row) => items[row] ?? '');
  }
  const times = (await read<Date>('date')).map((date) => date.getTime());
  const microseconds = BigInt64Array.from(times, (time) => BigInt(1000 * time));
  const days = Int32Array.from(times, (time) => time / DAY_MILLISECONDS);
  return toIpc({
    date: makeVector(makeData({ type: new TimestampMicrosecond(), length, data: microseconds })),
    day: makeVector(makeData({ type: new DateDay(), length, data: days })),
    delay: await readIntegers('delay'),
    distance: await readIntegers('distance'),
    origin: await readText('origin'),
    destination: await readText('destination'),
  });
}

/** JavaScript takes several seconds to read the Parquet file, so the result is kept in the cache folder. */
async function flights(length: number): Promise<Uint8Array> {
  if (cacheFolder() === '') return convertFlights(length);
  const path = join(cacheFolder(), 'tables', `flights-${length}.arrows`);
  if (existsSync(path)) return readFileSync(path);
  const ipc = await convertFlights(length);
  // Other processes must never see half a file.
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, ipc);
    renameSync(draft, path);
  } catch {
    // A cache that cannot be written only costs time.
    if (existsSync(draft)) rmSync(draft);
  }
  return ipc;
}

function airports(): Uint8Array {
  const lines = readFileSync(dataFile('airports.csv'), 'utf8').trimEnd().split(/\r?\n/);
  // A comma ends a field if an even number of quotes follows it.
  const [header = [], ...rows] = lines.map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  const cell = (name: string, row: number): string => rows[row]?.[header.indexOf(name)]?.replace(/^"|"$/g, '') ?? '';
  const text = (name: string) => textColumn(rows.length, (row) => cell(name, row));
  const floats = (name: string) => arrow().makeVector(Float64Array.from(rows, (_, row) => Number(cell(name, row))));
  const [latitude, longitude] = [floats('latitude'), floats('longitude')];
  return toIpc({ iata: text('iata'), city: text('city'), state: text('state'), latitude, longitude }, 1);
}

/** One to one, so that distinct numbers stay distinct, but neither dense nor in order. */
const scrambled = (number: number): number => Math.imul(number, 0x9e3779b1) >>> 0;

/** Each URL has about 60 bytes, of which the first 41 are the same in all, and comes three times. */
function visits(length: number): Uint8Array {
  const random = new Random(1);
  const pages = Uint32Array.from({ length }, (_, row) => row / 3);
  for (let row = length - 1; row > 0; row--) {
    const other = random.between(0, row);
    [pages[row], pages[other]] = [pages[other] ?? 0, pages[row] ?? 0];
  }
  const urlOf = (page: number): string => `https://www.example.com/flights/bookings/${scrambled(page)}/itinerary`;
  return toIpc({
    url: textColumn(length, (row) => urlOf(pages[row] ?? 0)),
    bytes: int64Column(length, () => random.between(0, 2 ** 16)),
  });
}

/** How many orders are for the product 0, which has a tenth of all offers. */
const HEAVY_ORDERS = 20;
const offerCount = (length: number): number => Math.ceil(length / 3);

/** The other products are ordered by Zipf's law, and have one offer each, or none. */
function orders(length: number): Uint8Array {
  const random = new Random(2);
  const gap = Math.ceil(length / HEAVY_ORDERS);
  const productAt = (row: number): number => (row % gap === 0 ? 0 : Math.floor(offerCount(length) ** random.unit()));
  return toIpc({
    product: int64Column(length, (row) => scrambled(productAt(row))),
    quantity: int64Column(length, () => random.between(1, 100)),
  });
}

function offers(length: number): Uint8Array {
  const random = new Random(3);
  return toIpc({
    product: int64Column(offerCount(length), (row) => scrambled(row % 10 === 0 ? 0 : row)),
    price: int64Column(offerCount(length), () => random.between(1, 10_000)),
  });
}

const MAKERS = { flights, airports, visits, orders, offers };
export type TableName = keyof typeof MAKERS;

/** A table, and the IPC stream whose memory it uses. */
export interface Dataset {
  name: TableName;
  ipc: Uint8Array;
  table: Arrow.Table;
}

const made = new Map<string, Uint8Array>();

/** `length` is the number of rows of the larger tables. */
export async function datasetsOf(names: readonly TableName[], length: number): Promise<Dataset[]> {
  const datasets: Dataset[] = [];
  for (const name of names) {
    const key = `${name} ${length}`;
    const ipc = made.get(key) ?? (await MAKERS[name](length));
    made.set(key, ipc);
    datasets.push({ name, ipc, table: arrow().tableFromIPC(ipc) });
  }
  return datasets;
}
