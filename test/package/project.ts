// A user's project, outside the checkout.

import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { peerDependencies } from '../../package.json';

export const CHECKOUT = join(__dirname, '../..');
export const SORTED = '1,3,5,2,9';
const OLDEST_TYPESCRIPT = '5.4.5';
export const NPM_INSTALL = 'npm install --prefer-offline --no-audit --no-fund';

/** A folder that goes when the file's tests end. The space in its name finds paths that lack quotes. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cakesort package ')));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

// What `npm run` says of the checkout must not reach a user's commands.
const isInherited = ([name]) => !/^(npm_(package|lifecycle|command|config_local_prefix)|NODE_PATH)/i.test(name);

/** Through a shell, because npm and npx are batch files on Windows. */
export function attempt(command: string, cwd: string, settings = {}) {
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(isInherited)), ...settings };
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8' });
  return { status, stdout: stdout.replaceAll('\r', '').trim(), stderr };
}

/** The standard output of a command that must succeed. */
export function run(command: string, cwd: string, settings = {}): string {
  const { status, stdout, stderr } = attempt(command, cwd, settings);
  if (status !== 0) throw new Error(`${command} ended with ${status}:\n${stdout}\n${stderr}`);
  return stdout;
}

export function createProject(folder: string) {
  mkdirSync(folder);
  cpSync(join(__dirname, 'consumer'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'user', private: true }));
}

/** The checkout lends its compiler and its jest, which resolve 'cakesort' from the project all the same. */
const tool = (path: string) => `"${join(CHECKOUT, 'node_modules', path)}"`;

/** The ways to use the package that depend on the version of Node. */
export function testUses(project: string, node: string) {
  const runNode = (args: string) => run(`"${node}" ${args}`, project);

  test('require', () => expect(runNode('required.cjs')).toBe(SORTED));
  test('import', () => expect(runNode('imported.mjs')).toBe(SORTED));
  test('tables without apache-arrow', () => {
    expect([runNode('records.cjs'), runNode('records.mjs')]).toEqual([SORTED, SORTED]);
  });
  test('worker threads', () => expect(runNode('worker.cjs')).toBe(`${SORTED}\n${SORTED}`));
  test('the self-test', () => {
    const report = runNode('node_modules/cakesort/dist/src/cli/main.js selftest --quick --device cpu');
    expect(report).toMatch(/\n[1-9]\d* passed, 0 failed$/);
  });
  test('an error from the addon', () => expect(runNode('refused.cjs')).toBe('INVALID_ARGUMENT'));

  test("a user's jest test", () => {
    const report = runNode(`${tool('jest/bin/jest.js')} --json --runInBand --transform={} --testRegex=under-jest.cjs`);
    expect(JSON.parse(report)).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
  });
}

/** What the oldest compiler says of those tests of the types. */
function checkTypes(project: string, include: string[], options = {}): string {
  const [compiler, types] = [join(project, 'compiler'), join(project, 'types')];
  mkdirSync(compiler, { recursive: true });
  run(`${NPM_INSTALL} --prefix . typescript@${OLDEST_TYPESCRIPT}`, compiler);
  cpSync(join(CHECKOUT, 'test/package/types'), types, { recursive: true });
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'node16',
    lib: ['es2023', 'dom'],
    types: [],
    ...options,
  };
  // Typed arrays have no type argument there.
  const exclude = ['buffers.types.ts'];
  writeFileSync(join(types, 'tsconfig.json'), JSON.stringify({ compilerOptions, include, exclude }));
  return run('node ../compiler/node_modules/typescript/bin/tsc', types);
}

export function testTools(project: string) {
  test('a strict TypeScript project, as CommonJS and as ES modules', () => {
    const files = ['typed.cts', 'typed.mts'];
    for (const file of files) copyFileSync(join(project, 'typed.ts'), join(project, file));
    const compilerOptions = {
      strict: true,
      exactOptionalPropertyTypes: true,
      skipLibCheck: false,
      target: 'es2022',
      lib: ['es2022'],
      module: 'node16',
      types: ['node'],
      typeRoots: [join(CHECKOUT, 'node_modules/@types')],
    };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
    run(`node ${tool('typescript/bin/tsc')}`, project);
    expect([run('node typed.cjs', project), run('node typed.mjs', project)]).toEqual([SORTED, SORTED]);
  });

  test(`the tests of the types, with TypeScript ${OLDEST_TYPESCRIPT}`, () => {
    expect(checkTypes(project, ['*.types.ts'])).toBe('');
  });

  test('Arrow data where cakesort cannot find apache-arrow', () => {
    const { stderr } = attempt(`node arrow.cjs ${tool('apache-arrow')}`, project);
    expect(stderr).toContain('sortRows: Arrow data needs apache-arrow');
  });

  test('npx cakesort selftest', () => {
    expect(run('npx --no cakesort selftest --quick --device cpu', project)).toMatch(/\n[1-9]\d* passed, 0 failed$/);
  });
}

/** It installs the oldest apache-arrow that the package allows, in a copy of the project. */
export function testWithArrow(original: string, project: string) {
  beforeAll(() => {
    cpSync(original, project, { recursive: true, verbatimSymlinks: true });
    run(`${NPM_INSTALL} --ignore-scripts apache-arrow@${peerDependencies['apache-arrow'].replace('>=', '')}`, project);
  });

  test.each(['arrow.cjs', 'arrow.mjs'])('%s', (file) => expect(run(`node ${file}`, project)).toBe(SORTED));

  test(`the tests of the types, with TypeScript ${OLDEST_TYPESCRIPT}`, () => {
    // Arrow's own declarations need a newer compiler to pass a check.
    expect(checkTypes(project, ['table.types.ts', 'arrow/*.types.ts'], { skipLibCheck: true })).toBe('');
  });
}
