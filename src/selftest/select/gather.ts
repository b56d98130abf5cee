import { type Data, gather } from '../../index';
import { allocateHost } from '../../runtime/arrays';
import { type AnyArray, arrayOf, bytesOf, pick, typeOf } from '../arrays';
import { randomBits, randomIndices, sprinkle } from '../inputs';
import { checksOf } from '../trial';

export function referenceGather<A extends AnyArray>(
  input: A,
  indices: AnyArray | readonly number[],
  fill?: number | bigint,
): A {
  if (fill === undefined) return pick(input, indices.length, (i) => Number(indices[i]));
  const extended = allocateHost(typeOf(input), input.length + 1) as A;
  bytesOf(input).copy(bytesOf(extended));
  extended.set(arrayOf(typeOf(input), [fill]) as never, input.length);
  const isBlank = (index: number): boolean => index === -1 || index === 2 ** 32 - 1;
  return pick(extended, indices.length, (i) => (isBlank(Number(indices[i])) ? input.length : Number(indices[i])));
}

/** Elements, and their flags or indices. Each width occurs on both sides. */
export const TYPE_PAIRS = [
  ['f32', 'u8'],
  ['u8', 'i32'],
  ['f64', 'i16'],
  ['i16', 'u64'],
  ['u32', 'u32'],
  ['i64', 'i32'],
  ['u16', 'u32'],
] as const;

export const checks = checksOf('select', {
  gather(trial) {
    const size = trial.sizesOf('gather').longLength;
    for (const [type, indexType] of TYPE_PAIRS) {
      const random = trial.begin({ size, types: `${type}+${indexType}` });
      const [input, indices] = [randomBits(type, 300, random), randomIndices(indexType, size, 300, random)];
      const gathered: Data = trial.keep(gather(trial.upload(input), trial.upload(indices)));
      trial.expectSame('the result', gathered, referenceGather(input, indices));
    }
  },

  fill(trial) {
    const size = trial.sizesOf('gather').longLength;
    for (const [type, indexType] of TYPE_PAIRS.slice(1)) {
      const random = trial.begin({ size, types: `${type}+${indexType}` });
      const input = randomBits(type, 300, random);
      const indices = sprinkle(
        randomIndices(indexType, size, 300, random),
        arrayOf(indexType, [2 ** 32 - 1]),
        2,
        random,
      );
      const gathered: Data = trial.keep(gather(trial.upload(input), trial.upload(indices), { fill: 77 }));
      trial.expectSame('the result', gathered, referenceGather(input, indices, 77));
    }
  },

  strays(trial) {
    for (const type of ['i8', 'i16', 'i32', 'i64'] as const) {
      const random = trial.begin({ size: 3, types: `u32+${type}` });
      const before = randomBits('u32', 3, random);
      const [input, out] = [trial.upload(new Uint32Array(300)), trial.upload(before)];
      trial.expectRefusal('INVALID_ARGUMENT', () => gather(input, trial.upload(arrayOf(type, [0, -1, -2])), { out }));
      trial.expectSame('out', out, before);
    }
  },
});
