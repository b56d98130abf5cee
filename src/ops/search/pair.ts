// What the operations on two arrays of one type have in common.

import { type Blueprint, checkFirstArgument } from '../../runtime/plan/blueprint';
import type { AnyData, TypeOf } from '../../runtime/types';

/** An array with the element type of `K`, on the host or on a device. */
export type SameType<K> = NoInfer<K> | AnyData<TypeOf<K>>;

/** @internal Holds both arrays to a plan's `type` and `maxLength`. */
export function checkingBoth(...names: [string, string]): Blueprint['checkArguments'] {
  return (args, config) => {
    for (const [index, name] of names.entries()) checkFirstArgument(name, args[index], config);
  };
}
