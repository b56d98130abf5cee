// A function on tables is a task: a generator that yields its calls. So one text serves the plain and the promise form.

import { unwatchAbort, watchAbort } from '../runtime/abort';
import type { Algorithm } from '../runtime/algorithm';
import { checkOptions, checkSignal, type Options } from '../runtime/checks';
import { Device } from '../runtime/device/device';
import type { DeviceArray } from '../runtime/device/device-array';
import { sharedContext } from '../runtime/device/open';
import type { Request } from '../runtime/device/request';
import { View } from '../runtime/device/view';
import { abortError } from '../runtime/errors';
import { schedule, type Stepper } from '../runtime/event-loop';
import { publicly, reported } from '../runtime/log';
import { Operands } from '../runtime/operands';

interface Call {
  readonly request: Request;
  result?: unknown;
}

/** A bare `yield` is a pause in work that JavaScript does itself, as in `Steps`. */
export type Task<Result> = Generator<Call | undefined, Result, undefined>;

/** Where one function works, and the arrays that it has made there. */
class Session {
  readonly device: Device;
  /** The CPU, which reads and writes the columns. It is the device itself if that is one. */
  readonly host: Device;
  readonly arrays: DeviceArray[] = [];

  constructor(name: unknown) {
    const context = new Operands().context(name);
    this.device = new Device(context);
    this.host = context.info.backend === 'cpu' ? this.device : new Device(sharedContext('cpu'));
  }

  freeFrom(first: number, kept: readonly DeviceArray[] = []): void {
    for (const array of this.arrays.splice(first)) {
      if (kept.includes(array)) this.arrays.push(array);
      else array.dispose();
    }
  }
}

let active: Session | undefined;

/** That of the task which is running. */
export const session = (): Session => active as Session;

/** A device array, or the ones that are fields of an object. */
function arraysIn(value: unknown): DeviceArray[] {
  if (View.is(value)) return [value];
  const isRecord = typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  return isRecord ? Object.values(value).filter((field) => View.is(field)) : [];
}

/** The device arrays in its result last until the end of the innermost scope. */
export function* call<Result>(algorithm: Algorithm, args: readonly unknown[], options: Options = {}): Task<Result> {
  const made: Call = { request: algorithm.request(args, options) };
  made.request.operands.isPrivate = true;
  yield made;
  return made.result as Result;
}

/** Frees the device arrays that a task makes, except for its result or the fields of that. */
export function* scoped<Result>(task: Task<Result>): Task<Result> {
  const first = session().arrays.length;
  const result = yield* task;
  session().freeFrom(first, arraysIn(result));
  return result;
}

/** Takes a task from one yield to the next. A caller's getter or collator may run another task meanwhile. */
class Runner<Result> {
  readonly #session: Session;

  constructor(
    private readonly task: Task<Result>,
    device: unknown,
  ) {
    this.#session = new Session(device);
  }

  advance(failure?: { error: unknown }): IteratorResult<Call | undefined, Result> {
    const outer = active;
    active = this.#session;
    try {
      return failure ? this.task.throw(failure.error) : this.task.next();
    } finally {
      active = outer;
    }
  }

  /** Its arrays are noted here, since an aborted task is never resumed. One that it was given has been noted before. */
  record(made: Call, result: unknown): void {
    made.result = result;
    const { arrays } = this.#session;
    for (const array of arraysIn(result)) if (!arrays.includes(array)) arrays.push(array);
  }

  close(): void {
    // An aborted task has stopped halfway, and its `finally` blocks free what is no array.
    this.task.return(undefined as Result);
    this.#session.freeFrom(0);
  }
}

/** A public function, as its name, its options beside `device` and `signal`, and its work. */
interface Description<Args extends unknown[]> {
  readonly name: string;
  readonly optionNames: readonly string[];
  task(options: Options, ...args: Args): Task<unknown>;
}

function run<Args extends unknown[]>(described: Description<Args>, args: Args, given: unknown): unknown {
  return publicly(described.name, () => {
    const options = checkOptions(given, [...described.optionNames, 'device']);
    const runner = new Runner(described.task(options, ...args), options.device);
    try {
      for (let failure; ;) {
        const step = runner.advance(failure);
        if (step.done) return step.value;
        try {
          failure = undefined;
          if (step.value) runner.record(step.value, step.value.request.context.run(step.value.request));
        } catch (error) {
          failure = { error };
        }
      }
    } finally {
      runner.close();
    }
  });
}

class PromisedTask<Result> implements Stepper {
  isDue = false;
  #failure: { error: unknown } | undefined;

  constructor(
    private readonly runner: Runner<Result>,
    private readonly signal: AbortSignal | undefined,
    private readonly resolve: (result: Result) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    if (signal) watchAbort(signal, this.#onAbort);
  }

  step(): boolean {
    try {
      if (this.signal?.aborted) throw abortError(this.signal);
      const step = this.runner.advance(this.#failure);
      this.#failure = undefined;
      if (!step.done) {
        void this.#await(step.value);
        return false;
      }
      this.resolve(step.value);
    } catch (error) {
      this.reject(error);
    }
    if (this.signal) unwatchAbort(this.signal, this.#onAbort);
    this.runner.close();
    return true;
  }

  async #await(made: Call | undefined): Promise<void> {
    try {
      if (made) this.runner.record(made, await made.request.context.runAsync(made.request, this.signal));
    } catch (error) {
      this.#failure = { error };
    }
    schedule(this);
  }

  readonly #onAbort = (): void => {
    this.reject(abortError(this.signal as AbortSignal));
  };
}

async function runAsync<Args extends unknown[], Result>(
  described: Description<Args>,
  args: Args,
  given: unknown,
): Promise<Result> {
  try {
    const options = checkOptions(given, [...described.optionNames, 'device', 'signal']);
    const signal = checkSignal(options.signal);
    const runner = new Runner(described.task(options, ...args) as Task<Result>, options.device);
    return await new Promise<Result>((resolve, reject) => {
      new PromisedTask(runner, signal, resolve, reject).step();
    });
  } catch (error) {
    throw reported(described.name, error);
  }
}

/** As with an `Algorithm`, the public function that calls it says what the result's type is. */
export class TableFunction<Args extends unknown[]> {
  constructor(private readonly description: Description<Args>) {}

  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- it saves every caller a cast
  run<Result>(args: Args, options: unknown): Result {
    return run(this.description, args, options) as Result;
  }

  runAsync<Result>(args: Args, options: unknown): Promise<Result> {
    return runAsync(this.description, args, options);
  }
}
