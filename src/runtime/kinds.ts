// The kinds of operand from which operations are described. native/ops/runtime/call.h has the reader of each.

import { checkHostArray, ELEMENT_TYPES, MAX_LENGTH } from './arrays';
import { checkChoice, checkFields, checkFlag, checkInteger, checkOut, type Options } from './checks';
import { isListOfArrays } from './conversion-advice';
import type { KeptStructure } from './device/kept-structure';
import type { Enumeration } from './enumeration';
import { fail, refuse } from './errors';
import type { Finish, Operands, Shape } from './operands';
import { Result } from './result';
import { type Checked, type Fields, type Kind, type NativeMember, readFields, type Slot } from './slots';
import type { ElementType } from './types';

export { segments } from './segments';
export { selection } from './selection';

/** A kind that the addon gets as one number. `check` returns what the description sees, and `encode` that number. */
export function scalar<Value>(
  native: NativeMember,
  check: (name: string, value: unknown) => Value,
  encode: (value: Value) => number = Number,
): Kind<Value> {
  return {
    native,
    read(value, { at, name, kind }, operands) {
      const checked = check(name, value);
      const encoded = encode(checked);
      // Each operand that the addon has to read costs a tenth of a small call, and it takes a missing integer for zero.
      if (encoded !== 0 || kind.isOptional || native.type === 'double') operands.list[at] = encoded;
      return checked;
    },
  };
}

/** Stands in for a value that is left out. */
export function withDefault<Value>(kind: Kind<Value>, fallback: unknown): Kind<Value> {
  return { ...kind, fallback, read: (value = fallback, slot, operands) => kind.read(value, slot, operands) };
}

/** False if it is left out. */
export const flag: Kind<boolean> = {
  ...scalar({ type: 'bool', reader: 'flag' }, checkFlag),
  settings: (zod, key) => ({ [key]: zod.boolean().optional() }),
};

export const number = scalar({ type: 'double', reader: 'number' }, (name, value) =>
  typeof value === 'number' ? value : refuse(name, 'a number', value),
);

export function integer(least = 0, most = MAX_LENGTH): Kind<number> {
  const native = { type: 'size_t', reader: 'integer', arguments: [least, most] };
  return {
    ...scalar(native, (name, value) => checkInteger(name, value, least, most)),
    settings: (zod, key) => ({ [key]: zod.int().min(least).max(most).optional() }),
  };
}

export function choice<Value extends string>(enumeration: Enumeration<Value>): Kind<Value> {
  const { name: type, values } = enumeration;
  return {
    ...scalar(
      { type, reader: `choice<${type}>`, enumeration },
      (name, value) => checkChoice(name, value, values),
      (value) => enumeration.indexOf(value),
    ),
    settings: (zod, key) => ({ [key]: zod.enum(values).optional() }),
  };
}

const array = (reader: string, read: Kind<Shape>['read']): Kind<Shape> => ({
  native: { type: 'NamedArray', reader },
  read,
});

/** An array that is only read. `types` are those to advise for a plain array; they check nothing. */
export const inputOf = (types?: readonly ElementType[]): Kind<Shape> =>
  array('input', (value, slot, operands) => operands.input(slot, value, types));
export const input = inputOf();

/** An array that is read and written. */
export const inPlaceOf = (types?: readonly ElementType[]): Kind<Shape> =>
  array('inPlace', (value, slot, operands) => operands.output(slot, value, types));
export const inPlace = inPlaceOf();

/** Positions, in an array of any integer type or a plain one. */
export const integers = array('integers', (value, slot, operands) => operands.integers(slot, value));
/** As `integers`, where a boolean counts as 0 or 1. */
export const counts = array('integers', (value, slot, operands) => operands.counts(slot, value));
/** As `counts`, where only zero and not zero differ. */
export const flags = array('integers', (value, slot, operands) => operands.flags(slot, value));

/** A typed array that the operation copies from or to, so that it stays on the host. */
export function hostArray(isWritten = false): Kind<Shape> {
  return {
    native: { type: 'NamedArray', reader: 'hostArray', arguments: [isWritten] },
    read(value, slot, operands) {
      const array = checkHostArray(slot.name, value);
      return isWritten ? operands.output(slot, array, undefined, 'overwrite') : operands.input(slot, array);
    },
  };
}

/** An array that the call fills: the caller's, or a new one. The description says what it holds. */
export const result: Kind<Result> = {
  native: { type: 'Result', reader: 'result' },
  operandCount: 2,
  resultCount: 2,
  read: (value, slot, operands) => new Result(value, slot, operands),
};

/** A result that is always new. */
export const newResult: Kind<Result> = { ...result, name: 'the result' };

/** A number or a handle that the native operation gives back. */
export function reply<Value = number>(): Kind<Finish<Value>> {
  return {
    native: { type: 'Reply', reader: 'reply' },
    operandCount: 0,
    resultCount: 1,
    read:
      (_, { resultAt }) =>
      (results) =>
        results?.[resultAt] as Value,
  };
}

/** What an earlier call has left on the device. It is given as a `KeptStructure`. */
export const structure: Kind<undefined> = {
  native: { type: 'NamedStructure', reader: 'structure' },
  read(value, { at }, operands) {
    operands.structure(at, value as KeptStructure);
    return undefined;
  },
};

const MAX_VALUE_ARRAYS = 65536;

/** One array or a list of them, or none, that move along with keys. */
export const values: Kind<undefined> = {
  native: { type: 'std::vector<NamedArray>', reader: 'inPlaceList' },
  operandCount: 2,
  read(value, { at, name }, operands) {
    if (value === undefined) return;
    const isList = isListOfArrays(value);
    const arrays: unknown[] = isList ? value : [value];
    const count = arrays.length;
    if (count > MAX_VALUE_ARRAYS) {
      fail('INVALID_ARGUMENT', `${name} has ${count} arrays, but the limit is ${MAX_VALUE_ARRAYS}.`);
    }
    const first = operands.append(count);
    operands.list[at] = first;
    if (isList) operands.list[at + 1] = count;
    for (let index = 0; index < count; index++) {
      operands.output({ at: first + index, name: isList ? `${name}[${index}]` : name }, arrays[index]);
    }
  },
  settings: (zod) => ({
    valueTypes: zod.array(zod.enum(ELEMENT_TYPES)).max(MAX_VALUE_ARRAYS).readonly().optional(),
  }),
};

/** An argument that only the description looks at. */
export function unchecked<Value = unknown>(): Kind<Value> {
  return { read: (value) => value as Value };
}

/** Gives it another name in messages than its path. */
export function named<Value>(name: string, kind: Kind<Value>): Kind<Value> {
  return { ...kind, name };
}

/** Reading it tells the addon that it is there. */
function present<Value>(kind: Kind<Value>): Kind<Value> {
  return {
    ...kind,
    isOptional: true,
    read(value, slot, operands) {
      if (kind.fields) operands.list[slot.at] = 1;
      return kind.read(value, slot, operands);
    },
  };
}

export function optional<Value>(kind: Kind<Value>): Kind<Value | undefined> {
  const given = present(kind);
  return {
    ...given,
    read: (value, slot, operands) => (value === undefined ? undefined : given.read(value, slot, operands)),
  };
}

/** Fields that several operations share, as the struct `name`. The caller has them beside the others. */
export function group<F extends Fields>(name: string, fields: F): Kind<Checked<F>> {
  return {
    native: name,
    fields,
    key: '',
    read: (source, slot, operands) => readFields(slot.fields, source as Options, operands) as Checked<F>,
  };
}

/** An object of `fields`, which is the struct `name` in the addon. `expected` lists what it must have, for messages. */
export function record<F extends Fields>(name: string, fields: F, expected: string): Kind<Checked<F>> {
  return {
    native: name,
    fields,
    read: (value, slot, operands) =>
      readFields(slot.fields, checkFields(slot.name, value, expected), operands) as Checked<F>,
  };
}

/** The `options.out` of an operation with several results. Any of them may be left out, and so may the whole. */
export function results<const Name extends string>(name: string, ...names: Name[]): Kind<Record<Name, Result>> {
  return {
    native: name,
    fields: Object.fromEntries(names.map((each) => [each, result])),
    read: (value, slot, operands) => readFields(slot.fields, checkOut(value, names), operands) as Record<Name, Result>,
  };
}

/** An operand that the description fills, because it depends on others. */
export class Deferred<Value> {
  constructor(
    /** What the caller gave, unchecked. */
    readonly given: unknown,
    private readonly kind: Kind<Value>,
    private readonly slot: Slot,
    private readonly operands: Operands,
  ) {}

  get name(): string {
    return this.slot.name;
  }

  set(value: unknown): Value {
    return this.kind.read(value, this.slot, this.operands);
  }

  /** Takes the caller's value, checked by a narrower kind of the same native member. */
  setAs(kind: Kind<Value>): Value {
    return kind.read(this.given, this.slot, this.operands);
  }

  givenOr(fallback: unknown): unknown {
    return this.given === undefined ? fallback : this.given;
  }
}

/** Its check is not known yet, so it brings nothing to the configuration of a plan. */
export function deferred<Value>(kind: Kind<Value>): Kind<Deferred<Value>> {
  return { ...kind, settings: undefined, read: (value, slot, operands) => new Deferred(value, kind, slot, operands) };
}

/** One of several forms that an argument may take. The addon gets it only if the description sets it. */
export function alternative<Value>(name: string, kind: Kind<Value>): Kind<Deferred<Value>> {
  return named(name, deferred(present(kind)));
}
