// scipy.sparse, in one Python process that reads its own clock. bench/peers/native/scipy_peer.py is the other side.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cakeSort } from '../../src/index';
import { allocateHost } from '../../src/runtime/arrays';
import { PACKAGE_ROOT } from '../../src/runtime/native';
import { typeOf } from '../../src/selftest/arrays';
import { type Answer, Slot, type Task } from '../box';
import type { Box } from '../runner';
import { Child } from './child';
import { Absence, type Peer } from './peer';

const SCRIPT = join(PACKAGE_ROOT, 'bench/peers/native/scipy_peer.py');

/** The system's Python comes first, because the one on the PATH may not see the system's packages. */
function findPython(): { python: string; version: string } {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ['/usr/bin/python3', 'python3'];
  const question = 'from importlib.metadata import version; print(version("scipy"))';
  for (const python of candidates) {
    const { status, stdout } = spawnSync(python, ['-c', question], { encoding: 'utf8', cwd: __dirname });
    if (status === 0) return { python, version: stdout.trim() };
  }
  throw new Absence(`there is no SciPy for ${candidates.join(' or ')}`, 'sudo apt-get install python3-scipy');
}

const receiveNumber = async (child: Child): Promise<number> => (await child.receive(new Float64Array(1)))[0] as number;

async function receiveAnswer(child: Child, { operation, type, out }: Task): Promise<Answer> {
  if (operation === 'spmv' || operation === 'spmm' || operation === 'segmentedQuantiles') return child.receive(out);
  const [rows, entries] = [await receiveNumber(child), await receiveNumber(child)];
  const numbers = await child.receive(allocateHost(type === 'f32' ? type : 'f64', entries));
  const columns = await child.receive(new Uint32Array(entries));
  const offsets = await child.receive(new Uint32Array(rows + 1));
  // SciPy leaves the rows of a product unsorted, and is not charged for that.
  if (operation === 'spgemm') cakeSort(columns, offsets, { values: numbers, device: 'cpu' });
  return [numbers, columns, offsets];
}

function boxOf(python: string): Box {
  const turn = new Slot<{ child: Child; task: Task }>();
  let running: Child | undefined;
  let seconds = NaN;
  return {
    name: 'SciPy',
    place: { device: 'cpu' },
    transfers: true,
    // NumPy has no segments, and subtracts keys in their own type, which only these two do as we do.
    supports: ({ operation, type, offsets, out }) =>
      operation === 'segmentedQuantiles' ? offsets.length === 2 && ['u32', 'f64'].includes(type) : out.length < 2 ** 31,
    async write(task) {
      // scipy.sparse uses no BLAS, whose threads would only spin.
      const child = (running ??= new Child(python, [SCRIPT], { ...process.env, OPENBLAS_NUM_THREADS: '1' }));
      turn.put({ child, task });
      const { operation, keys, values = new Uint32Array(), offsets, queries = new Uint32Array() } = task;
      const arrays = [keys, values, offsets, queries];
      const request = { operation, arrays: arrays.map((array) => [typeOf(array), array.length]) };
      child.send(`${JSON.stringify(request)}\n`, ...arrays);
      await receiveNumber(child);
    },
    async process() {
      const { child } = turn.get();
      child.send('\n');
      seconds = await receiveNumber(child);
    },
    read() {
      const { child, task } = turn.take();
      child.send('\n');
      return receiveAnswer(child, task);
    },
    ownSeconds: () => seconds,
    abandon() {
      running?.kill();
      running = undefined;
    },
  };
}

export const scipy: Peer = {
  name: 'scipy',
  backends: ['cpu'],
  operations: ['spmv', 'spmm', 'spgemm', 'transpose', 'fromCoo', 'parseMatrixMarket', 'segmentedQuantiles'],
  load() {
    const { python, version } = findPython();
    return { version, boxes: [boxOf(python)] };
  },
};
