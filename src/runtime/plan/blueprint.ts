// What a description tells a plan, and the checks that the arguments of a run fit its configuration.

import type { ZodType } from 'zod';
import type { Options } from '../checks';
import { isListOfArrays } from '../conversion-advice';
import { fail } from '../errors';
import { type Placeholder, type Shape, shapeOf } from '../operands';
import type { Zod } from '../slots';
import type { ElementType } from '../types';
import type { ConfigBase, SegmentsConfig, ValuesConfig } from './signature';

export type CheckedConfig = ConfigBase & SegmentsConfig & ValuesConfig & Options;

/** A stand-in for a DeviceArray. The type and the length default to those of the configuration. */
export type MakePlaceholder = (type?: ElementType, length?: number) => Placeholder;

/** The configuration has `algorithm`, `type` and `maxLength`, and the fields that the kinds of the operands bring. */
export interface Blueprint {
  /** Those that `type` may be. Default: all. */
  readonly types?: readonly ElementType[];
  /** More fields of the configuration, or narrower ones. One that has an option's name settles that option. */
  fields?(zod: Zod): Record<string, ZodType>;
  /** The options that each run may choose if the configuration leaves them out. */
  readonly openOptions?: readonly string[];
  /**
   * The runs that need the most scratch memory and, between them, every kernel. Each lists the arguments, and may end
   * with options. `options.values` is added from `valueTypes`. Default: one run on one array.
   */
  rehearsals?(array: MakePlaceholder, config: CheckedConfig): unknown[][];
  /** Options that follow from the configuration in another way than by their names. */
  derivedOptions?(config: CheckedConfig): Options;
  /** Checks a run's arguments. The default holds the first to `type` and `maxLength`. */
  checkArguments?(args: readonly unknown[], config: CheckedConfig, options: Options): void;
}

/** In a rehearsal, stands for segments of any form. */
export const ANY_SEGMENTS = { size: 1 };

function checkType(name: string, value: unknown, type: ElementType): Shape {
  const shape = shapeOf(name, value, [type]);
  if (shape.type !== type) fail('INVALID_ARGUMENT', `${name} holds ${shape.type}, but the plan is for ${type}.`);
  return shape;
}

export function checkLength(name: string, length: number, { maxLength }: CheckedConfig): void {
  if (length <= maxLength) return;
  fail('INVALID_ARGUMENT', `${name} has ${length} elements, but the plan's maxLength is ${maxLength}.`);
}

export function checkFirstArgument(name: string, value: unknown, config: CheckedConfig): void {
  checkLength(name, checkType(name, value, config.type).length, config);
}

export function checkValues(values: unknown, { valueTypes = [] }: CheckedConfig): void {
  const isList = isListOfArrays(values);
  const arrays: unknown[] = isList ? values : values === undefined ? [] : [values];
  if (arrays.length !== valueTypes.length) {
    const planned = `the plan's valueTypes has ${valueTypes.length}`;
    fail('INVALID_ARGUMENT', `options.values has ${arrays.length} arrays, but ${planned}.`);
  }
  for (const [index, type] of valueTypes.entries()) {
    checkType(isList ? `options.values[${index}]` : 'options.values', arrays[index], type);
  }
}
