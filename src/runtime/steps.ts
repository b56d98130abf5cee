/**
 * Work that JavaScript must do itself, and that takes time in proportion to the input. A promise lets the event loop turn
 * at a `yield`, so a step should take well under a millisecond, and must expect the caller's arrays to have changed.
 */
export type Steps<Result = void> = Generator<undefined, Result, undefined>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** For `Operands.fill`: nothing now, and `action` when the call's turn comes. */
export function* onTurn(action: () => unknown): Steps {
  yield;
  action();
}

/**
 * Calls `work` on consecutive ranges up to `length`, one in each step. The loop over a range belongs in `work`, because
 * the engine optimises one in an ordinary function far better than one in a generator.
 */
export function* inRanges(length: number, perStep: number, work: (begin: number, end: number) => void): Steps {
  for (let begin = 0; begin < length; begin += perStep) {
    if (begin > 0) yield;
    work(begin, Math.min(begin + perStep, length));
  }
}
