import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, spawnNode, temporaryFolder } from '../support/child';

export const { namesOf } = jest.requireActual('./fixtures/subjects.cjs');

export const fixture = (name: string) => join(__dirname, 'fixtures', name);

// A compiler on another thread keeps objects from the collector until it is done. The young generation grows and shrinks
// with the machine's speed, so it is kept small.
const V8_FLAGS = ['--expose-gc', '--no-concurrent-recompilation', '--max-semi-space-size=8'];

// A pool has threads even on a machine with one core. A child inherits no other setting.
const SETTINGS = { CAKESORT_THREADS: '3', CAKESORT_OPERATIONS: process.env.CAKESORT_OPERATIONS };

export const spawnScenario = (file: string, name: string, args: unknown[], env = {}) =>
  spawnNode([...V8_FLAGS, fixture(file), name, JSON.stringify(args)], { env: { ...SETTINGS, ...env } });

/** Scenarios check themselves, in a process of their own that they might crash, and return their counts. */
export function outcomeOf(file: string, name: string, args: unknown[] = [], env = {}) {
  const caseFile = join(temporaryFolder(), 'last-case');
  const { status, signal, stdout, stderr } = spawnScenario(file, name, args, { ...env, LAST_CASE_FILE: caseFile });
  if (status !== 0) {
    const lastCase = existsSync(caseFile) ? ` at ${readFileSync(caseFile, 'utf8').trim()}` : '';
    throw new Error(`${name} ended with ${signal ?? status}${lastCase}:\n${stderr.toString().slice(-12_000)}`);
  }
  if (process.env.CAKESORT_PRINT_COUNTS) process.stderr.write(`${expect.getState().currentTestName}: ${stdout}`);
  return JSON.parse(stdout.toString());
}

/** Makes each step of each of the group's calls fail in turn. */
export function expectEachFailureHarmless(group: string, settings, env = {}) {
  const counts = outcomeOf('faults.cjs', 'sweep', [group, settings], env);
  expect((settings.names ?? namesOf(group)).filter((name) => !(counts[name] > 0))).toEqual([]);
}

export function compile(source: string, ...flags: string[]): string {
  const output = join(temporaryFolder(), 'compiled.node');
  execFileSync('c++', ['-std=c++20', fixture(source), '-o', output, ...flags], { stdio: 'pipe' });
  return output;
}

/** Tests that put a library in front of the system's, which needs Linux, and no other library there. */
export const describeWithPreloading =
  process.platform === 'linux' && !process.env.LD_PRELOAD ? describe : describe.skip;

/** The variables that put fixtures/failing-allocator.cpp into a process. */
export function buildAllocator() {
  const headers = join(ROOT, 'node_modules/node-api-headers/include');
  return { LD_PRELOAD: compile('failing-allocator.cpp', '-O1', '-shared', '-fPIC', `-I${headers}`) };
}
