import { types } from 'node:util';
import type { NativeView, Operand, Results } from './binding';
import { allocateHost, ELEMENT_TYPES, hostTypeOf, MAX_LENGTH, refuseAsData } from './arrays';
import { Context } from './device/context';
import type { Device } from './device/device';
import type { KeptStructure } from './device/kept-structure';
import { sharedContext } from './device/open';
import { View } from './device/view';
import { Enumeration } from './enumeration';
import { fail, refuse } from './errors';
import { isOutOfBounds, typedArrayBuffer, typedArrayBytes, typedArrayLength } from './intrinsics';
import { type Conversion, convertInto, COUNTS, FLAGS, POSITIONS } from './plain-arrays';
import type { Slot } from './slots';
import type { Steps } from './steps';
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

/**
 * What a call does with an array. One that it overwrites or creates need not be copied in, and nobody else has seen one
 * that it creates.
 */
export const ACCESSES = new Enumeration('Access', ['read', 'update', 'overwrite', 'create']);
type Access = (typeof ACCESSES.values)[number];

/** A new result that is wanted on the host, and whose length only the operation finds out. */
interface Fetch {
  readonly resultAt: number;
  readonly type: ElementType;
}

/** Two SharedArrayBuffers may be the same memory, and nothing tells, so they all count as one. */
const SHARED_MEMORY = {};

function claimOn(operand: Operand): object | undefined {
  if (typeof operand !== 'object') return undefined;
  if (Array.isArray(operand)) return (operand as NativeView)[0];
  if (!ArrayBuffer.isView(operand)) return operand;
  const buffer = typedArrayBuffer(operand);
  return types.isSharedArrayBuffer(buffer) ? SHARED_MEMORY : buffer;
}

/** A pending call may be about to change these plain arrays, so a later one reads them only in its turn. */
const writtenBack = new WeakSet<object>();

function* allOnTurn(steps: Steps): Steps {
  yield;
  yield* steps;
}

/** Most calls need few of the lists, so these are shared until something is added. */
const NONE: readonly never[] = [];

/** Collects the operands of one native call, and learns from them on which device it runs. */
export class Operands {
  readonly list: Operand[] = [];
  /** For each host array that the call writes, its position and then its access. */
  readonly written: number[] = [];
  fetches: readonly Fetch[] = NONE;
  /** What is left to do in JavaScript once the typed arrays have been written. */
  writeBacks: readonly Steps[] = NONE;
  /** Whether the call changes device memory, which cannot be undone. */
  changesDevice = false;
  /** Whether it changes arrays that the caller has on the host. */
  changesHost = false;
  /** Whether nobody sees what it changes unless it succeeds, so that it may be aborted at any time. */
  isPrivate = false;
  #end: number;
  #structures: readonly (readonly [at: number, kept: KeptStructure])[] = NONE;
  #plainArrays: readonly object[] = NONE;
  #replaced: readonly KeptStructure[] = NONE;
  #unfinished: readonly Steps[] = NONE;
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

  structure(at: number, kept: KeptStructure): void {
    this.#structures = [...this.#structures, [at, kept]];
  }

  /** Notes that the call's `finish` may give it other contents. */
  replaces(kept: KeptStructure): void {
    this.#replaced = [...this.#replaced, kept];
  }

  fetch(resultAt: number, type: ElementType): void {
    this.fetches = [...this.fetches, { resultAt, type }];
  }

  /**
   * For work that fills operands. Its first step is taken now, which is all that a short input needs. The rest is done
   * once the calls before this one are, and for a promise in slices. It may throw, and may set entries of `list`.
   */
  fill(steps: Steps): void {
    if (!steps.next().done) this.#unfinished = [...this.#unfinished, steps];
  }

  /** For work that changes a plain array of the caller's, once the call has succeeded. Its first step only checks. */
  writeBack(array: object, steps: Steps): void {
    writtenBack.add(array);
    this.changesHost = true;
    this.writeBacks = [...this.writeBacks, steps];
  }

  /** Whether the call changes nothing that the caller has. */
  get isRepeatable(): boolean {
    return !this.changesDevice && !this.changesHost;
  }

  get isFilled(): boolean {
    return this.#unfinished.length === 0;
  }

  *finishFilling(): Steps {
    for (let steps; (steps = this.#unfinished[0]); this.#unfinished = this.#unfinished.slice(1)) yield* steps;
  }

  /** The whole list, once it is filled and the calls before this one can replace no structure. */
  onTurn(): Operand[] {
    for (const [at, kept] of this.#structures) this.list[at] = kept.current;
    return this.list;
  }

  /** The buffers and handles that the call uses. */
  claims(): object[] {
    const claims: object[] = [...this.#replaced, ...this.#plainArrays];
    for (const [, kept] of this.#structures) claims.push(kept);
    for (const operand of this.list) {
      const claim = claimOn(operand);
      if (claim) claims.push(claim);
    }
    return claims;
  }

  /** Those that change on this thread, as the call ends. */
  changes(): object[] {
    const arrays = this.written.filter((_, index) => index % 2 === 0).map((at) => this.list[at]);
    return [...this.#replaced, ...arrays.flatMap((array) => claimOn(array) ?? [])];
  }

  hostBytes(): number {
    return this.list.reduce<number>((sum, each) => sum + (ArrayBuffer.isView(each) ? typedArrayBytes(each) : 0), 0);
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

  /** An array that the call writes. */
  output(slot: Position, value: unknown, wanted?: readonly ElementType[], access: Access = 'update'): Shape {
    const shape = this.#array(slot, value, wanted, true);
    if (shape.device) {
      this.changesDevice = true;
    } else {
      this.changesHost ||= access !== 'create';
      this.written.push(slot.at, ACCESSES.indexOf(access));
    }
    return shape;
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
    return this.converted(slot, value, POSITIONS);
  }

  /** As `input`, but a plain array will do. The shape's `array` is then the typed one, which is full by the call's turn. */
  converted(slot: Position, value: unknown, conversion: Conversion): Shape {
    if (!Array.isArray(value)) return this.input(slot, value);
    const target = allocateHost(conversion.type, value.length);
    this.#plainArrays = [...this.#plainArrays, value];
    const steps = convertInto(target, slot.name, value, conversion);
    this.fill(writtenBack.has(value) ? allOnTurn(steps) : steps);
    return this.input(slot, target);
  }

  /** As `integers`, but booleans count as 0 and 1. */
  counts(slot: Position, value: unknown): Shape {
    return this.converted(slot, value, COUNTS);
  }

  /** As `counts`, but those of a plain array may be negative or huge. */
  flags(slot: Position, value: unknown): Shape {
    return this.converted(slot, value, FLAGS);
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
