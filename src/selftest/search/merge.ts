import { merge, type NanOrder } from '../../index';
import { allocateHost } from '../../runtime/arrays';
import { type AnyArray, bytesOf, pick, typeOf } from '../arrays';
import { awkwardElements } from '../inputs';
import { referenceSort } from '../sort/cake-sort';
import { referenceArgsort } from '../sort/group';
import { checksOf } from '../trial';

type Order = NanOrder & { descending?: boolean };

/** A merge is the stable sort of `a` followed by `b`. */
export function referenceMerge(a: AnyArray, b: AnyArray, { descending, nan }: Order = {}) {
  const joined = allocateHost(typeOf(a), a.length + b.length);
  bytesOf(joined).set(bytesOf(a));
  bytesOf(joined).set(bytesOf(b), a.byteLength);
  const order = referenceArgsort(joined, { descending, nan });
  return { keys: pick(joined, order.length, (i) => Number(order[i])), order };
}

const CASES = [
  ['u8', { descending: true }],
  ['i16', {}],
  ['u32', {}],
  ['f32', { descending: true }],
  ['i64', {}],
  ['f64', { descending: true, nan: 'last' }],
] as const;

export const checks = checksOf('search', {
  merge(trial) {
    const size = trial.sizesOf('merge').longLength;
    for (const [type, order] of CASES) {
      const random = trial.begin({ size, types: type, ...order });
      const draw = (length: number): AnyArray =>
        referenceSort(awkwardElements(type, length, random), { size: length }, order)[0] as AnyArray;
      const [a, b] = [draw(size), draw(size >> 1)];
      const merged = merge(trial.upload(a), trial.upload(b), order);
      const [keys, positions] = [trial.keep(merged.keys), trial.keep(merged.order)];
      const expected = referenceMerge(a, b, order);
      trial.expectSame('keys', keys, expected.keys);
      trial.expectSame('order', positions, expected.order);
    }
  },
});
