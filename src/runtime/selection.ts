import { Eventual } from './eventual';
import type { Finish, Operands, Shape } from './operands';
import { type Conversion, isMask, POSITIONS, positionsOfMask } from './plain-arrays';
import type { Result } from './result';
import type { Kind, Slot } from './slots';
import type { AnyData } from './types';

/** Makes a result with `width` elements for each position that is selected, of the type and in the place of `beside`. */
export type Selected = (out: Result, beside: Shape, width?: number) => Finish<AnyData>;

/**
 * Indices or a mask. The description completes it by saying, when asked, how many things there are to choose from, and
 * how to read plain indices.
 */
export const selection: Kind<(choices: () => number, conversion?: Conversion) => Selected> = {
  native: { type: 'NamedArray', reader: 'integers' },
  read:
    (value, slot, operands) =>
    (choices, conversion = POSITIONS) => {
      if (isMask(value)) return passMask(value, choices(), slot, operands);
      const { length } = operands.converted(slot, value, conversion);
      return (out, beside, width = 1) => out.exactly(beside, beside.type, length * width);
    },
};

function passMask(mask: readonly unknown[], choices: number, slot: Slot, operands: Operands): Selected {
  const positions = new Eventual(operands, positionsOfMask(slot.name, mask, choices));
  positions.whenKnown((known) => operands.input(slot, known));
  return (out, beside, width = 1) => {
    // The caller's array must be taken at the call. Its length is the addon's to check.
    if (out.given !== undefined) return out.exactly(beside, beside.type, 0);
    let finish: Finish<AnyData>;
    positions.whenKnown(({ length }) => (finish = out.exactly(beside, beside.type, length * width)));
    return (results) => finish(results);
  };
}
