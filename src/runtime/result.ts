import type { NativeArray } from './binding';
import { allocateHost, refusePlainTarget } from './arrays';
import { View } from './device/view';
import { Enumeration } from './enumeration';
import type { Finish, Operands, Shape } from './operands';
import type { Slot } from './slots';
import type { AnyData, ElementType, HostData } from './types';

/** Whose array a result is. One that is `updated` is the caller's, and is read before it is written. */
export const RESULT_ORIGINS = new Enumeration('ResultOrigin', ['new', 'given', 'updated']);

/** A new result lives on this device, or else on the host. */
export type Place = Pick<Shape, 'device'>;

export const ON_HOST: Place = {};

/** An array that a call fills. Call one of its methods: each returns how to get the array once the call is done. */
export class Result {
  constructor(
    /** What the caller gave for it, unchecked. */
    readonly given: unknown,
    private readonly slot: Slot,
    private readonly operands: Operands,
  ) {}

  get name(): string {
    return this.slot.name;
  }

  /** For a result whose length is known. The caller's array must have just that length. */
  exactly(place: Place, type: ElementType, length: number): Finish<AnyData> {
    const { given, slot } = this;
    if (given !== undefined) {
      this.#passGiven();
      return () => given as AnyData;
    }
    if (place.device) return this.later(place, type);
    const array = allocateHost(type, length);
    this.operands.output(slot, array, undefined, 'create');
    return (results) => {
      // The input may have shrunk while the call was queued.
      const written = results?.[slot.resultAt + 1] as number;
      return written < length ? array.subarray(0, written) : array;
    };
  }

  /** For a result whose length the operation finds out. It is then a view of the start of the caller's array. */
  later(place: Place, type: ElementType): Finish<AnyData> {
    const { given, slot, operands } = this;
    if (given !== undefined) this.#passGiven();
    else if (!place.device) operands.fetch(slot.resultAt, type);
    return (results) => {
      const made = results?.[slot.resultAt];
      const length = results?.[slot.resultAt + 1] as number;
      if (View.is(given)) return given.first(length);
      if (given !== undefined) return (given as HostData).subarray(0, length);
      return place.device ? place.device.adopt(type, made as NativeArray, length) : (made as HostData);
    };
  }

  /** For the caller's array, when the operation reads it too. */
  updated(type: ElementType): Finish<AnyData> {
    this.#pass('updated', [type]);
    return () => this.given as AnyData;
  }

  #passGiven(): void {
    refusePlainTarget(this.name, this.given);
    this.#pass('given');
  }

  #pass(origin: 'given' | 'updated', wanted?: readonly ElementType[]): void {
    this.operands.output(this.slot, this.given, wanted, origin === 'given' ? 'overwrite' : 'update');
    this.operands.list[this.slot.at + 1] = RESULT_ORIGINS.indexOf(origin);
  }
}

/** An object whose fields are finished in turn. Those that are no functions are taken as they are. */
export function finishFields(fields: Readonly<Record<string, unknown>>): Finish<Record<string, unknown>> {
  return (results) => {
    const finished: Record<string, unknown> = {};
    for (const [name, field] of Object.entries(fields)) {
      finished[name] = typeof field === 'function' ? (field as Finish)(results) : field;
    }
    return finished;
  };
}
