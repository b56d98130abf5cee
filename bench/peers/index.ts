// The peers, in the order of their rows.

import type { DeviceArray } from '../../src/index';
import { type Baseline, BASELINES, baselineSort } from '../../src/internal';
import type { Task } from '../box';
import { javaScriptBox, ourBox } from '../boxes';
import { lengthsOf, longestOf } from '../inputs';
import { JAVASCRIPT_PEERS, type JavaScriptPeer, type Method } from '../operation';
import type { PeerRecord } from '../results';
import { type Box, firstLineOf } from '../runner';
import { operationOf, OPERATIONS } from '../suites';
import { BASELINE_NAMES } from '../suites/cake-sort';
import type { Engine } from '../tables/engine';
import { bzip2Peer } from './bzip2';
import { duckdb } from './duckdb';
import { NATIVE_PEERS } from './native';
import { Absence, type Peer, type PeerContext } from './peer';
import { polars } from './polars';
import { scipy } from './scipy';

/** Its methods are in the files of suites/, each with its operation. */
function javaScriptPeer(name: JavaScriptPeer): Peer {
  const methodOf = (task: Task) => operationOf(task).peers?.[name] as Method<Task>;
  return {
    name,
    backends: ['cpu'],
    operations: [...OPERATIONS].flatMap(([operation, { peers }]) => (peers?.[name] ? operation : [])),
    load: () => ({ version: `V8 ${process.versions.v8}`, boxes: [javaScriptBox(JAVASCRIPT_PEERS[name], methodOf)] }),
  };
}

/** A launch cannot be cut off, so each dispatch stays out where it would take minutes. */
const ACCEPTS: Record<Baseline, (offsets: Uint32Array) => boolean> = {
  classic: (offsets) => lengthsOf(offsets).every((length) => (length & (length - 1)) === 0),
  iterated: (offsets) => offsets.length <= 2 ** 17 + 1,
  parallel: (offsets) => longestOf(offsets) <= 2 ** 20,
};

/** One of the earlier ways to sort segments on a device, which are in kernels/sort/baselines. */
function baselinePeer(name: Baseline): Peer {
  const method: Method = {
    supports: ({ type, values, offsets }) => type === 'u32' && !values && ACCEPTS[name](offsets),
    begin: ({ keys, offsets }) => ({
      process(): undefined {
        baselineSort(name, keys as DeviceArray<'u32'>, offsets);
      },
    }),
  };
  return {
    name,
    backends: ['opencl', 'cuda'],
    operations: ['segmentedSort'],
    load: ({ platforms }) => ({ boxes: platforms.map((platform) => ourBox(BASELINE_NAMES[name], method, platform)) }),
  };
}

export const PEERS: readonly Peer[] = [
  javaScriptPeer('built-in'),
  javaScriptPeer('loop'),
  // `--counting` compares a device with the serial time too.
  { ...javaScriptPeer('serial'), backends: ['cpu', 'opencl', 'cuda'], mustBeNamed: true },
  duckdb,
  polars,
  ...NATIVE_PEERS,
  ...BASELINES.map(baselinePeer),
  javaScriptPeer('map'),
  javaScriptPeer('strings'),
  bzip2Peer('bzip2', false),
  bzip2Peer('lbzip2', true),
  scipy,
];

/** A peer that cannot be had is recorded as absent, and the run goes on. */
export async function loadPeer(
  peer: Peer,
  context: PeerContext,
): Promise<{ peer: Peer; record: PeerRecord; boxes: Box[]; engines?: Engine[] }> {
  const { name } = peer;
  try {
    const { version, boxes, engines } = await peer.load(context);
    return { peer, record: { name, version }, boxes, engines };
  } catch (error) {
    const install = error instanceof Absence ? error.install : undefined;
    return { peer, record: { name, absence: firstLineOf(error), install }, boxes: [] };
  }
}
