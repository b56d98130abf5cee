import { types } from 'node:util';
import { conversionAdvice, type Demand } from './conversion-advice';
import { Enumeration } from './enumeration';
import { fail, refuse } from './errors';
import { typedArrayName } from './intrinsics';
import { native } from './native';
import type { ElementType, HostArrays, HostData } from './types';

const CONSTRUCTORS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
} as const;

export const ELEMENT_TYPES = Object.keys(CONSTRUCTORS) as readonly ElementType[];
/** For the advice on converting a plain array, the most apt first. */
export const INTEGER_TYPES = ['i32', 'u32', 'i64', 'u64'] as const;
export const FLOAT_TYPES = ['f64', 'f32'] as const;
export const TYPES = new Enumeration('Type', ELEMENT_TYPES);
export const MAX_LENGTH = 2 ** 32 - 1;

const TYPES_BY_NAME = new Map<string | undefined, ElementType>([
  ...ELEMENT_TYPES.map((type) => [CONSTRUCTORS[type].name, type] as const),
  ['Uint8ClampedArray', 'u8'],
]);

export const bitsOf = (type: ElementType): number => 8 * CONSTRUCTORS[type].BYTES_PER_ELEMENT;

/** Undefined for anything but a typed array of one of the ten types. */
export function hostTypeOf(value: unknown): ElementType | undefined {
  return TYPES_BY_NAME.get(typedArrayName(value));
}

export function isHostArray(value: unknown): value is HostData {
  return hostTypeOf(value) !== undefined;
}

export function refuseAsData(
  name: string,
  value: unknown,
  demand: Demand,
  expected = 'a typed array or a DeviceArray',
): never {
  const hint = !types.isProxy(value) && Array.isArray(value) ? conversionAdvice(name, value, demand) : '';
  refuse(name, typedArrayName(value) ? `of type ${ELEMENT_TYPES.join(', ')}` : expected, value, hint);
}

export function checkHostArray(name: string, value: unknown, demand: Demand = {}): HostData {
  return isHostArray(value) ? value : refuseAsData(name, value, demand, 'a typed array');
}

/** For an array that only takes a result. Converting it would be no remedy, as it is likely to be empty. */
export function refusePlainTarget(name: string, value: unknown): void {
  if (Array.isArray(value)) refuse(name, 'a typed array', value, 'Leave it out, and the call makes a new one.');
}

/** Faulting in small pages can take longer than the call that fills them. A smaller array may hold no whole huge page. */
const LEAST_IN_HUGE_PAGES = 2 ** 22;

export function allocateHost<T extends ElementType>(type: T, length: number): HostArrays[T] {
  const bytes = length * CONSTRUCTORS[type].BYTES_PER_ELEMENT;
  let array: HostArrays[T];
  try {
    array = new CONSTRUCTORS[type](length) as HostArrays[T];
  } catch {
    fail('INSUFFICIENT_RESOURCES', `could not allocate ${String(bytes)} bytes for an array of ${type}.`);
  }
  if (bytes >= LEAST_IN_HUGE_PAGES) native().preferHugePages([array]);
  return array;
}
