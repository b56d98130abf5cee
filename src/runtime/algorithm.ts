import { checkOptions, checkSignal, type Options } from './checks';
import type { Request } from './device/request';
import { publicly, reported } from './log';
import { type Finish, Operands } from './operands';
import type { Blueprint } from './plan/blueprint';
import { type Checked, type Fields, namedSlots, readFields, type Slot, SlotCounter } from './slots';

export interface Description<P extends Fields, O extends Fields, E extends Fields> {
  /** The native operation, if another algorithm has the same public name. */
  readonly operation?: string;
  /** In the order of the arguments. The receiver of a method is the first. */
  readonly parameters: P;
  readonly options?: O;
  /** Operands that are not the caller's: those that `prepare` fills, and what the operation gives back. */
  readonly extras?: E;
  /** For a method that takes no `options.device`. */
  readonly runsWhereItIs?: boolean;
  /** Checks what depends on several operands, and returns how to make the public result. */
  prepare(given: Checked<P & O & E>, operands: Operands, options: Options): Finish;
  readonly plan?: Blueprint;
}

const NO_EXTRAS: Options = Object.freeze({});

/**
 * An operation, described once. The build makes its promise form and its native operands from this, and a plan takes its
 * configuration from it.
 */
export class Algorithm<P extends Fields = Fields, O extends Fields = Fields, E extends Fields = Fields> {
  readonly operation: string;
  readonly parameters: readonly Slot[];
  readonly options: readonly Slot[];
  readonly extras: readonly Slot[];
  readonly operandCount: number;
  readonly resultCount: number;
  readonly plan: Blueprint | undefined;
  readonly #description: Description<P, O, E>;
  readonly #optionNames: readonly string[];
  readonly promiseOptionNames: readonly string[];

  constructor(
    readonly name: string,
    description: Description<P, O, E>,
  ) {
    const counter = new SlotCounter();
    this.operation = description.operation ?? name;
    this.parameters = counter.take(description.parameters);
    this.options = counter.take(description.options ?? {}, 'options');
    this.extras = counter.take(description.extras ?? {});
    this.operandCount = counter.operandCount;
    this.resultCount = counter.resultCount;
    this.plan = description.plan;
    this.#description = description;
    this.#optionNames = [
      ...namedSlots(this.options).map(({ key }) => key),
      ...(description.runsWhereItIs ? [] : ['device']),
    ];
    this.promiseOptionNames = [...this.#optionNames, 'signal'];
  }

  /** Checks the arguments, and finds the device. */
  request(args: readonly unknown[], options: Options, operands = new Operands(this.operandCount)): Request {
    const given: Record<string, unknown> = {};
    let index = 0;
    for (const slot of this.parameters) given[slot.member] = slot.kind.read(args[index++], slot, operands);
    readFields(this.options, options, operands, given);
    readFields(this.extras, NO_EXTRAS, operands, given);
    const finish = this.#description.prepare(given as Checked<P & O & E>, operands, options);
    const context = operands.context(this.#description.runsWhereItIs ? undefined : options.device);
    return { operation: this.operation, context, operands, finish };
  }

  /** The plain form. The public function's signature says what the result is. A plan makes its own requests. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it saves every caller a cast
  run<Result>(args: readonly unknown[], options?: unknown, requester: Requester = this): Result {
    return publicly(this.name, () => {
      const request = requester.request(args, checkOptions(options, this.#optionNames));
      return request.context.run(request) as Result;
    });
  }

  async runAsync<Result>(args: readonly unknown[], options?: unknown, requester: Requester = this): Promise<Result> {
    try {
      const checked = checkOptions(options, this.promiseOptionNames);
      const signal = checkSignal(checked.signal);
      const request = requester.request(args, checked);
      return (await request.context.runAsync(request, signal)) as Result;
    } catch (error) {
      throw reported(this.name, error);
    }
  }
}

export interface Requester {
  request(args: readonly unknown[], options: Options): Request;
}
