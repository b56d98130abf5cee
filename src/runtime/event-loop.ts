// What promises do on this thread, they do here: in short steps, and for a bounded time in each turn of the event loop.

import { performance } from 'node:perf_hooks';
import * as timers from 'node:timers';
import { Fifo } from './fifo';

/** Long enough for hundreds of small calls, and short enough that other requests hardly notice. */
const MILLISECONDS_PER_TURN = 2;

// A test's fake timers must not stop promises from settling.
const { setImmediate } = timers;

export interface Stepper {
  /** Whether it is in the line. Only this module touches it. */
  isDue: boolean;
  /** Takes well under a millisecond, and does not throw. Returns whether it has settled a promise. */
  step(): boolean;
}

const line = new Fifo<Stepper>();
const resolved = Promise.resolve();
let hasNextTurn = false;
let deadline = 0;

/** Asks for one step, after those that others have asked for. So a small call never waits for all of a large copy. */
export function schedule(stepper: Stepper): void {
  if (stepper.isDue) return;
  stepper.isDue = true;
  line.push(stepper);
  askForTurn();
}

function askForTurn(): void {
  if (!hasNextTurn) setImmediate(takeTurn);
  hasNextTurn = true;
}

function takeTurn(): void {
  hasNextTurn = false;
  deadline = performance.now() + MILLISECONDS_PER_TURN;
  takeSteps();
}

function takeSteps(): void {
  for (let next; (next = line.shift());) {
    next.isDue = false;
    // Whoever awaits a call goes on before the next one ends, and that time counts too.
    if (next.step()) {
      void resolved.then(goOnAfterMicrotasks);
      break;
    }
    if (performance.now() > deadline) break;
  }
  if (line.first) askForTurn();
}

function goOnAfterMicrotasks(): void {
  process.nextTick(goOn);
}

function goOn(): void {
  if (line.first && performance.now() <= deadline) takeSteps();
}
