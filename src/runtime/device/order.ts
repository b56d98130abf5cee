import { schedule, type Stepper } from '../event-loop';

/** The place of a call or a disposal among the others, from when it is made until it is over. */
export class Turn {
  static #count = 0;

  readonly number = Turn.#count++;
  /** What it has to itself, as far as later turns go. */
  claims: readonly object[] = [];
  /** The turns that it directly follows, and that are not over. */
  readonly before = new Set<Turn>();
  readonly after: Turn[] = [];

  /** `dispose` is all that a disposal does. */
  constructor(readonly dispose?: () => void) {}
}

export abstract class Call extends Turn implements Stepper {
  isDue = false;

  abstract step(): boolean;
  /** Does all that is left, here and now. Returns false if it cannot, because this comes from one of its own steps. */
  abstract complete(): boolean;
}

/** Turns that claim the same thing end in the order in which they came. */
export class Order {
  readonly #lastToClaim = new Map<object, Turn>();

  get isEmpty(): boolean {
    return this.#lastToClaim.size === 0;
  }

  /** A turn that makes these claims follows every other. */
  allClaims(): object[] {
    return [...this.#lastToClaim.keys()];
  }

  enter(turn: Turn, claims: readonly object[]): void {
    turn.claims = claims.length > 0 ? claims : [turn];
    for (const claim of turn.claims) {
      const last = this.#lastToClaim.get(claim);
      this.#lastToClaim.set(claim, turn);
      if (!last || last === turn || turn.before.has(last)) continue;
      last.after.push(turn);
      turn.before.add(last);
    }
  }

  /** For a turn that has none before it. Disposals that waited only for it are done at once, as its caller expects. */
  leave(first: Turn): void {
    const leaving = [first];
    for (const turn of leaving) {
      for (const claim of turn.claims) if (this.#lastToClaim.get(claim) === turn) this.#lastToClaim.delete(claim);
      for (const next of turn.after.splice(0)) {
        next.before.delete(turn);
        if (next.before.size > 0) continue;
        if (next instanceof Call) {
          schedule(next);
        } else {
          next.dispose?.();
          leaving.push(next);
        }
      }
    }
  }

  /** Completes the turns that one with these claims would follow. A caller's function may make more of them meanwhile. */
  completeBefore(claims: readonly object[]): void {
    for (let hasCompleted = true; hasCompleted;) {
      hasCompleted = false;
      for (const turn of this.#turnsBefore(claims)) {
        if (turn instanceof Call && turn.before.size === 0 && turn.complete()) hasCompleted = true;
      }
    }
  }

  #turnsBefore(claims: readonly object[]): Turn[] {
    const turns = new Set(claims.flatMap((claim) => this.#lastToClaim.get(claim) ?? []));
    for (const turn of turns) for (const earlier of turn.before) turns.add(earlier);
    return [...turns].sort((a, b) => a.number - b.number);
  }
}
