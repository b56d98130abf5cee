// Runs clang-tidy on each file of native/ that the last build compiled.
//
// Most of its time goes to parsing the standard headers. So files with the same flags are joined into one unit, unless
// they have a private name in common. A unit that fails is parted, down to single files, and those decide.
// Arguments pick the files whose paths contain them.

import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

interface Compilation {
  readonly directory: string;
  readonly command: string;
  readonly file: string;
}

interface Batch {
  readonly flags: string;
  readonly members: Compilation[];
  readonly names: Set<string>;
}

const ROOT = join(__dirname, '..');
const FOLDER = join(ROOT, 'build/tidy');
// Version 22 leaves the system's headers alone, which makes it about four times as fast as version 16.
const CLANG_TIDY = process.env.CLANG_TIDY ?? 'clang-tidy-22';
const MOST_IN_BATCH = 24;
const PRIVATE_PART = /^namespace \{$[^]*?^\} {2}\/\/ namespace$/gm;
const DECLARED = /^(?:(?:struct|class|enum class|using) (\w+)|[\w[][^=(\n]*[ &*](\w+)(?:\(|\[\w*\] =| =|\{|;))/gm;

/** Instruction sets differ only in native/cpu/simd. Two families reach all of that, and the rest are checked once. */
function compilations(): Compilation[] {
  const all = JSON.parse(readFileSync(join(ROOT, 'build/compile_commands.json'), 'utf8')) as Compilation[];
  const own = all.filter(({ file }) => file.startsWith(join(ROOT, 'native/')));
  const isLast = (entry: Compilation): boolean => entry === own.findLast(({ file }) => file === entry.file);
  return own.filter((entry) => isLast(entry) || /cpu\/(select\/|segments\/lay_out)/.test(entry.file));
}

function clashingNames(file: string): string[] {
  const source = readFileSync(file, 'utf8');
  // A table that one file declares and another defines would count as declared twice.
  const text = [...(source.match(PRIVATE_PART) ?? []), ...(source.match(/^extern const .*/gm) ?? [])].join('\n');
  return [...text.matchAll(DECLARED)].map(([, type, other]) => type ?? other ?? '');
}

function batchesOf(entries: readonly Compilation[]): Batch[] {
  const batches: Batch[] = [];
  for (const entry of entries) {
    const flags = entry.command.replace(/ -o \S+ -c .*/, '');
    const names = clashingNames(entry.file);
    const fits = (batch: Batch): boolean =>
      batch.flags === flags && batch.members.length < MOST_IN_BATCH && !names.some((name) => batch.names.has(name));
    const batch = batches.find(fits) ?? { flags, members: [], names: new Set<string>() };
    if (batch.members.length === 0) batches.push(batch);
    batch.members.push(entry);
    for (const name of names) batch.names.add(name);
  }
  return batches;
}

let units = 0;

/** What clang-tidy finds in the files as one unit; undefined if nothing. */
async function findings(flags: string, members: readonly Compilation[]): Promise<string | undefined> {
  const folder = join(FOLDER, String(units++));
  const [first] = members;
  const file = first && members.length === 1 ? first.file : join(folder, 'joined.cpp');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'joined.cpp'), members.map((member) => readFileSync(member.file, 'utf8')).join(''));
  const entry = { directory: join(ROOT, 'build'), command: `${flags} -c "${file}"`, file };
  writeFileSync(join(folder, 'compile_commands.json'), JSON.stringify([entry]));
  try {
    await promisify(execFile)(CLANG_TIDY, ['-p', folder, '--quiet', '--warnings-as-errors=*', file]);
    return undefined;
  } catch (error) {
    const { stdout = '', message } = error as Error & { stdout?: string };
    return stdout || message;
  }
}

/** Halves a batch that fails, down to single files. */
async function check(flags: string, members: readonly Compilation[]): Promise<void> {
  const found = await findings(flags, members);
  if (found === undefined) return;
  if (members.length === 1) {
    console.error(found);
    process.exitCode = 1;
    return;
  }
  console.log(`Parting ${members.length} files, for: ${/error: .*/.exec(found)?.[0] ?? found}`);
  await check(flags, members.slice(0, members.length >> 1));
  await check(flags, members.slice(members.length >> 1));
}

const wanted = process.argv.slice(2);
const queue = batchesOf(
  compilations().filter(({ file }) => wanted.length === 0 || wanted.some((part) => file.includes(part))),
);
console.log(`clang-tidy: ${queue.flatMap(({ members }) => members).length} files in ${queue.length} units`);
for (let worker = 0; worker < availableParallelism(); worker++) {
  void (async (): Promise<void> => {
    for (let batch = queue.shift(); batch; batch = queue.shift()) await check(batch.flags, batch.members);
  })();
}
