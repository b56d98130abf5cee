import type { NativeStructure } from '../../runtime/binding';
import { Algorithm } from '../../runtime/algorithm';
import { INTEGER_TYPES, refusePlainTarget, TYPES } from '../../runtime/arrays';
import { checkInteger, checkOptions } from '../../runtime/checks';
import { KeptStructure } from '../../runtime/device/kept-structure';
import { fail, refuse } from '../../runtime/errors';
import * as kind from '../../runtime/kinds';
import { type Finish, Operands, type Shape, shapeOf } from '../../runtime/operands';
import { finishFields, type Place } from '../../runtime/result';
import type { Kind } from '../../runtime/slots';
import { onTurn } from '../../runtime/steps';
import type { ElementType } from '../../runtime/types';
import { drawSeed } from './seed';

/** As in native/ops/hash/table.h. */
const LEAST_SPACE_USAGE = 1.05;
const MOST_SPACE_USAGE = 100;
const DEFAULT_SPACE_USAGE = 1.25;

function checkSpaceUsage(value: unknown = DEFAULT_SPACE_USAGE): number {
  if (typeof value === 'number' && value >= LEAST_SPACE_USAGE && value <= MOST_SPACE_USAGE) return value;
  refuse('options.spaceUsage', `a number from ${LEAST_SPACE_USAGE} to ${MOST_SPACE_USAGE}`, value);
}

/** What a table holds. An insert replaces it, and the calls that are pending then meet the new contents in their turn. */
export class Contents {
  readonly capacity: number;
  readonly spaceUsage: number;
  readonly structure: KeptStructure;
  size = 0;
  /** What plain keys should be converted to. */
  keyTypes: readonly ElementType[] = INTEGER_TYPES;
  /** The type and the place of the keys or values that the table can list. */
  listed: Place & { readonly type: ElementType } = { type: 'u32' };

  constructor(options: unknown) {
    const { capacity, spaceUsage, device } = checkOptions(options, ['capacity', 'spaceUsage', 'device']);
    this.capacity = checkInteger('options.capacity', capacity);
    this.spaceUsage = checkSpaceUsage(spaceUsage);
    this.structure = new KeptStructure(new Operands().context(device));
    this.structure.context.handle();
  }
}

function bindTable(value: unknown, operands: Operands): Contents {
  const contents = value as Contents;
  contents.structure.bind('the table', operands, 'Give the table the same Device in `options.device`.');
  return contents;
}

/** The receiver of an insert, which leaves the old contents alone. */
const replacedTable: Kind<Contents> = { read: (value, _, operands) => bindTable(value, operands) };

/** The addon gets nothing for a table that has had no insert. */
const table: Kind<Contents> = {
  ...kind.structure,
  name: 'the table',
  isOptional: true,
  read(value, slot, operands) {
    const contents = bindTable(value, operands);
    operands.structure(slot.at, contents.structure);
    return contents;
  },
};

const insertion = kind.group('Insertion', {
  capacity: kind.deferred(kind.integer()),
  spaceUsage: kind.deferred(kind.number),
  seed: kind.deferred(kind.integer()),
  handle: kind.reply<NativeStructure>(),
  size: kind.reply(),
});

function insert(operation: string, arrays: { keys: Kind<Shape>; values?: Kind<Shape> }) {
  return new Algorithm('insert', {
    operation,
    parameters: { table: replacedTable, ...(arrays as Required<typeof arrays>) },
    extras: { insertion },
    runsWhereItIs: true,
    prepare({ table: contents, keys, values, insertion: { capacity, spaceUsage, seed, handle, size } }, operands) {
      operands.replaces(contents.structure);
      capacity.set(contents.capacity);
      spaceUsage.set(contents.spaceUsage);
      seed.set(drawSeed());
      // Not the array itself, which the table must not keep alive.
      const keyType = keys.type;
      const { type, device } = arrays.values ? values : keys;
      return (results) => {
        contents.structure.replace(handle(results));
        contents.size = size(results);
        contents.keyTypes = [keyType];
        contents.listed = { type, device };
      };
    },
  });
}

const newKeys = kind.inputOf(INTEGER_TYPES);

export const INSERT_BASIC = insert('insertBasic', { keys: newKeys, values: kind.counts });
export const INSERT_COMPACTING = insert('insertCompacting', { keys: newKeys });
export const INSERT_MULTI_VALUE = insert('insertMultiValue', { keys: newKeys, values: kind.counts });

/** The types are those of the results, by name. */
function retrieve<Name extends string>(operation: string, struct: string, types: Record<Name, ElementType>) {
  const names = Object.keys(types) as Name[];
  return new Algorithm('retrieve', {
    operation,
    parameters: { table, keys: kind.deferred(kind.input) },
    options: { out: kind.results(struct, ...names) },
    runsWhereItIs: true,
    prepare({ table: contents, keys, out }) {
      const shape = keys.setAs(kind.inputOf(contents.keyTypes));
      return finishFields(
        Object.fromEntries(names.map((name) => [name, out[name].exactly(shape, types[name], shape.length)])),
      );
    },
  });
}

export const RETRIEVE_VALUES = retrieve('retrieveValues', 'RetrievedValues', { values: 'u32', found: 'u8' });
export const RETRIEVE_RANGES = retrieve('retrieveRanges', 'RetrievedRanges', { starts: 'u32', counts: 'u32' });

function list(name: string, operation: string) {
  return new Algorithm(name, {
    operation,
    parameters: { table },
    options: { out: kind.result },
    extras: { emptyType: kind.deferred(kind.choice(TYPES)) },
    runsWhereItIs: true,
    prepare({ table: contents, out, emptyType }, operands) {
      if (out.given === undefined) {
        emptyType.set('u32');
        let finish: Finish;
        // An insert that is still pending decides the type and the place.
        operands.fill(onTurn(() => (finish = out.later(contents.listed, contents.listed.type))));
        return (results) => finish(results);
      }
      refusePlainTarget(out.name, out.given);
      const shape = shapeOf(out.name, out.given);
      if (!/^[ui](32|64)$/.test(shape.type)) {
        fail('INVALID_ARGUMENT', `options.out holds ${shape.type}, but a table holds integers of 32 or 64 bits.`);
      }
      return out.later(shape, emptyType.set(shape.type));
    },
  });
}

export const LIST_KEYS = list('keys', 'listKeys');
export const LIST_VALUES = list('allValues', 'listValues');
