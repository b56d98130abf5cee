// What the engine knows of a typed array. These work across realms, and no own property can fake them.

const typedArrayPrototype = Object.getPrototypeOf(Uint8Array.prototype) as object;

// Calling a getter is several times faster than Reflect.get with a receiver, and every call asks for each array.
function getter(property: string | symbol): (this: unknown) => unknown {
  return (Object.getOwnPropertyDescriptor(typedArrayPrototype, property) as { get: () => unknown }).get;
}
const nameOf = getter(Symbol.toStringTag);
const lengthOf = getter('length');
const byteLengthOf = getter('byteLength');
const bufferOf = getter('buffer');

/** Undefined for anything else. */
export function typedArrayName(value: unknown): string | undefined {
  return nameOf.call(value) as string | undefined;
}

export function typedArrayLength(array: NodeJS.TypedArray): number {
  return lengthOf.call(array) as number;
}

export function typedArrayBytes(array: ArrayBufferView): number {
  return byteLengthOf.call(array) as number;
}

export function typedArrayBuffer(array: ArrayBufferView): ArrayBufferLike {
  return bufferOf.call(array) as ArrayBufferLike;
}

/** Such an array looks empty, but its methods throw. */
export function isOutOfBounds(array: NodeJS.TypedArray): boolean {
  try {
    Uint8Array.prototype.at.call(array, 0);
    return false;
  } catch {
    return true;
  }
}
