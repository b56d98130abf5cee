import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../src/runtime/native';
import type { ElementType } from '../../src/runtime/types';
import type { Platform } from '../platforms';
import type { Box } from '../runner';
import type { Engine } from '../tables/engine';

export interface PeerContext {
  /** The run's platforms that have one of the peer's back ends. */
  platforms: readonly Platform[];
  /** The types of key that the run will give it. */
  types: readonly ElementType[];
  signal?: AbortSignal;
  onBuild(what: string): void;
}

export interface Peer {
  /** The name that `--peers` takes. */
  name: string;
  backends: readonly string[];
  /** Its boxes get only these, and it is loaded only for a run that has one of them. */
  operations: readonly string[];
  /** Whether it can do the jobs on tables, and so is loaded for those too. */
  hasEngines?: boolean;
  /** Whether it takes part only where it is named. */
  mustBeNamed?: boolean;
  load(context: PeerContext): Promise<LoadedPeer> | LoadedPeer;
}

interface LoadedPeer {
  version?: string;
  boxes: Box[];
  engines?: Engine[];
}

/** The numbers of threads that a run asks for. */
export const threadCountsOf = (platforms: readonly Platform[]): number[] => [
  ...new Set(platforms.map(({ place }) => place.threads ?? 1)),
];

/** Says that a peer is not installed, and which command installs it. */
export class Absence extends Error {
  constructor(
    message: string,
    readonly install: string,
  ) {
    super(message);
  }
}

/** In a clone, the heavy peers have a package of their own. An installed package has the folder, but no manifest. */
const PEERS_FOLDER = join(PACKAGE_ROOT, 'bench/peers');

/** The folder of an npm package, from where the command runs or from the clone's peers. */
export function findPackage(name: string, version: string): string {
  try {
    return join(require.resolve(`${name}/package.json`, { paths: [process.cwd(), PEERS_FOLDER] }), '..');
  } catch {
    const isClone = existsSync(join(PEERS_FOLDER, 'package.json'));
    const install = isClone ? '--prefix bench/peers' : `--no-save ${name}@${version}`;
    throw new Absence(`${name} is not installed`, `npm install ${install}`);
  }
}
