import { Algorithm } from '../../runtime/algorithm';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import { shapeOf } from '../../runtime/operands';
import { POSITIONS, POSITIONS_OR_NONE } from '../../runtime/plain-arrays';
import { checkFirstArgument, checkLength } from '../../runtime/plan/blueprint';
import type { ConfigBase, Signature } from '../../runtime/plan/signature';
import type { AnyData, Beside, Selection, TypeOf } from '../../runtime/types';
import { fill, type Filling, setFill } from './fill';
import type { SelectOptions } from './options';

/** @public */
export interface GatherOptions extends SelectOptions, Filling {}

export interface GatherConfig extends ConfigBase<'gather'>, Filling {}

/** @internal */
export const GATHER = new Algorithm('gather', {
  parameters: { input: kind.input, indices: kind.selection },
  options: { out: kind.result, fill },
  prepare({ input, indices, out, fill }) {
    const isFilling = fill.given !== undefined;
    if (isFilling) setFill(fill, input.type);
    return indices(() => input.length, isFilling ? POSITIONS_OR_NONE : POSITIONS)(out, input);
  },
  plan: {
    // A zod number is finite.
    fields: (zod) => ({
      fill: zod.union([zod.number(), zod.bigint(), zod.nan(), zod.literal([Infinity, -Infinity])]).optional(),
    }),
    openOptions: ['fill'],
    rehearsals: (array) => [undefined, 0].map((fill) => [array(), array('u32'), { fill }]),
    checkArguments([input, indices], config) {
      checkFirstArgument('input', input, config);
      checkLength('indices', (Array.isArray(indices) ? indices : shapeOf('indices', indices)).length, config);
    },
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    /** `maxLength` bounds both the input and the indices. */
    gather: Signature<
      GatherConfig,
      AnyData<C['type']>,
      [indices: Selection],
      Filling & { out?: AnyData<C['type']> },
      Beside<A, C['type']>
    >;
  }
}

/**
 * Element `i` of the result is `input[indices[i]]`. Indices may repeat. One that is negative or past the end is refused
 * before anything is written, but with `options.fill`, -1 and 2^32 - 1 give that value. `options.out` must be as long as
 * the result.
 *
 * A plain array of booleans is a mask, as long as `input`: it chooses the elements at which it is true.
 *
 * @public
 * @example
 * ```ts
 * const picked = gather(Float64Array.of(0.5, 1.5, 2.5), [2, 0, 2, 1]);
 * assert.deepEqual([...picked], [2.5, 0.5, 2.5, 1.5]);
 * assert.deepEqual([...gather(picked, [1, -1], { fill: NaN })], [0.5, NaN]);
 * ```
 */
export function gather<A extends AnyData, Out = undefined>(
  input: A,
  indices: Selection,
  options?: GatherOptions & Receiving<Out>,
): Fresh<Beside<A, TypeOf<A>>, Out> {
  return GATHER.run([input, indices], options);
}
