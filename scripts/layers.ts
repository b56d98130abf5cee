// Checks that imports and includes point one way. The argument is the tree to check; the default is this one.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';

const ENTRY_POINTS = ['src/index', 'src/internal', 'src/generated'];

/** What each layer may use beside itself. A path belongs to the layer that is its longest prefix. */
const LAYERS: Readonly<Record<string, readonly string[]>> = {
  'src/runtime': [],
  'src/ops': ['src/runtime'],
  'src/table': ['src/runtime', 'src/ops'],
  'src/index': ['src/runtime', 'src/generated'],
  'src/internal': ['src/runtime', 'src/ops'],
  'src/codegen': ['src/runtime', 'src/generated'],
  'src/selftest': ['src/runtime', 'src/ops', 'src/table', ...ENTRY_POINTS],
  bench: ['src/runtime', 'src/selftest', 'src/table', ...ENTRY_POINTS],
  'src/cli': ['src/runtime', 'src/selftest', 'bench', ...ENTRY_POINTS],

  // The build generates enums/, operands/ and the launches in kernels/.
  'native/core': ['native/enums'],
  'native/cpu': ['native/core', 'native/enums', 'native/kernels'],
  'native/gpu': ['native/core', 'native/enums', 'native/kernels'],
  'native/formats': ['native/core', 'native/enums', 'native/cpu'],
  'native/ops': ['core', 'enums', 'kernels', 'operands', 'cpu', 'gpu', 'formats'].map((name) => `native/${name}`),
  'native/addon': ['core', 'enums', 'cpu', 'gpu', 'ops', 'bench'].map((name) => `native/${name}`),
};

/** Node's headers, which only the addon may know. */
const NODE_HEADER = /^#include <(napi|node_api|js_native_api)\b/m;
const IMPORT = /(^import type |^export type )?[^;'"]*?\b(?:from |require\(|import\()'(\.[^']*)'/gm;
const INCLUDE = /^#include "([^"]+\/[^"]+)"/gm;

const root = process.argv[2] ?? join(__dirname, '..');
const faults: string[] = [];

const isWithin = (path: string, folder: string): boolean => path === folder || path.startsWith(`${folder}/`);

function filesIn(folder: string, pattern: RegExp): string[] {
  const files = existsSync(join(root, folder)) ? readdirSync(join(root, folder), { recursive: true }) : [];
  return files
    .map((file) => `${folder}/${String(file).replaceAll(sep, '/')}`)
    .filter((file) => pattern.test(file) && !/^(src\/generated|bench\/tools)\/|\/node_modules\//.test(file));
}

function checkDirection(file: string, used: string): void {
  const layer = Object.keys(LAYERS).find((each) => isWithin(file.replace(/\.\w+$/, ''), each));
  if (layer === undefined) faults.push(`${file} belongs to no layer.`);
  else if (![layer, ...(LAYERS[layer] ?? [])].some((each) => isWithin(used, each))) {
    faults.push(`${file} uses ${used}, but ${layer} may use only ${LAYERS[layer]?.join(', ') ?? ''}.`);
  }
}

/** By module, those whose values it imports. Types may refer to each other within a layer. */
const valueImports = new Map<string, string[]>();

for (const file of ['src', 'bench'].flatMap((folder) => filesIn(folder, /\.ts$/))) {
  const module = file.slice(0, -'.ts'.length);
  valueImports.set(module, []);
  const statements = readFileSync(join(root, file), 'utf8').split(/^(?=import |export )/m);
  for (const [, isType, path = ''] of statements.flatMap((statement) => [...statement.matchAll(IMPORT)])) {
    const used = posix.join(posix.dirname(file), path).replace(/\.js$/, '');
    checkDirection(file, used === 'src' ? 'src/index' : used);
    if (isType === undefined) valueImports.get(module)?.push(used);
  }
}

for (const file of filesIn('native', /^native\/(?!bench|prebuild).*\.(h|cpp)$/)) {
  const text = readFileSync(join(root, file), 'utf8');
  for (const [, path = ''] of text.matchAll(INCLUDE)) checkDirection(file, posix.join('native', path));
  if (NODE_HEADER.test(text) && !isWithin(file, 'native/addon')) faults.push(`${file} includes a header of Node.`);
}

const finished = new Set<string>();

function checkCircles(module: string, path: readonly string[]): void {
  if (path.includes(module)) {
    faults.push(`A circle of imports: ${[...path.slice(path.indexOf(module)), module].join(' -> ')}.`);
  } else if (!finished.has(module)) {
    for (const used of valueImports.get(module) ?? []) checkCircles(used, [...path, module]);
    finished.add(module);
  }
}

for (const module of valueImports.keys()) checkCircles(module, []);
for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
