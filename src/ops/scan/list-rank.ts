import { Algorithm } from '../../runtime/algorithm';
import { checkInteger } from '../../runtime/checks';
import { fail } from '../../runtime/errors';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { Shape } from '../../runtime/operands';
import { LINKS } from '../../runtime/plain-arrays';
import type { ConfigBase, Signature } from '../../runtime/plan/signature';
import type { Kind } from '../../runtime/slots';
import type { AnyData, Beside, CallOptions, Data, TypeOf } from '../../runtime/types';

/** @public */
export interface ListRankOptions extends CallOptions {
  /** Receives the result in place of a new array. It has the type and length of `values`, and overlaps no argument. */
  out?: AnyData;
}

/** For each node, the one that follows it, or -1. @public */
export type Links = Data<'i32'> | readonly (number | bigint)[];

/** Links are i32, and reach no further. */
const MAX_NODES = 2 ** 31;

const links: Kind<Shape> = {
  ...kind.input,
  read: (value, slot, operands) => operands.converted(slot, value, LINKS),
};

/** @internal */
export const LIST_RANK = new Algorithm('listRank', {
  parameters: { values: kind.input, next: links, head: kind.deferred(kind.integer()) },
  options: { out: kind.result },
  prepare({ values, head, out }) {
    const { type, length } = values;
    // The addon would say so too, but only after a result of that length had been allocated.
    if (length > MAX_NODES) {
      fail('INVALID_ARGUMENT', `values has ${length} elements, but the limit of a list is ${MAX_NODES}.`);
    }
    // An empty list has no head. It may be given as -1, the link to nothing, or as 0.
    const [least, most] = length === 0 ? [-1, 0] : [0, length - 1];
    head.set(Math.max(checkInteger(head.name, head.given, least, most), 0));
    return out.exactly(values, type, length);
  },
  plan: {
    fields: (zod) => ({ maxLength: zod.int().min(0).max(MAX_NODES) }),
    rehearsals: (array) => [[array(), array('i32'), 0]],
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    listRank: Signature<
      ConfigBase<'listRank'>,
      AnyData<C['type']>,
      [next: Links, head: number],
      { out?: AnyData<C['type']> },
      Beside<A, C['type']>
    >;
  }
}

/**
 * The values of a linked list, in its order. The list starts at node `head`; node `i` holds `values[i]` and is followed
 * by node `next[i]`, which is -1 at the tail.
 *
 * The list must pass through every node once. A link out of range, a cycle, a node with two predecessors and a node
 * that is not reached are refused before anything is written, and the message names the node.
 *
 * @public
 * @example
 * ```ts
 * const inOrder = listRank(Float64Array.of(0.5, 1.5, 2.5), Int32Array.of(-1, 2, 0), 1);
 * assert.deepEqual([...inOrder], [1.5, 2.5, 0.5]);
 * ```
 */
export function listRank<A extends AnyData, Out = undefined>(
  values: A,
  next: Links,
  head: number,
  options?: ListRankOptions & Receiving<Out>,
): Fresh<Beside<A, TypeOf<A>>, Out> {
  return LIST_RANK.run([values, next, head], options);
}
