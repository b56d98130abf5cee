import { bitsOf } from '../../runtime/arrays';
import { refuse } from '../../runtime/errors';
import * as kind from '../../runtime/kinds';
import type { Deferred } from '../../runtime/kinds';
import type { ElementType } from '../../runtime/types';

/** @public */
export interface Filling {
  /**
   * What an index of -1 gives, or one of 2^32 - 1, which is the hash tables' `NOT_FOUND`. It must be a value of the
   * input's type, and is rounded for `f32`. Default: those indices are refused.
   */
  fill?: number | bigint;
}

/** @internal The bits of one element, in two halves of 32. */
export const fill = kind.deferred(
  kind.optional(kind.record('FillBits', { high: kind.integer(), low: kind.integer() }, 'high and low')),
);

const FLOAT = new DataView(new ArrayBuffer(8));

function bitsOfFloat(name: string, value: unknown, type: 'f32' | 'f64'): bigint {
  if (typeof value !== 'number') refuse(name, `a number, as input holds ${type}`, value);
  if (type === 'f64') {
    FLOAT.setFloat64(0, value);
    return FLOAT.getBigUint64(0);
  }
  if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) refuse(name, 'within the range of f32', value);
  FLOAT.setFloat32(0, value);
  return BigInt(FLOAT.getUint32(0));
}

function bitsOfInteger(name: string, value: unknown, type: ElementType): bigint {
  const count = 1n << BigInt(bitsOf(type));
  const least = type.startsWith('i') ? -count / 2n : 0n;
  const integer = typeof value === 'bigint' || Number.isInteger(value) ? BigInt(value as number) : undefined;
  if (integer === undefined || integer < least || integer >= least + count) {
    refuse(name, `an integer from ${least} to ${least + count - 1n}, as input holds ${type}`, value);
  }
  return BigInt.asUintN(bitsOf(type), integer);
}

/** @internal */
export function setFill(operand: Deferred<unknown>, type: ElementType): void {
  const { given, name } = operand;
  const bits = type === 'f32' || type === 'f64' ? bitsOfFloat(name, given, type) : bitsOfInteger(name, given, type);
  operand.set({ high: Number(bits >> 32n), low: Number(BigInt.asUintN(32, bits)) });
}
