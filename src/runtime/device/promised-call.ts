import type { NativeArray, NativeJob, Results } from '../binding';
import { unwatchAbort, watchAbort } from '../abort';
import { allocateHost } from '../arrays';
import { abortError } from '../errors';
import { schedule } from '../event-loop';
import { native, operationNumber } from '../native';
import type { Steps } from '../steps';
import { Call } from './order';
import type { Queue } from './queue';
import { concludeNow, discardHandles, type Request, runNow } from './request';

/** While it is `running`, another thread has it. In every other stage, it goes on by steps on this one. */
type Stage = 'waiting' | 'loading' | 'running' | 'storing' | 'over';

/** The addon decides what is tiny, but it first copies shared arrays, so a larger call must not get that far. */
const MOST_BYTES_TRIED = 2 ** 16;

export class PromisedCall extends Call {
  #stage: Stage = 'waiting';
  #steps: Steps | undefined;
  #job: NativeJob | undefined;
  #results: Results;
  #isInStep = false;
  #hasFailed = false;
  /** Whether it has begun to change what the caller can see, so that an abort comes too late. */
  #isCommitted = false;

  constructor(
    private readonly queue: Queue,
    readonly request: Request,
    readonly signal: AbortSignal | undefined,
    private readonly resolve: (result: unknown) => void,
    private readonly reject: (error: unknown) => void,
  ) {
    super();
    if (signal) watchAbort(signal, this.#onAbort);
  }

  get isWaiting(): boolean {
    return this.#stage === 'waiting';
  }

  get isRunning(): boolean {
    return this.#stage === 'running';
  }

  get #canStep(): boolean {
    return this.#stage === 'loading' || (this.#stage === 'storing' && this.before.size === 0);
  }

  step(): boolean {
    if (this.isWaiting && !this.#hasFailed && this.queue.isNext(this)) this.#tryWithoutJob();
    this.begin();
    if (this.#stage === 'storing' && this.#canStep) this.#takeStep();
    return this.#stage === 'over';
  }

  /** As `step`, but it stops short of the end, because the caller may yet abort a call that it has only just made. */
  begin(): void {
    if (this.#stage === 'waiting') {
      if (this.#hasFailed && this.before.size === 0) this.#end();
      if (this.#hasFailed || !this.queue.admit(this)) return;
      this.#enter('loading', this.#load());
    }
    if (this.#stage === 'loading') this.#takeStep();
  }

  complete(): boolean {
    if (this.#isInStep || this.#stage === 'over') return false;
    if (this.#stage === 'waiting') this.#enter('loading', this.#runWithoutCopies());
    while (this.#canStep) this.#takeStep();
    if (this.isRunning) {
      native().wait(this.#job as NativeJob);
      this.#onRun();
      return this.complete();
    }
    return true;
  }

  #enter(stage: Stage, steps?: Steps): void {
    this.#stage = stage;
    this.#steps = steps;
  }

  #takeStep(): void {
    this.#isInStep = true;
    try {
      if (this.#hasFailed) this.#giveUp();
      else this.#steps?.next();
    } catch (error) {
      this.#fail(error);
      this.#giveUp();
    }
    this.#isInStep = false;
    if (this.#canStep) schedule(this);
  }

  /** A tiny call that starts and ends in one step needs no copies. */
  #tryWithoutJob(): void {
    const { request, queue } = this;
    const { operation, operands, plan } = request;
    if (!operands.isFilled || operands.hostBytes() > MOST_BYTES_TRIED) return;
    this.#isInStep = true;
    try {
      const list = operands.onTurn();
      const results = native().tryTiny(queue.device, operationNumber(operation), list, plan, operands.isRepeatable);
      if (results === null) return;
      this.resolve(concludeNow(queue.device, request, results));
    } catch (error) {
      this.#fail(error);
    } finally {
      this.#isInStep = false;
    }
    this.#end();
  }

  *#load(): Steps {
    const { operation, operands, plan } = this.request;
    const { device, concurrency } = this.queue;
    if (!operands.isFilled) yield* this.#fill();
    const list = operands.onTurn();
    const fetched = operands.fetches.length > 0 ? operands.fetches.map(({ resultAt }) => resultAt) : undefined;
    const job = (this.#job = native().createJob(
      device,
      operationNumber(operation),
      list,
      plan,
      operands.written,
      fetched,
    ));
    while (!native().load(job, list)) yield;
    this.#isCommitted = operands.changesDevice && !operands.isPrivate;
    if (this.before.size === 0 && native().runIfTiny(job, operands.isRepeatable)) {
      this.#enter('storing', this.#store());
      return;
    }
    const earlier = [...this.before].flatMap((turn) =>
      turn instanceof PromisedCall && turn.isRunning ? (turn.#job ?? []) : [],
    );
    native().start(job, earlier, concurrency, this.signal !== undefined && !this.#isCommitted, this.#onRun);
    this.#enter('running');
    this.queue.noteRunning(this);
  }

  /** The last of these steps may run a caller's function that aborts the call. */
  *#fill(): Steps {
    yield* this.request.operands.finishFilling();
    yield;
  }

  readonly #onRun = (): void => {
    if (!this.isRunning) return; // A plain call has completed it.
    this.#enter('storing', this.#store());
    if (this.#canStep) schedule(this);
  };

  /** New results come first, because making them can fail, and the caller's arrays must then be as they were. */
  *#store(): Steps {
    const { operands, finish } = this.request;
    const job = this.#job as NativeJob;
    const results = (this.#results = native().results(this.queue.device, job));
    for (const { resultAt, type } of operands.fetches) {
      if (!results) break;
      const handle = results[resultAt] as NativeArray;
      const array = allocateHost(type, results[resultAt + 1] as number);
      for (let done = 0; (done = native().fetch(handle, [array], done)) < array.length;) yield;
      native().discard(handle);
      results[resultAt] = array;
    }
    for (const steps of operands.writeBacks) steps.next();
    this.#isCommitted ||= operands.changesHost;
    while (!native().store(job, operands.list)) yield;
    for (const steps of operands.writeBacks) yield* steps;
    this.resolve(finish(results));
    this.#results = undefined;
    this.#end();
  }

  /** For a call that a plain one must wait for anyway. */
  *#runWithoutCopies(): Steps {
    if (!this.request.operands.isFilled) yield* this.#fill();
    this.resolve(runNow(this.queue.device, this.request));
    this.#end();
  }

  /** It keeps its place until its turn, since the calls behind it rely on it to follow those before. */
  #giveUp(): void {
    if (this.before.size === 0) this.#end();
    else this.#enter('storing');
  }

  readonly #onAbort = (): void => {
    if (this.signal === undefined || this.#isCommitted) return;
    this.#fail(abortError(this.signal));
    if (this.isRunning) native().cancel(this.#job as NativeJob);
    else schedule(this);
  };

  #fail(error: unknown): void {
    this.#hasFailed = true;
    if (this.signal) unwatchAbort(this.signal, this.#onAbort);
    this.reject(error);
  }

  #end(): void {
    if (this.signal) unwatchAbort(this.signal, this.#onAbort);
    discardHandles(this.#results);
    if (this.#job) native().discard(this.#job);
    this.#enter('over');
    this.queue.leave(this);
  }
}
