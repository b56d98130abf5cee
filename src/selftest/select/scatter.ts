import { type Data, scatter } from '../../index';
import { allocateHost } from '../../runtime/arrays';
import { type AnyArray, arrayOf, bitsOf, typeOf } from '../arrays';
import { randomBits, randomIndices, shuffled } from '../inputs';
import { checksOf } from '../trial';
import { TYPE_PAIRS } from './gather';

/** `before` is what `options.out` holds, and stays unchanged. */
export function referenceScatter<A extends AnyArray>(input: A, indices: AnyArray | readonly number[], before?: A): A {
  const result = allocateHost(typeOf(input), (before ?? input).length);
  const [from, to] = [bitsOf(input), bitsOf(result)];
  if (before) to.set(bitsOf(before) as never);
  for (let i = 0; i < indices.length; i++) to[Number(indices[i])] = from[i] ?? 0;
  return result as A;
}

export const checks = checksOf('scatter', {
  permutations(trial) {
    const size = trial.sizesOf('scatter').longLength;
    for (const type of ['u8', 'i16', 'f32', 'u64'] as const) {
      const random = trial.begin({ size, types: type });
      const [input, indices] = [randomBits(type, size, random), shuffled(size, random)];
      const scattered: Data = trial.keep(scatter(trial.upload(input), trial.upload(indices)));
      trial.expectSame('the result', scattered, referenceScatter(input, indices));
    }
  },

  repeats(trial) {
    const size = trial.sizesOf('scatter').longLength;
    for (const [type, indexType] of TYPE_PAIRS) {
      const random = trial.begin({ size, types: `${type}+${indexType}` });
      const [input, before] = [randomBits(type, size, random), randomBits(type, size + 5, random)];
      const indices = randomIndices(indexType, size, before.length, random);
      const out = trial.upload(before);
      scatter(trial.upload(input), trial.upload(indices), { out });
      trial.expectSame('out', out, referenceScatter(input, indices, before));
    }
  },

  strays(trial) {
    for (const type of ['i8', 'i16', 'i32', 'i64'] as const) {
      const before = randomBits('u32', 300, trial.begin({ size: 3, types: `u32+${type}` }));
      const [input, out] = [trial.upload(new Uint32Array(3)), trial.upload(before)];
      trial.expectRefusal('INVALID_ARGUMENT', () => scatter(input, trial.upload(arrayOf(type, [0, 1, -1])), { out }));
      trial.expectSame('out', out, before);
    }
  },
});
