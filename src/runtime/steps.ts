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
