// What to tell a caller who gives a plain array as data. A conversion is only advised if it keeps what the array holds.

import { types } from 'node:util';
import { typedArrayName } from './intrinsics';
import type { ElementType } from './types';

/** What a call demands of an array. */
export interface Demand {
  /** The element types that will do, the most apt first. Default: any. */
  readonly types?: readonly ElementType[] | undefined;
  readonly isChanged?: boolean;
}

type Kind = 'number' | 'bigint' | 'boolean' | 'date' | 'string' | 'missing' | 'array' | 'other';

interface Survey {
  /** Where each kind first occurs. */
  readonly kinds: Map<Kind, number>;
  least: number | bigint;
  greatest: number | bigint;
  hasFractions: boolean;
}

/** A promise is refused at the call, where reading all of a long array would stall the event loop. */
const MOST_SURVEYED = 2 ** 14;

function kindOf(entry: unknown): Kind {
  const type = typeof entry;
  if (type === 'number' || type === 'bigint' || type === 'boolean' || type === 'string') return type;
  if (entry === null || entry === undefined) return 'missing';
  if (types.isProxy(entry)) return 'other';
  if (types.isDate(entry)) return 'date';
  return Array.isArray(entry) || typedArrayName(entry) !== undefined ? 'array' : 'other';
}

/** Whether an argument that is one array or a list of them is the list. */
export function isListOfArrays(value: unknown): value is unknown[] {
  return Array.isArray(value) && ['array', 'missing', 'other'].includes(kindOf(value[0]));
}

function surveyOf(values: readonly unknown[]): Survey {
  const survey: Survey = { kinds: new Map(), least: 0, greatest: 0, hasFractions: false };
  for (let i = 0; i < Math.min(values.length, MOST_SURVEYED); i++) {
    const entry = values[i];
    const kind = kindOf(entry);
    if (!survey.kinds.has(kind)) survey.kinds.set(kind, i);
    const value = kind === 'date' ? Date.prototype.getTime.call(entry) : entry;
    if (typeof value !== 'number' && typeof value !== 'bigint') continue;
    survey.hasFractions ||= typeof value === 'number' && !Number.isInteger(value);
    if (value < survey.least) survey.least = value;
    if (value > survey.greatest) survey.greatest = value;
  }
  return survey;
}

const isFloat = (type: ElementType): boolean => type.startsWith('f');
const isBig = (type: ElementType): boolean => type === 'i64' || type === 'u64';

function constructorName(type: ElementType): string {
  const family = isFloat(type) ? 'Float' : type.startsWith('u') ? 'Uint' : 'Int';
  return `${isBig(type) ? 'Big' : ''}${family}${type.slice(1)}Array`;
}

function holds(type: ElementType, { least, greatest, hasFractions }: Survey): boolean {
  if (isFloat(type)) return true;
  const count = 2 ** Number(type.slice(1));
  const [begin, end] = type.startsWith('u') ? [0, count] : [-count / 2, count / 2];
  return !hasFractions && least >= begin && greatest < end;
}

/** Wide types, so that sums do not wrap. */
function aptTypes({ kinds, least, greatest }: Survey): readonly ElementType[] {
  if (!kinds.has('bigint')) return kinds.size === 1 && kinds.has('boolean') ? ['u32'] : ['f64'];
  const isSafe = least >= Number.MIN_SAFE_INTEGER && greatest <= Number.MAX_SAFE_INTEGER;
  return isSafe ? ['i64', 'u64', 'f64'] : ['i64', 'u64'];
}

/** The second argument of `from`, where the entries need one. */
function mapperFor(type: ElementType, { kinds }: Survey): string {
  if (kinds.has('missing')) return ', (x) => Number(x ?? NaN)';
  if (kinds.size === 0 || (kinds.size === 1 && kinds.has(isBig(type) ? 'bigint' : 'number'))) return '';
  if (!isBig(type)) return ', Number';
  return kinds.has('date') ? ', (x) => BigInt(Number(x))' : ', BigInt';
}

function adviceForNumbers(name: string, survey: Survey, demand: Demand): string {
  const missing = survey.kinds.get('missing');
  const wanted = demand.types ?? aptTypes(survey);
  const fitting = wanted.filter((type) => holds(type, survey) && (missing === undefined || isFloat(type)));
  const [type, ...others] = fitting;
  const from = (to: ElementType): string => `${constructorName(to)}.from(${name}${mapperFor(to, survey)})`;
  const absence = missing === undefined ? '' : `${name}[${missing}] has no value. `;
  if (type === undefined) {
    if (absence) return `${absence}Drop or replace such entries, and then convert it to a typed array.`;
    return `Its entries must be integers that fit ${wanted.join(' or ')}, and some are not.`;
  }
  const narrower = type === 'f64' && others.includes('f32') ? `, or with ${from('f32')} to go with values of f32` : '';
  const keeping = demand.isChanged ? ' The call changes that typed array in place, so keep it to read the result.' : '';
  return `${absence}Convert it with ${from(type)}${narrower}${absence && ', which makes such entries NaN'}.${keeping}`;
}

function adviceFor(name: string, survey: Survey, demand: Demand): string {
  const { kinds } = survey;
  if (kinds.has('array')) {
    const lengths = `{ lengths: ${name}.map((row) => row.length) }`;
    const joining = `It holds arrays. Join them with ${name}.flatMap((row) => [...row]), and convert that`;
    return `${joining} to a typed array. Where a function takes segments, ${lengths} keeps them apart.`;
  }
  if (kinds.has('string')) {
    if (demand.types?.join() === 'u8') return `It holds strings. Encode them with Buffer.from(${name}.join('')).`;
    const ordering = "stringSort in 'cakesort/text' orders them, and so brings equal ones together";
    return `It holds strings, which no typed array does: ${ordering}. Other functions need a number for each.`;
  }
  const other = kinds.get('other');
  if (other !== undefined) return `${name}[${other}] is no number. Put a number for each entry in a typed array.`;
  return adviceForNumbers(name, survey, demand);
}

export function conversionAdvice(name: string, values: readonly unknown[], demand: Demand): string {
  const caveat = values.length > MOST_SURVEYED ? ` This advice goes by its first ${MOST_SURVEYED} entries.` : '';
  return adviceFor(name, surveyOf(values), demand) + caveat;
}
