import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, temporaryFolder } from '../opencl/support';
import { describeWithTool } from '../support/tools';
import { DIALECTS, fileOf, KINDS } from './samples';

const clang = { command: 'clang++-16', debianPackage: 'clang-16 libclang-rt-16-dev' };

/** CAKESORT_FUZZ_SECONDS asks for a longer run, with a new seed. */
const seconds = Number(process.env.CAKESORT_FUZZ_SECONDS ?? 0);
const extent = seconds > 0 ? [`-max_total_time=${seconds}`] : ['-seed=9', '-runs=10000'];

const NUMBERS = '0.1 -1.5D+02 0.25-101 4.9e-324 1.7976931348623157e308 9007199254740993 1e22 -inf snan(0x7f) nan(ind)';

/** What the fixture takes in place of a header. */
function letterFor(kind: string) {
  const [format, field, symmetry] = kind.split(' ');
  const fields = ['real', 'integer', 'complex', 'pattern'];
  const symmetries = ['general', 'symmetric', 'skew-symmetric', 'hermitian'];
  return String.fromCharCode((format === 'array' ? 80 : 64) + 4 * fields.indexOf(field) + symmetries.indexOf(symmetry));
}

function build(folder: string) {
  const program = join(folder, 'fuzz-reader');
  execFileSync(clang.command, [
    // A short run does not earn back the time that optimising takes.
    ...['-std=c++20', seconds > 0 ? '-O1' : '-O0', '-gline-tables-only', `-I${join(ROOT, 'native')}`],
    ...['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all', '-fno-sanitize-coverage=trace-cmp'],
    // The first gives each block of scratch memory its guards. The second checks indices into spans and arrays.
    ...['-D__SANITIZE_ADDRESS__', '-D_GLIBCXX_ASSERTIONS'],
    ...[join(__dirname, 'fixtures/fuzz-reader.cpp'), '-o', program],
  ]);
  return program;
}

/** Older sanitizers cannot cope with all the addresses that newer kernels choose. Containers may forbid this remedy. */
function fixedAddresses() {
  const wrapper = ['setarch', '--addr-no-randomize'];
  return spawnSync(wrapper[0], [wrapper[1], 'true']).status === 0 ? wrapper : [];
}

function writeCorpus(folder: string) {
  const files = KINDS.map(([kind, body]) => fileOf(kind, ...body));
  const seeds = [
    ...files,
    ...Object.values(DIALECTS).map((save, index) => save(files[index % files.length])),
    ...KINDS.map(([kind, body]) => letterFor(kind) + body.slice(1).join('\n')),
    ...NUMBERS.split(' ').map((word) => `${letterFor('array real general')}${word}\n${word}`),
    // Long enough to be counted in vectors.
    letterFor('array real symmetric') + Array.from({ length: 78 }, (_, at) => ((at % 3) / 7).toFixed(6)).join('\n'),
  ];
  mkdirSync(folder);
  for (const [index, seed] of seeds.entries()) writeFileSync(join(folder, `seed-${index}`), seed);
  return folder;
}

describeWithTool(clang, 'libFuzzer', () => {
  test(
    'gets past the header, and finds no fault in the reader',
    () => {
      const folder = temporaryFolder();
      const flags = [...extent, '-mutate_depth=2', '-timeout=60', `-artifact_prefix=${join(ROOT, 'build')}/`];
      const [command, ...args] = [...fixedAddresses(), build(folder), ...flags, writeCorpus(join(folder, 'corpus'))];
      const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
      if (status !== 0) throw new Error(stderr.slice(-8000));
      if (seconds > 0) process.stderr.write(stderr.slice(-300) + stdout);
      expect(parseInt(stdout)).toBeGreaterThan(200);
    },
    1000 * (300 + seconds),
  );
});
