import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';

let readings = 0;

/** In the tests of this block, the clock moves so many milliseconds each time that it is read, and not otherwise. */
export function withClockStep(milliseconds: number): void {
  let spy;
  beforeEach(() => {
    let now = performance.now();
    spy = jest.spyOn(performance, 'now').mockImplementation(() => (readings++, (now += milliseconds)));
  });
  afterEach(() => spy.mockRestore());
}

/**
 * Calls `onTurn` at once, and then after each turn of the event loop in which the package has read that clock, until the
 * promise settles. So the turns that pass while another thread works do not count. Gives the outcome, and the count.
 */
export async function turnByTurn(promise: Promise<unknown>, onTurn: (turn: number) => unknown = () => undefined) {
  let outcome;
  promise.then(
    (result) => (outcome = { result }),
    (error) => (outcome = { error }),
  );
  let turns = 0;
  for (let seen = -1; !outcome; await setImmediate()) {
    if (seen !== readings) onTurn(turns++);
    seen = readings;
  }
  return { ...outcome, turns };
}
