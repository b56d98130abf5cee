// Run by `npm run test:package`. CAKESORT_TARBALL names a release's tarball to test in place of a fresh one.

import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { version } from '../../package.json';
import { HOST, prebuildPath } from '../../scripts/package/prebuilds';
import { hasStamp, releaseStamp, stampOfSources } from '../../scripts/package/stamp';
import { describeWithTool, installNode, micromamba } from '../support/tools';
import {
  attempt,
  CHECKOUT,
  createProject,
  NPM_INSTALL,
  run,
  scratchFolder,
  SORTED,
  testTools,
  testUses,
  testWithArrow,
} from './project';

const MOST_BYTES = 15e6;
const NODE_MAJORS = ['20', '22', '24'];

const scratch = scratchFolder();
const tarball = resolve(process.env.CAKESORT_TARBALL || join(scratch, `cakesort-${version}.tgz`));
const project = join(scratch, 'project');
const installed = join(project, 'node_modules/cakesort');

beforeAll(() => {
  if (!process.env.CAKESORT_TARBALL) run(`npm pack --pack-destination "${scratch}"`, CHECKOUT);
  createProject(project);
  run(`${NPM_INSTALL} --ignore-scripts "${tarball}"`, project);
});

describe('the tarball', () => {
  test('is at most 15 MB', () => expect(statSync(tarball).size).toBeLessThanOrEqual(MOST_BYTES));

  test('holds a binary of the present sources, and no build folder', () => {
    const stamp = stampOfSources(CHECKOUT);
    expect(hasStamp(prebuildPath(HOST, installed), process.env.CAKESORT_TARBALL ? releaseStamp(stamp) : stamp)).toBe(
      true,
    );
    expect(readdirSync(installed)).not.toContain('build');
  });

  test('has no install script, nor has any dependency', () => {
    const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
    expect(Object.keys(packages)).toContain('node_modules/cakesort');
    expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript)).toEqual([]);
  });

  test('passes publint', () =>
    expect(run(`npx --no -- publint --strict --level warning "${tarball}"`, CHECKOUT)).toMatch(/All good/));

  test('passes are-the-types-wrong', () => {
    expect(run(`npx --no -- attw "${tarball}"`, CHECKOUT)).toMatch(/No problems found/);
  });

  test('loads no library when required, and no GPU driver to sort', () => {
    const { requiring, sorting } = JSON.parse(run('node libraries.cjs', project));
    expect(requiring).toEqual([]);
    expect(sorting).toContainEqual(expect.stringContaining(prebuildPath(HOST, installed)));
    expect(sorting.filter((path) => /cuda|opencl/i.test(basename(path)))).toEqual([]);
  });

  // What keeps start-up short. scripts/start-up.ts measures it.
  test('reads two files when required', () => {
    const { modules } = JSON.parse(run('node libraries.cjs', project));
    expect(modules.map((path) => basename(path)).sort()).toEqual(['bundle.js', 'index.js']);
  });

  test('has nothing of the tables in those', () => {
    const bundle = readFileSync(join(installed, 'dist/src/runtime/bundle.js'), 'utf8');
    expect(bundle).toContain('/ops/sort/');
    expect(bundle).not.toMatch(/\/table\/|apache-arrow/);
  });

  testTools(project);
});

describe('with apache-arrow', () => testWithArrow(project, join(scratch, 'with-arrow')));

describe(`on Node ${process.versions.node}`, () => testUses(project, process.execPath));

// Elsewhere, the release workflow runs this file once for each version.
const otherMajors =
  HOST === 'linux-x64' ? NODE_MAJORS.filter((major) => !process.version.startsWith(`v${major}.`)) : [];
for (const major of otherMajors) {
  describeWithTool(micromamba, `on Node ${major}`, () => {
    const folder = join(scratch, `node-${major}`);
    const node = join(folder, 'bin/node');
    beforeAll(() => {
      installNode(major, 'linux-64', folder);
      expect(run(`"${node}" --version`, folder)).toMatch(`v${major}.`);
    });
    testUses(project, node);
  });
}

describe('where no binary fits', () => {
  const bare = join(scratch, 'bare');
  const root = join(bare, 'node_modules/cakesort');
  beforeAll(() => cpSync(project, bare, { recursive: true, verbatimSymlinks: true }));

  test('the error names the file that did not load, and the command that builds one', () => {
    writeFileSync(prebuildPath(HOST, root), 'damaged');
    const { stderr } = attempt('node required.cjs', bare);
    expect(stderr).toContain(`cakeSort: the native addon ${prebuildPath(HOST, root)} did not load: `);
    expect(stderr).toContain('`npx cakesort build`');
  });

  test('the error says what was looked for, and where', () => {
    rmSync(join(root, 'prebuilds'), { recursive: true });
    const { stderr } = attempt('node required.cjs', bare);
    expect(stderr).toContain(`cakeSort: there is no native addon for ${HOST}`);
    expect(stderr).toContain(`${join(root, 'build/Release')} or ${join(root, 'prebuilds', HOST)}.`);
    expect(stderr).toContain('`npx cakesort build`');
    expect(stderr).toContain("code: 'DEVICE_UNAVAILABLE'");
  });

  // cmake-js drives Visual Studio on Windows, which cannot compile the addon.
  (process.platform === 'win32' ? test.skip : test)('that command builds one', () => {
    rmSync(join(root, 'prebuilds'), { recursive: true, force: true });
    run('npx --no cakesort build', bare, { CAKESORT_CUDA: '0', CCACHE_BASEDIR: root });
    expect(run('node required.cjs', bare)).toBe(SORTED);
  });
});
