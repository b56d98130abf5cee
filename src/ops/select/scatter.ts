import { Algorithm } from '../../runtime/algorithm';
import { refusePlainTarget } from '../../runtime/arrays';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { shapeOf } from '../../runtime/operands';
import { checkFirstArgument, checkLength } from '../../runtime/plan/blueprint';
import type { AnyData, Beside, Integers, TypeOf } from '../../runtime/types';
import type { SelectOptions, SelectSignature } from './options';

/** @internal */
export const SCATTER = new Algorithm('scatter', {
  parameters: { input: kind.input, indices: kind.integers },
  options: { out: kind.result },
  prepare({ input, out }) {
    if (out.given === undefined) return out.exactly(input, input.type, input.length);
    refusePlainTarget(out.name, out.given);
    return out.updated(input.type);
  },
  plan: {
    rehearsals: (array) => [[array(), array('u32')]],
    checkArguments([input], config, { out }) {
      checkFirstArgument('input', input, config);
      if (out === undefined) return;
      refusePlainTarget('options.out', out);
      checkLength('options.out', shapeOf('options.out', out).length, config);
    },
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    /** `maxLength` bounds both the input and `options.out`. */
    scatter: SelectSignature<'scatter', C, A, [indices: Integers]>;
  }
}

/**
 * Element `indices[i]` of the result is `input[i]`. Of equal indices the last wins, on every device. One that is negative
 * or past the end of the result is refused before anything is written.
 *
 * `options.out` may have any length, and keeps the elements that no index names. Without it, the result is as long as
 * the input, and those elements are zero.
 *
 * @public
 * @example
 * ```ts
 * assert.deepEqual([...scatter(Int32Array.of(10, 20, 30), [2, 0, 2])], [20, 0, 30]);
 *
 * const stock = Int32Array.of(5, 5, 5, 5);
 * scatter(Int32Array.of(9, 7), [3, 1], { out: stock });
 * assert.deepEqual([...stock], [5, 7, 5, 9]);
 * ```
 */
export function scatter<A extends AnyData, Out = undefined>(
  input: A,
  indices: Integers,
  options?: SelectOptions & Receiving<Out>,
): Fresh<Beside<A, TypeOf<A>>, Out> {
  return SCATTER.run([input, indices], options);
}
