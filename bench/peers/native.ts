// The peers in C++ and CUDA. Their sources in native/ are built into shared libraries, which are kept for later runs.

import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { cacheFolder } from '../../src/runtime/device/gpu';
import { PACKAGE_ROOT } from '../../src/runtime/native';
import type { ElementType } from '../../src/runtime/types';
import { openLibrary } from '../boxes';
import { Absence, type Peer, type PeerContext } from './peer';

interface Recipe {
  source: string;
  /** The header that shows whether the library is installed, or its name if it has none, and its Debian packages. */
  needs?: ({ header: string } | { library: string }) & { packages: string };
  libraries?: readonly string[];
  /** Whether its library picks the instruction set at run time, so that it must not be built for this processor. */
  dispatches?: boolean;
}

interface Compiler {
  command: string;
  version: string;
  flags: readonly string[];
}

const SOURCES = join(PACKAGE_ROOT, 'bench/peers/native');
const INTERFACE_FOLDER = join(PACKAGE_ROOT, 'native/bench');
const HEADERS = [join(SOURCES, 'support.h'), join(INTERFACE_FOLDER, 'cakesort_box.h')];

function compilerOf({ source, dispatches }: Recipe): Compiler {
  const isCuda = source.endsWith('.cu');
  const command = isCuda ? 'nvcc' : process.env.CXX || 'c++';
  const { error, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
  if (error)
    throw new Absence(`there is no ${command}`, `sudo apt-get install ${isCuda ? 'nvidia-cuda-toolkit' : 'g++'}`);
  const forThisProcessor = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
  return {
    command,
    version: stdout.split('\n').find((line) => /\d\.\d/.test(line)) ?? command,
    flags: isCuda
      ? ['-arch=native', '-Xcompiler=-fPIC,-fvisibility=hidden']
      : [...(dispatches ? [] : [forThisProcessor]), '-fPIC', '-fvisibility=hidden', '-fopenmp'],
  };
}

function hasHeader(header: string, { command }: Compiler): boolean {
  const input = `#if !__has_include(<${header}>)\n#error\n#endif\n`;
  return spawnSync(command, ['-E', '-x', 'c++', '-'], { input }).status === 0;
}

/** A compiler prints the bare name of a file that it cannot find. */
const hasLibrary = (file: string, { command }: Compiler): boolean =>
  spawnSync(command, [`-print-file-name=${file}`], { encoding: 'utf8' }).stdout.includes(`/${file}`);

function checkInstalled({ needs }: Recipe, compiler: Compiler): void {
  if (!needs) return;
  const [file, has] = 'header' in needs ? [needs.header, hasHeader] : [`lib${needs.library}.so`, hasLibrary];
  if (has(file, compiler)) return;
  throw new Absence(`${file} is not installed`, `sudo apt-get install ${needs.packages}`);
}

let temporaryFolder: string | undefined;

/** Without a cache that can be written, the libraries last as long as the process. */
function libraryFolder(): string {
  try {
    const folder = cacheFolder() && join(cacheFolder(), 'peers');
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    if (temporaryFolder !== undefined) return temporaryFolder;
    const folder = (temporaryFolder = mkdtempSync(join(tmpdir(), 'cakesort-peers-')));
    process.once('exit', () => {
      rmSync(folder, { recursive: true, force: true });
    });
    return folder;
  }
}

function cTypeOf(type: ElementType): string {
  if (type.startsWith('f')) return type === 'f32' ? 'float' : 'double';
  return `${type.startsWith('u') ? 'u' : ''}int${type.slice(1)}_t`;
}

/** Builds one library for each type of key, because each takes seconds and a run seldom needs more than one. */
export async function buildLibraries(
  recipe: Recipe,
  { types, signal, onBuild }: Omit<PeerContext, 'platforms'>,
): Promise<{ compiler: string; paths: string[] }> {
  const { source, libraries = [] } = recipe;
  const compiler = compilerOf(recipe);
  checkInstalled(recipe, compiler);
  const texts = [join(SOURCES, source), ...HEADERS].map((file) => readFileSync(file, 'utf8'));
  const paths = [];
  for (const type of types) {
    const flags = ['-std=c++20', '-O3', '-DNDEBUG', `-DKEY=${cTypeOf(type)}`, `-DKEY_NAME=${type}`, ...compiler.flags];
    const key = JSON.stringify([texts, flags, libraries, compiler.version, cpus()[0]?.model]);
    const digest = createHash('sha256').update(key).digest('hex').slice(0, 16);
    const path = join(libraryFolder(), `${source.replace(/\..*/, '')}-${type}-${digest}.so`);
    paths.push(path);
    if (existsSync(path)) continue;

    onBuild(`${source} for ${type}`);
    // Other processes must never see half a file.
    const draft = `${path}.${process.pid}`;
    const files = [`-I${INTERFACE_FOLDER}`, join(SOURCES, source), '-o', draft];
    const args = [...flags, '-shared', ...files, ...libraries.map((name) => `-l${name}`)];
    try {
      await promisify(execFile)(compiler.command, args, { signal, maxBuffer: Infinity });
      renameSync(draft, path);
    } catch (error) {
      const { stderr = '', message } = error as Error & { stderr?: string };
      const cause = /^.*(error|cannot find).*$/m.exec(stderr)?.[0] ?? message;
      throw new Error(`${source} did not build: ${cause}`, { cause: error });
    } finally {
      rmSync(draft, { force: true });
    }
  }
  return { compiler: compiler.version, paths };
}

function nativePeer(name: string, backend: string, operations: Peer['operations'], recipe: Recipe): Peer {
  return {
    name,
    backends: [backend],
    operations,
    async load(context) {
      const { compiler, paths } = await buildLibraries(recipe, context);
      // Without a device to run on, the library is built and left alone.
      if (context.platforms.length === 0) return { version: `built by ${compiler}`, boxes: [] };
      const libraries = paths.map((path) => openLibrary(path, context.platforms));
      return {
        version: `${libraries[0]?.records[0]?.version ?? ''}, built by ${compiler}`,
        boxes: libraries.flatMap(({ boxes }) => boxes),
      };
    },
  };
}

const SORTS = ['segmentedSort', 'sort', 'argsort', 'segmentedArgsort'] as const;

export const NATIVE_PEERS: readonly Peer[] = [
  nativePeer('std', 'cpu', [...SORTS, 'topK', 'searchSorted', 'merge'], { source: 'std.cpp' }),
  nativePeer('tbb', 'cpu', [...SORTS, 'scan', 'segmentedScan', 'reduce', 'segmentedReduce', 'compact'], {
    source: 'tbb.cpp',
    needs: { header: 'oneapi/tbb/version.h', packages: 'libtbb-dev' },
    libraries: ['tbb'],
  }),
  nativePeer('vqsort', 'cpu', SORTS, {
    source: 'vqsort.cpp',
    needs: { header: 'hwy/contrib/sort/vqsort.h', packages: 'libhwy-dev' },
    libraries: ['hwy_contrib', 'hwy'],
    dispatches: true,
  }),
  nativePeer('abseil', 'cpu', ['hashBuild', 'hashRetrieve'], {
    source: 'abseil.cpp',
    needs: { header: 'absl/container/flat_hash_map.h', packages: 'libabsl-dev' },
    libraries: ['absl_raw_hash_set', 'absl_hash'],
  }),
  nativePeer('divsufsort', 'cpu', ['suffixArray'], {
    source: 'divsufsort.cpp',
    needs: { header: 'divsufsort.h', packages: 'libdivsufsort-dev' },
    libraries: ['divsufsort'],
  }),
  nativePeer('eigen', 'cpu', ['spmv', 'spmm', 'spgemm', 'transpose', 'fromCoo'], {
    source: 'eigen.cpp',
    needs: { header: 'eigen3/Eigen/SparseCore', packages: 'libeigen3-dev' },
  }),
  nativePeer('eigen-solvers', 'cpu', ['triangularSolve', 'conjugateGradient'], {
    source: 'eigen_solvers.cpp',
    needs: { header: 'eigen3/Eigen/IterativeLinearSolvers', packages: 'libeigen3-dev' },
  }),
  nativePeer('lapack', 'cpu', ['tridiagonal'], {
    source: 'lapack.cpp',
    needs: { library: 'lapack', packages: 'liblapack-dev' },
    libraries: ['lapack'],
  }),
  nativePeer('memcpy', 'cpu', ['copy'], { source: 'memcpy.cpp' }),
  nativePeer('boost', 'opencl', ['sort', 'scan', 'compact'], {
    source: 'boost_compute.cpp',
    needs: { header: 'boost/compute.hpp', packages: 'libboost-dev ocl-icd-opencl-dev' },
    libraries: ['OpenCL'],
  }),
  nativePeer('cub', 'cuda', ['segmentedSort', 'sort', 'scan'], { source: 'cub.cu' }),
];
