import type { NativeDevice } from '../binding';
import { abortError } from '../errors';
import { schedule } from '../event-loop';
import { Fifo } from '../fifo';
import { atOnce } from '../steps';
import type { DeviceOptions } from './info';
import { Order, Turn } from './order';
import { PromisedCall } from './promised-call';
import { claimsOf, type Request, runNow } from './request';

/** So many calls, with so many bytes of copies, may wait on the native side. They then need no turn of the loop to start. */
const MOST_CALLS_AHEAD = 256;
const MOST_BYTES_AHEAD = 2 ** 24;
/** The share of a memory limit that those copies may take. It is small, because a running call may need the rest. */
const SHARE_AHEAD = 1 / 256;

/** What a call that has been let in takes up. */
interface Admission {
  /** The size of its copies, if it went ahead. If not, it has one of the device's places. */
  readonly bytesAhead: number | undefined;
  /** What it will change as it ends. A later call that uses any of these cannot go ahead. */
  changes?: readonly object[];
}

/**
 * Decides when the calls on one device start. A call copies its host arrays as it starts, so it sees what earlier calls
 * wrote, and a long queue holds few copies.
 */
export class Queue {
  readonly concurrency: number;
  readonly #mostBytesAhead: number;
  readonly #order = new Order();
  /** With a concurrency of 1, every call claims the device. */
  readonly #wholeDevice: readonly object[] | undefined;
  readonly #admitted = new Map<PromisedCall, Admission>();
  /** Calls that lack only a place. */
  readonly #crowd = new Fifo<PromisedCall>();
  readonly #changing = new Set<object>();
  #placesTaken = 0;
  #bytesAhead = 0;

  constructor(
    readonly device: NativeDevice,
    { concurrency = 1, memoryLimitBytes = Infinity }: DeviceOptions,
  ) {
    this.concurrency = concurrency;
    if (concurrency === 1) this.#wholeDevice = [this];
    this.#mostBytesAhead = Math.min(MOST_BYTES_AHEAD, memoryLimitBytes * SHARE_AHEAD);
  }

  /** First completes the calls that it follows, on this thread. Filling it may run a caller's function that makes more. */
  run(request: Request): unknown {
    if (!request.operands.isFilled) {
      this.#completeBefore(request);
      atOnce(request.operands.finishFilling());
    }
    this.#completeBefore(request);
    return runNow(this.device, request);
  }

  runAsync(request: Request, signal: AbortSignal | undefined): Promise<unknown> {
    if (signal?.aborted) return Promise.reject(abortError(signal));
    return new Promise((resolve, reject) => {
      const call = new PromisedCall(this, request, signal, resolve, reject);
      this.#order.enter(call, this.#wholeDevice ?? claimsOf(request));
      if (this.isNext(call)) call.begin();
      else if (areRunning(call.before)) schedule(call);
    });
  }

  /** Does `action` once the calls made so far that use `handle`, or else all of them, are over. That may be at once. */
  afterPending(action: () => void, handle?: object): void {
    const disposal = new Turn(action);
    this.#order.enter(disposal, this.#wholeDevice ?? (handle ? [handle] : this.#order.allClaims()));
    if (disposal.before.size > 0) return;
    action();
    this.#order.leave(disposal);
  }

  /** Whether a waiting call may start now. If not, it gets another step when that may have changed. */
  admit(call: PromisedCall): boolean {
    if (this.isNext(call)) {
      this.#placesTaken++;
      this.#admitted.set(call, { bytesAhead: undefined });
    } else if (!this.#sendAhead(call)) {
      if (call.before.size === 0 && this.#firstOfCrowd() !== call) this.#crowd.push(call);
      return false;
    }
    if (this.#crowd.first === call) this.#crowd.shift();
    this.#callNextOfCrowd();
    return true;
  }

  noteRunning(call: PromisedCall): void {
    const { operands } = call.request;
    // If one of its host arrays is lost, its device arrays are put back.
    const changes = operands.changesDevice && operands.changesHost ? claimsOf(call.request) : operands.changes();
    for (const each of changes) this.#changing.add(each);
    (this.#admitted.get(call) as Admission).changes = changes;
    for (const next of call.after) if (next instanceof PromisedCall) schedule(next);
  }

  leave(call: PromisedCall): void {
    const admission = this.#admitted.get(call);
    if (admission) {
      this.#admitted.delete(call);
      if (admission.bytesAhead === undefined) this.#placesTaken--;
      else this.#bytesAhead -= admission.bytesAhead;
      for (const each of admission.changes ?? []) this.#changing.delete(each);
    }
    this.#order.leave(call);
    this.#callNextOfCrowd();
  }

  #completeBefore(request: Request): void {
    if (!this.#order.isEmpty) this.#order.completeBefore(this.#wholeDevice ?? claimsOf(request));
  }

  /** Whether a waiting call has none before it, and a place. */
  isNext(call: PromisedCall): boolean {
    return call.before.size === 0 && this.#placesTaken < this.concurrency && this.#isNextOfCrowd(call);
  }

  #isNextOfCrowd(call: PromisedCall): boolean {
    return (this.#firstOfCrowd() ?? call) === call;
  }

  #firstOfCrowd(): PromisedCall | undefined {
    while (this.#crowd.first?.isWaiting === false) this.#crowd.shift();
    return this.#crowd.first;
  }

  #callNextOfCrowd(): void {
    const next = this.#firstOfCrowd();
    if (next) schedule(next);
  }

  /** Lets a call in before its turn, if nobody could tell. */
  #sendAhead(call: PromisedCall): boolean {
    const { request, signal, before } = call;
    const { operands } = request;
    // A call that changes the device cannot be aborted once it is let in.
    if (!operands.isFilled || (signal && operands.changesDevice) || !areRunning(before)) return false;
    if (before.size === 0 && !this.#isNextOfCrowd(call)) return false;
    const bytesAhead = operands.hostBytes();
    const hasRoom =
      this.#admitted.size - this.#placesTaken < MOST_CALLS_AHEAD &&
      this.#bytesAhead + bytesAhead <= this.#mostBytesAhead;
    if (!hasRoom || claimsOf(request).some((claim) => this.#changing.has(claim))) return false;
    this.#bytesAhead += bytesAhead;
    this.#admitted.set(call, { bytesAhead });
    return true;
  }
}

function areRunning(turns: Iterable<Turn>): boolean {
  for (const turn of turns) if (!(turn instanceof PromisedCall && turn.isRunning)) return false;
  return true;
}
