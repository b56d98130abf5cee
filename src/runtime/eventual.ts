import type { Operands } from './operands';
import type { Steps } from './steps';

/** What steps that fill a call's operands come to. A short input gives it at once, and a long one at the call's turn. */
export class Eventual<Value> {
  #outcome: { readonly value: Value } | undefined;
  readonly #waiting: ((value: Value) => void)[] = [];

  constructor(operands: Operands, steps: Steps<Value>) {
    operands.fill(this.#follow(steps));
  }

  /** `action` runs before the native call does. It may set operands, and what it throws fails the call. */
  whenKnown(action: (value: Value) => void): void {
    if (this.#outcome) action(this.#outcome.value);
    else this.#waiting.push(action);
  }

  *#follow(steps: Steps<Value>): Steps {
    const value = yield* steps;
    this.#outcome = { value };
    for (const action of this.#waiting) action(value);
  }
}
