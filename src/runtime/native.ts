import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import type { Binding } from './binding';
import { Enumeration } from './enumeration';
import { describe, fail } from './errors';

export const LOG_LEVELS = new Enumeration('LogLevel', ['quiet', 'error', 'trace']);

/** This file runs from dist/src/runtime. */
export const PACKAGE_ROOT = join(__dirname, '../../..');
const REMEDY = 'Build it with `npx cakesort build`, which needs CMake and a C++20 compiler.';

let binding: Binding | undefined;
let logLevel = 0;

/** The addon, loaded on first use so that importing the package costs next to nothing. */
export function native(): Binding {
  return (binding ??= load());
}

export function operationNumber(name: string): number {
  return (
    native().operations[name] ?? fail('UNSUPPORTED', `the addon has no ${name}: it is of another version.\n${REMEDY}`)
  );
}

export function applyLogLevel(level: number, target: Binding = native()): void {
  logLevel = level;
  target.setLogLevel(level);
}

export function logsErrors(): boolean {
  return logLevel >= LOG_LEVELS.indexOf('error');
}

function load(): Binding {
  const wanted = process.env.CAKESORT_LOG;
  const level = LOG_LEVELS.indexOf(wanted);
  if (wanted && level < 0) {
    fail(
      'ILLEGAL_CONFIGURATION',
      `CAKESORT_LOG must be one of ${LOG_LEVELS.values.join(', ')}, but is ${describe(wanted)}.`,
    );
  }
  const loaded = loadFile(findAddon());
  if (wanted) applyLogLevel(level, loaded);
  if (!isMainThread) loaded.noteWorker();
  return loaded;
}

function findAddon(): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded late on purpose
  const finder = require('node-gyp-build') as { resolve(root: string): string };
  try {
    return finder.resolve(PACKAGE_ROOT);
  } catch (error) {
    const libc = process.platform === 'linux' ? /libc=(\w+)/.exec((error as Error).message)?.[1] : undefined;
    const platform = `${process.platform}-${process.arch}`;
    const places = [join(PACKAGE_ROOT, 'build/Release'), join(PACKAGE_ROOT, 'prebuilds', platform)];
    const wanted = libc ? `${platform} with ${libc}` : platform;
    fail('DEVICE_UNAVAILABLE', `there is no native addon for ${wanted} in ${places.join(' or ')}.\n${REMEDY}`);
  }
}

function loadFile(path: string): Binding {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the path is known only now
    return require(path) as Binding;
  } catch (error) {
    fail('DEVICE_UNAVAILABLE', `the native addon ${path} did not load: ${(error as Error).message.trim()}\n${REMEDY}`);
  }
}
