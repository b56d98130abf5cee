import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compress } from 'cakesort/text';
import { ROOT, temporaryFolder } from '../opencl/support';
import { describeWithTool } from '../support/tools';
import { craftStream, ODD_BLOCKS } from './craft';
import { KINDS } from './support';

const clang = { command: 'clang++-16', debianPackage: 'clang-16 libclang-rt-16-dev' };

/** CAKESORT_FUZZ_SECONDS asks for a longer run, with a new seed. */
const seconds = Number(process.env.CAKESORT_FUZZ_SECONDS ?? 0);
const extent = seconds > 0 ? [`-max_total_time=${seconds}`] : ['-seed=8', '-runs=4000'];

function build(folder: string) {
  const program = join(folder, 'fuzz-decoder');
  execFileSync(clang.command, [
    ...['-std=c++20', '-O1', '-gline-tables-only', `-I${join(ROOT, 'native')}`, '-DCAKESORT_ISA=portable'],
    ...['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all', '-fno-sanitize-coverage=trace-cmp'],
    // The first gives each block of scratch memory its guards. The second checks indices into spans and arrays.
    ...['-D__SANITIZE_ADDRESS__', '-D_GLIBCXX_ASSERTIONS'],
    ...[join(__dirname, 'fixtures/fuzz-decoder.cpp'), '-o', program],
  ]);
  return program;
}

/** Older sanitizers cannot cope with all the addresses that newer kernels choose. Containers may forbid this remedy. */
function fixedAddresses() {
  const wrapper = ['setarch', '--addr-no-randomize'];
  return spawnSync(wrapper[0], [wrapper[1], 'true']).status === 0 ? wrapper : [];
}

function writeCorpus(folder: string) {
  const short = Object.values(KINDS).map((make) => compress(make(200), { level: 1 }));
  const long = [KINDS['a period of 2'](20_000), KINDS['a period of 1000'](9000), KINDS.zeros(1_000_000)];
  const odd = Object.values(ODD_BLOCKS).filter(({ bits }) => bits.length < 8000);
  const seeds = [...short, Buffer.concat(short), ...long.map((bytes) => compress(bytes)), craftStream(odd)];
  mkdirSync(folder);
  for (const [index, seed] of seeds.entries()) writeFileSync(join(folder, `seed-${index}`), seed);
  return folder;
}

describeWithTool(clang, 'libFuzzer', () => {
  test(
    'gets past the checksums, and finds no fault in the decoder',
    () => {
      const folder = temporaryFolder();
      const flags = [...extent, '-timeout=60', `-artifact_prefix=${join(ROOT, 'build')}/`];
      const [command, ...args] = [...fixedAddresses(), build(folder), ...flags, writeCorpus(join(folder, 'corpus'))];
      const { status, stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: Infinity });
      if (status !== 0) throw new Error(stderr.slice(-8000));
      if (seconds > 0) process.stderr.write(stderr.slice(-300) + stdout);
      expect(parseInt(stdout)).toBeGreaterThan(20);
    },
    1000 * (300 + seconds),
  );
});
