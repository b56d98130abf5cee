// PageRank by power iteration, with the matrix and the ranks on one device throughout.
//
//   npx tsx examples/pagerank.ts [--device NAME] [graph.mtx]
//
// An entry in row i and column j of the file is a link from node i to node j. Its value is ignored.
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { type Device, type DeviceName, openDevice } from 'cakesort';
import { axpy, dot, fromCoo, parseMatrixMarket, type SparseMatrix, spmv } from 'cakesort/sparse';

/** The chance that a surfer follows a link, and does not jump to any node. */
const DAMPING = 0.85;
const TOLERANCE = 1e-9;
/** The summed error starts at 2 at most, and each step leaves at most DAMPING of it. */
const STEPS = Math.ceil(Math.log(TOLERANCE / 2) / Math.log(DAMPING));
const BEST_SHOWN = 10;

/** Where each node links to, counted from 0. */
const SMALL_WEB = [[1, 2], [2], [0], [2, 4], []];

function smallWeb(): SparseMatrix {
  const indices = SMALL_WEB.flatMap((targets, source) => targets.flatMap((target) => [source, target]));
  const values = new Float32Array(indices.length / 2).fill(1);
  return fromCoo({ rows: SMALL_WEB.length, cols: SMALL_WEB.length, indices, values }, { device: 'cpu' });
}

/** The share of its time that the surfer spends at each node. */
export function pageRank(links: SparseMatrix, device: Device): Float32Array | Float64Array {
  const { rows: count, cols } = links;
  if (count !== cols) throw new Error(`A graph needs a square matrix, but this one is ${count} by ${cols}.`);
  const Floats = device.info.supportsFloat64 ? Float64Array : Float32Array;
  const filled = (length: number, value: number) => device.upload(new Floats(length).fill(value));
  const onesAt = (indices: Uint32Array) => ({ indices: device.upload(indices), values: filled(indices.length, 1) });

  // Column i spreads the rank of node i evenly over its links.
  const degrees = links.nnzPerRow();
  const { rowIndices: sources, colIndices: targets } = links.toCoo();
  const values = new Floats(sources.length).map((_, i) => 1 / (degrees[sources[i] ?? 0] ?? 1));
  const spread = fromCoo({ rows: count, cols, rowIndices: targets, colIndices: sources, values }, { device });

  const nodes = degrees.map((_, node) => node);
  const [everywhere, dangling] = [onesAt(nodes), onesAt(nodes.filter((node) => degrees[node] === 0))];
  let [ranks, next] = [filled(count, 1 / count), filled(count, 0)];
  for (let step = 0; step < STEPS; step++) {
    // From a node without links, the surfer always jumps.
    const jumping = 1 - DAMPING + DAMPING * dot(dangling, ranks);
    spmv(spread, ranks, { alpha: DAMPING, out: next });
    axpy(everywhere, next, { alpha: jumping / count });
    [ranks, next] = [next, ranks];
  }

  const result = ranks.download();
  for (const handle of [spread, ranks, next, ...Object.values(everywhere), ...Object.values(dangling)])
    handle.dispose();
  return result;
}

function main(): void {
  const { values, positionals } = parseArgs({ options: { device: { type: 'string' } }, allowPositionals: true });
  const [path] = positionals;
  const device = openDevice(values.device as DeviceName | undefined);
  // On the CPU, because a file's values are f64, which not every device has.
  const links = path === undefined ? smallWeb() : parseMatrixMarket(readFileSync(path), { device: 'cpu' });
  const ranks = Array.from(pageRank(links, device), (rank, node) => ({ rank, node }));

  console.log(`${links.rows} nodes and ${links.nnz} links, on ${device.info.id}. Nodes count from 1.\n`);
  console.log('     node      rank');
  for (const { rank, node } of ranks.sort((a, b) => b.rank - a.rank).slice(0, BEST_SHOWN)) {
    console.log(`${String(node + 1).padStart(9)}  ${rank.toFixed(6)}`);
  }
  links.dispose();
  device.dispose();
}

if (require.main === module) main();
