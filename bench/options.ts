// The command line of `cakesort bench`. Each flag is described once, for parsing, checking and --help.

import { parseArgs } from 'node:util';
import { z } from 'zod';
import { ELEMENT_TYPES } from '../src/runtime/arrays';
import { MAX_THREADS, SIMD_LEVELS } from '../src/runtime/device/cpu';
import { NAME_PATTERN, NAMES } from '../src/runtime/device/open';
import { DISTRIBUTIONS, isShape, SHAPE_CHOICES } from './inputs';
import { MATRICES } from './matrices';
import { PEERS } from './peers';
import { ORDERS } from './runner';
import type { Axes } from './suite';
import { SUITES, TARGET_GROUPS } from './suites';
import { JOB_NAMES } from './tables/jobs';

/** A command line that makes no sense. The message is one line. */
export class OptionError extends Error {}

const MAX_SIZE = 2 ** 30;
const MAX_CHUNKS = 2 ** 29;

function integer(least: number, most: number) {
  const error = `an integer from ${least} to ${most}, in digits or as 2^N`;
  return z
    .string()
    .regex(/^(2\^)?\d+$/, { error })
    .transform((text) => (text.startsWith('2^') ? 2 ** Number(text.slice(2)) : Number(text)))
    .pipe(z.number({ error }).min(least, { error }).max(most, { error }));
}

const oneOf = <const Choice extends string>(choices: readonly Choice[]) =>
  z.enum(choices, { error: `one of ${choices.join(', ')}` });

interface Flag<Value> {
  schema: z.ZodType<Value>;
  /** Its name in --help; a switch has none. A LIST has commas between its items. It and FILE may also be repeated. */
  argument?: string;
  help: string;
  short?: string;
}

const toggle = (help: string, short?: string): Flag<boolean> => ({ schema: z.boolean().default(false), help, short });

const one = <Value>(argument: string, schema: z.ZodType<Value>, help: string, short?: string): Flag<Value> => ({
  schema,
  argument,
  help,
  short,
});

const list = <Item>(item: z.ZodType<Item>, help: string): Flag<Item[] | undefined> =>
  one(
    'LIST',
    z
      .array(item)
      .transform((items) => [...new Set(items)])
      .optional(),
    help,
  );

const GROUPS = TARGET_GROUPS.map(({ name }) => name);
const PEER_NAMES = PEERS.map(({ name }) => name);
const SECONDS = 'a number of seconds above 0';

const WHERE = {
  opencl: toggle('Also on the best OpenCL device', 'o'),
  cuda: toggle('Also on the best CUDA device', 'c'),
  device: list(z.string().regex(NAME_PATTERN, { error: NAMES }), 'In place of the CPU: names from `cakesort devices`'),
  threads: list(integer(1, MAX_THREADS), 'Of the CPU, for us and the peers alike (default: all that may be used)'),
  simd: list(oneOf(SIMD_LEVELS), `${SIMD_LEVELS.join(', ')} (default: the widest)`),
  peers: list(oneOf([...PEER_NAMES, 'none']), `${PEER_NAMES.join(', ')} or none (default: all)`),
  box: one('FILE', z.array(z.string()).default([]), 'Adds your own boxes: a JavaScript module or a shared library'),
};

const INPUTS = {
  sizes: list(integer(1, MAX_SIZE), 'Numbers of elements, such as 1000,2^20'),
  shapes: list(z.string().refine(isShape, { error: `one of ${SHAPE_CHOICES}` }), SHAPE_CHOICES),
  chunks: list(integer(1, MAX_CHUNKS), 'Numbers of equal segments, as further shapes'),
  matrices: list(oneOf(MATRICES), `For the sparse suites: ${MATRICES.join(', ')} (default: both)`),
  jobs: list(oneOf(JOB_NAMES), `For the suites on tables: ${JOB_NAMES.join(', ')} (default: all)`),
  types: list(oneOf(ELEMENT_TYPES), ELEMENT_TYPES.join(', ')),
  pairs: toggle('The sorts move u32 values too, beside the same sort of keys only'),
  distributions: list(oneOf(DISTRIBUTIONS), `${DISTRIBUTIONS.join(', ')} (default: uniform)`),
  'group-sizes': list(integer(1, 1024), 'For --counting: sizes of a work-group'),
  ranges: list(integer(1, 2 ** 24), 'For --counting: numbers of possible keys (default: 2^16)'),
};

const METHOD = {
  iterations: one(
    'N',
    integer(1, 10 ** 6).optional(),
    'Timed batches (default: 6, but 3 for --tables and up to 1000 of small inputs)',
    'n',
  ),
  seed: one('N', integer(0, 2 ** 32 - 1).default(1), '(default: 1)'),
  order: one('NAME', oneOf(ORDERS).default('collated'), `${ORDERS.join(', ')} (default: collated)`),
  'cut-off': one(
    'SECONDS',
    z.coerce.number({ error: SECONDS }).positive({ error: SECONDS }).default(10),
    'Drops a box that takes longer for one batch (default: 10)',
  ),
};

const OUTPUT = {
  precision: one('N', integer(1, 15).default(3), 'Significant digits (default: 3)'),
  'show-performance': toggle('The time of every batch'),
  'show-check': toggle('The verdict on every batch'),
  'show-ratios': toggle('The matrix of every box against every other'),
  'no-table': toggle('Leaves out the table of each case'),
  verbose: toggle('Logs each build and each turn to stderr', 'v'),
  dir: one('FOLDER', z.string().optional(), 'Writes results.json, results.csv and report.html there', 'd'),
  chart: one('PATH', z.string().optional(), "Writes the report's first chart as SVG"),
};

const OTHER = {
  targets: list(
    oneOf([...GROUPS, 'cpu', 'devices', 'all']),
    `Measures and judges the project's targets: all (the default), cpu, devices, or ${GROUPS.join(', ')}`,
  ),
  from: one(
    'FILE',
    z.array(z.string()).default([]),
    'Reports on a results.json in place of measuring. Several are joined',
  ),
  'build-peers': toggle('Only builds the native peers, also those that this machine cannot run'),
  help: toggle('', 'h'),
};

const SUITE_FLAGS = Object.fromEntries(SUITES.map(({ name, summary, short }) => [name, toggle(summary, short)]));
const FIXED_FLAGS = { ...WHERE, ...INPUTS, ...METHOD, ...OUTPUT, ...OTHER };
const FLAGS = new Map<string, Flag<unknown>>(Object.entries({ ...SUITE_FLAGS, ...FIXED_FLAGS }));

type Values = { [Name in keyof typeof FIXED_FLAGS]: z.output<(typeof FIXED_FLAGS)[Name]['schema']> };

function describeFlags(title: string, flags: Record<string, Flag<unknown>>): string {
  const lines = Object.entries(flags).map(([name, { short, argument = '', help }]) => {
    const [first = '', ...rest] = help.match(/\S.{0,87}(?= |$)/g) ?? [];
    const flag = `  ${short ? `-${short},` : '   '} --${name} ${argument}`;
    return [(flag.padEnd(30) + first).trimEnd(), ...rest].join(`\n${' '.repeat(30)}`);
  });
  return [title, ...lines].join('\n');
}

export const USAGE = [
  `Usage: cakesort bench [options]

Times this package beside its peers, and checks every output. With no suite, it runs --segmented at 2^21 keys, which
takes about a minute. A LIST has commas between its items. Ctrl-C ends a run and keeps the results so far.`,
  describeFlags('Suites', SUITE_FLAGS),
  describeFlags('Devices and boxes', WHERE),
  describeFlags('Inputs', INPUTS),
  describeFlags('Method', METHOD),
  describeFlags('Output', OUTPUT),
  describeFlags('Other', OTHER),
].join('\n\n');

/** Node's own messages run to several lines, so the checks are made here. */
function readArguments(args: readonly string[]): Map<string, unknown> {
  const options = Object.fromEntries(
    [...FLAGS].map(([name, { argument, short }]) => [
      name,
      { type: argument ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const completed = args.map((arg, i) => (arg === '--targets' && /^-|^$/.test(args[i + 1] ?? '') ? `${arg}=all` : arg));
  const given = new Map<string, unknown>();
  for (const token of parseArgs({ args: completed, options, strict: false, tokens: true }).tokens) {
    if (token.kind === 'option-terminator') continue;
    const flag = token.kind === 'option' ? FLAGS.get(token.name) : undefined;
    if (token.kind === 'positional' || !flag) {
      const text = token.kind === 'option' ? token.rawName : token.value;
      throw new OptionError(`'${text}' is not an option. \`cakesort bench --help\` lists them.`);
    }
    const { name, rawName, value } = token;
    if (!flag.argument && value !== undefined) throw new OptionError(`${rawName} takes no value.`);
    if (flag.argument && (!value || /^-\D/.test(value))) throw new OptionError(`${rawName} needs a value.`);
    const items = flag.argument === 'LIST' ? value?.split(',') : flag.argument === 'FILE' ? [value] : undefined;
    given.set(name, items ? [...((given.get(name) ?? []) as string[]), ...items] : (value ?? true));
  }
  return given;
}

function check(given: ReadonlyMap<string, unknown>): Values {
  const values = Object.entries<Flag<unknown>>(FIXED_FLAGS).map(([name, { schema }]) => {
    const raw = given.get(name);
    const { data, error } = schema.safeParse(raw);
    const issue = error?.issues[0];
    if (!issue) return [name, data];
    const found: unknown = Array.isArray(raw) ? raw[Number(issue.path[0])] : raw;
    throw new OptionError(`--${name} must be ${issue.message}, but is ${JSON.stringify(found)}.`);
  });
  return Object.fromEntries(values) as Values;
}

function axesOf(values: Values): Partial<Axes> {
  const { sizes, types, distributions, ranges, pairs, shapes, chunks, matrices, jobs } = values;
  const allShapes = (shapes ?? chunks) && [...(shapes ?? []), ...(chunks ?? []).map((count) => `chunks:${count}`)];
  const axes = {
    sizes,
    types,
    distributions,
    ranges,
    pairs,
    matrices,
    jobs,
    shapes: allShapes,
    groupSizes: values['group-sizes'],
  };
  return Object.fromEntries(Object.entries(axes).filter(([, value]) => value));
}

export function parseBenchOptions(args: readonly string[]) {
  const given = readArguments(args);
  const values = check(given);
  const suites = SUITES.map(({ name }) => name).filter((name) => given.has(name));
  const stray = (names: readonly string[]): string | undefined => names.find((name) => given.has(name));
  const measuring = stray(Object.keys({ ...SUITE_FLAGS, ...WHERE, ...INPUTS, ...METHOD }));
  if (given.has('from') && measuring)
    throw new OptionError(`--from measures nothing, so --${measuring} has no effect.`);
  const input = stray([...Object.keys(INPUTS), 'peers']);
  if (values.targets && suites.length === 0 && input) {
    throw new OptionError(`--targets chooses its own inputs and peers, so --${input} needs a suite.`);
  }
  return {
    ...values,
    args,
    suites,
    axes: axesOf(values),
    cutOff: values['cut-off'],
    peers: values.peers?.filter((name) => name !== 'none'),
    targets: TARGET_GROUPS.filter(({ name, on }) => values.targets?.some((each) => [name, on, 'all'].includes(each))),
  };
}

export type Options = ReturnType<typeof parseBenchOptions>;
