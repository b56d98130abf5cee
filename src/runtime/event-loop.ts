// What promises do on this thread, they do here: in short steps, and for a bounded time in each turn of the event loop.

import { performance } from 'node:perf_hooks';
import * as timers from 'node:timers';
import { Fifo } from './fifo';

/** Long enough for hundreds of small calls, and short enough that other requests hardly notice. */
const MILLISECONDS_PER_TURN = 3;

// A test's fake timers must not stop promises from settling.
const { setImmediate } = timers;

export interface Stepper {
  /** Whether it is in the line. Only this module touches it. */
  isDue: boolean;
  /** Takes well under a millisecond, and does not throw. */
  step(): void;
}

const line = new Fifo<Stepper>();
let isScheduled = false;

/** Asks for one step, after those that others have asked for. So a small call never waits for all of a large copy. */
export function schedule(stepper: Stepper): void {
  if (stepper.isDue) return;
  stepper.isDue = true;
  line.push(stepper);
  if (isScheduled) return;
  isScheduled = true;
  setImmediate(takeSteps);
}

function takeSteps(): void {
  const deadline = performance.now() + MILLISECONDS_PER_TURN;
  for (let next = line.shift(); next; next = line.shift()) {
    next.isDue = false;
    next.step();
    if (line.first && performance.now() > deadline) break;
  }
  isScheduled = line.first !== undefined;
  if (isScheduled) setImmediate(takeSteps);
}
