import { types } from 'node:util';
import type { Operand, Results } from './binding';
import { ELEMENT_TYPES, hostTypeOf, MAX_LENGTH, refuseAsData } from './arrays';
import { Context } from './device/context';
import type { Device } from './device/device';
import { sharedContext } from './device/open';
import { View } from './device/view';
import { fail, refuse } from './errors';
import { isOutOfBounds, typedArrayLength } from './intrinsics';
import { countsFrom, flagsFrom, isMask, positionsFrom, positionsOfMask } from './plain-arrays';
import type { Slot } from './slots';
import { atOnce, type Steps } from './steps';
import type { ElementType, HostData } from './types';

/** What is known of an array that has been added. */
export interface Shape {
  readonly type: ElementType;
  readonly length: number;
  /** Where it lives, if it is a DeviceArray. */
  readonly device?: Device;
  /** The argument itself. */
  readonly array?: unknown;
}

/** Stands for a DeviceArray in the rehearsal of a plan. */
export class Placeholder implements Shape {
  constructor(
    readonly device: Device,
    readonly type: ElementType,
    readonly length: number,
  ) {}
}

/** Makes a public result from those of the native call. */
export type Finish<Result = unknown> = (results: Results) => Result;

type Position = Pick<Slot, 'at' | 'name'>;

/** Collects the operands of one native call, and learns from them on which device it runs. */
export class Operands {
  readonly list: Operand[] = [];
  /** Whether the call changes device memory, which cannot be undone. */
  changesDevice = false;
  #end: number;
  #onTurn: (readonly [at: number, read: () => Operand])[] | undefined;
  #unfinished: Steps[] | undefined;
  #context: Context | undefined;
  #contextSource = '';
  #remedy = '';

  /** `count` is the number of operands in the operation's slots. */
  constructor(count = 0) {
    this.#end = count;
  }

  /** Makes room behind the slots for a list of arrays, and returns where it begins. */
  append(count: number): number {
    return (this.#end += count) - count;
  }

  /** For an operand that the calls before this one may still replace. */
  setOnTurn(at: number, read: () => Operand): void {
    (this.#onTurn ??= []).push([at, read]);
  }

  /**
   * For work that fills operands. Its first step is taken now, which is all that a short input needs. The rest is done
   * once the calls before this one are, and for a promise in slices. It may throw, and may set entries of `list`.
   */
  fill(steps: Steps): void {
    if (!steps.next().done) (this.#unfinished ??= []).push(steps);
  }

  /** The whole list, once the calls before this one are done. */
  onTurn(): Operand[] {
    if (this.#unfinished) this.#unfinished.splice(0).forEach(atOnce);
    if (this.#onTurn) for (const [at, read] of this.#onTurn) this.list[at] = read();
    return this.list;
  }

  /** Notes that the argument `name` belongs to a device. `remedy` is for a later one that belongs to another. */
  bind(name: string, context: Context, remedy?: string): void {
    if (this.#context !== undefined && this.#context !== context) {
      fail('INVALID_ARGUMENT', `${name} and ${this.#contextSource} belong to different devices.${this.#remedy}`);
    }
    if (remedy) this.#remedy = ` ${remedy}`;
    this.#context = context;
    this.#contextSource = name;
  }

  /** An array that the call reads. `wanted` are the types to advise for a plain array; it checks nothing. */
  input(slot: Position, value: unknown, wanted?: readonly ElementType[]): Shape {
    return this.#array(slot, value, wanted, false);
  }

  /** An array of the caller's that the call writes. */
  output(slot: Position, value: unknown, wanted?: readonly ElementType[]): Shape {
    this.changesDevice ||= View.is(value);
    return this.#array(slot, value, wanted, true);
  }

  #array(
    { at, name }: Position,
    value: unknown,
    wanted: readonly ElementType[] | undefined,
    isChanged: boolean,
  ): Shape {
    const type = hostTypeOf(value);
    if (type !== undefined) {
      const length = typedArrayLength(value as HostData);
      if (length === 0 && isOutOfBounds(value as HostData)) {
        fail('INVALID_ARGUMENT', `${name} has lost its memory: its buffer is detached, or has shrunk.`);
      }
      // The addon would say so too, but only after a result of that length had been allocated.
      if (length > MAX_LENGTH) {
        fail('INVALID_ARGUMENT', `${name} has ${length} elements, but the limit is ${MAX_LENGTH}.`);
      }
      this.list[at] = value as HostData;
      return { type, length, array: value };
    }
    if (View.is(value)) {
      this.list[at] = value.view(name);
      this.bind(name, value.context);
    } else if (types.isProxy(value) || !(value instanceof Placeholder)) {
      refuseAsData(name, value, { types: wanted, isChanged });
    } else {
      this.list[at] = [ELEMENT_TYPES.indexOf(value.type), 0, value.length];
    }
    return { type: value.type, length: value.length, device: value.device, array: value };
  }

  /** As `input`, but a plain array of numbers or bigints will do. */
  integers(slot: Position, value: unknown): Shape {
    return this.input(slot, Array.isArray(value) ? positionsFrom(slot.name, value) : value);
  }

  /** As `integers`, but booleans count as 0 and 1. */
  counts(slot: Position, value: unknown): Shape {
    return this.input(slot, Array.isArray(value) ? countsFrom(slot.name, value) : value);
  }

  /** As `integers`, but booleans are a mask over the `choices()` things that the indices choose from. */
  selection(slot: Position, value: unknown, choices: () => number): Shape {
    return this.integers(slot, isMask(value) ? positionsOfMask(slot.name, value, choices()) : value);
  }

  /** As `counts`, but those of a plain array may be negative or huge. */
  flags(slot: Position, value: unknown): Shape {
    return this.input(slot, Array.isArray(value) ? flagsFrom(slot.name, value) : value);
  }

  /** The device of the operands, else that of `options.device`, else the default. */
  context(device?: unknown): Context {
    const given = Context.of(device);
    if (given) {
      this.bind('options.device', given);
    } else if (device !== undefined && typeof device !== 'string') {
      refuse('options.device', 'a Device or the name of one', device);
    } else if (this.#context !== undefined && device !== undefined && !this.#context.answersTo(device)) {
      const { id } = this.#context.info;
      fail('INVALID_ARGUMENT', `options.device is '${device}', but ${this.#contextSource} is on '${id}'.`);
    }
    return (this.#context ??= sharedContext(device as string | undefined));
  }
}

/** Checks an array that no call is given yet. */
export function shapeOf(name: string, value: unknown, wanted?: readonly ElementType[]): Shape {
  return new Operands().input({ at: 0, name }, value, wanted);
}
