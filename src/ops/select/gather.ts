import { Algorithm } from '../../runtime/algorithm';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { shapeOf } from '../../runtime/operands';
import { checkFirstArgument, checkLength } from '../../runtime/plan/blueprint';
import type { AnyData, Beside, Selection, TypeOf } from '../../runtime/types';
import type { SelectOptions, SelectSignature } from './options';

/** @internal */
export const GATHER = new Algorithm('gather', {
  parameters: { input: kind.input, indices: kind.selection },
  options: { out: kind.result },
  prepare: ({ input, indices, out }) => indices(() => input.length)(out, input),
  plan: {
    rehearsals: (array) => [[array(), array('u32')]],
    checkArguments([input, indices], config) {
      checkFirstArgument('input', input, config);
      checkLength('indices', (Array.isArray(indices) ? indices : shapeOf('indices', indices)).length, config);
    },
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    /** `maxLength` bounds both the input and the indices. */
    gather: SelectSignature<'gather', C, A, [indices: Selection]>;
  }
}

/**
 * Element `i` of the result is `input[indices[i]]`. Indices may repeat. One that is negative or past the end is refused
 * before anything is written. `options.out` must be as long as the result.
 *
 * A plain array of booleans is a mask, as long as `input`: it chooses the elements at which it is true.
 *
 * @public
 * @example
 * ```ts
 * const picked = gather(Float64Array.of(0.5, 1.5, 2.5), [2, 0, 2, 1]);
 * assert.deepEqual([...picked], [2.5, 0.5, 2.5, 1.5]);
 * ```
 */
export function gather<A extends AnyData, Out = undefined>(
  input: A,
  indices: Selection,
  options?: SelectOptions & Receiving<Out>,
): Fresh<Beside<A, TypeOf<A>>, Out> {
  return GATHER.run([input, indices], options);
}
