import { types } from 'node:util';
import { MAX_LENGTH } from './arrays';
import { checkInteger, type Options } from './checks';
import { PreparedSegments } from './device/prepared-segments';
import { View } from './device/view';
import { Enumeration } from './enumeration';
import { fail, refuse } from './errors';
import { typedArrayName } from './intrinsics';
import type { Operands } from './operands';
import { IDS, isMask } from './plain-arrays';
import type { Kind } from './slots';

export const SEGMENT_FORMS = new Enumeration('SegmentForm', [
  'wholeOffsets',
  'offsets',
  'lengths',
  'flags',
  'ids',
  'size',
  'ranges',
  'prepared',
]);
const FIELDS = ['offsets', 'lengths', 'flags', 'ids', 'size', 'begins'] as const;
const EXPECTED =
  'an array of offsets, or one of { offsets }, { lengths }, { flags }, { ids }, { size }, { begins, ends }';

/**
 * A `Segments` argument. Its operands are its form, its entries and the ends of ranges. The entries are checked natively,
 * where that takes a fraction of a cycle each.
 */
export const segments: Kind<undefined> = {
  native: { type: 'Segments', reader: 'segments' },
  operandCount: 3,
  name: 'segments',
  read(value, { at, name }, operands) {
    operands.list[at] = SEGMENT_FORMS.indexOf(passSegments(value, at + 1, name, operands));
    return undefined;
  },
  settings: (zod) => ({ maxSegments: zod.int().min(0).max(MAX_LENGTH).optional() }),
};

type Form = (typeof SEGMENT_FORMS.values)[number];

function passSegments(value: unknown, at: number, name: string, operands: Operands): Form {
  if (isMask(value)) {
    operands.flags({ at, name }, value);
    return 'flags';
  }
  if (typedArrayName(value) !== undefined || Array.isArray(value) || View.is(value)) {
    operands.integers({ at, name }, value);
    return 'wholeOffsets';
  }
  if (PreparedSegments.is(value)) {
    operands.list[at] = value.handle();
    operands.bind(name, value.context);
    return 'prepared';
  }
  if (typeof value !== 'object' || value === null) refuse(name, EXPECTED, value);
  return passDescription(value as Options, at, name, operands);
}

/** Other properties are allowed, so that any object with `offsets` will do. */
function passDescription(segments: Options, at: number, owner: string, operands: Operands): Form {
  const [field, rival] = FIELDS.filter((name) => segments[name] !== undefined);
  if (field === undefined) refuse(owner, EXPECTED, segments);
  if (rival !== undefined) fail('INVALID_ARGUMENT', `${owner} has both ${field} and ${rival}. Give just one.`);
  if (field !== 'begins' && segments.ends !== undefined) {
    fail('INVALID_ARGUMENT', `${owner} has both ${field} and ends, but ends goes with begins.`);
  }
  // These have a size of their own, so a Set of offsets would pass for rows.
  if (field === 'size' && (types.isSet(segments) || types.isMap(segments))) {
    const remedy = `If its values are the offsets, in order, convert it with Array.from(${owner}.values()).`;
    fail('INVALID_ARGUMENT', `${owner} must be ${EXPECTED}, but is a Set or Map. ${remedy}`);
  }
  const name = `${owner}.${field}`;
  const value = segments[field];
  if (field === 'size') {
    operands.list[at] = Math.min(checkInteger(name, value, 1, Number.MAX_SAFE_INTEGER), MAX_LENGTH);
  } else if (field === 'flags') {
    operands.flags({ at, name }, value);
  } else if (field === 'lengths') {
    operands.counts({ at, name }, value);
  } else if (field === 'ids') {
    operands.converted({ at, name }, value, IDS);
  } else {
    operands.integers({ at, name }, value);
    if (field === 'begins') operands.integers({ at: at + 1, name: `${owner}.ends` }, segments.ends);
  }
  return field === 'begins' ? 'ranges' : field;
}
