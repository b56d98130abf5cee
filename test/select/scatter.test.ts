import { scatter } from 'cakesort';
import * as promises from 'cakesort/promises';
import fc from 'fast-check';
import { Random, randomIndices, shuffled } from '../../dist/src/selftest/inputs';
import { referenceScatter } from '../../dist/src/selftest/select/scatter';
import { arrayOf, elementTypes, integerTypes, positions } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectRejects, expectSameBytes } from '../support/expect';
import { generate } from '../support/inputs';
import { placesOn } from '../support/places';
import { backendTargets, targets } from '../support/targets';

describe.each(targets)('scatter on $name', ({ device, budget, sizesOf }) => {
  const places = placesOn(device);
  const { sizes, longLength } = sizesOf('scatter');

  const problems = fc.record({
    indexType: fc.constantFrom(...integerTypes),
    length: fc.integer({ min: 1, max: 5000 }),
    count: fc.oneof(fc.nat(40), fc.nat(5000), fc.constant(5000)),
    seed: fc.nat(),
  });

  function check(type, { indexType, length, count, seed, place, run = scatter }) {
    const { put, take } = places[place];
    const [input, before] = [
      generate(type, count, 'random bits', seed),
      generate(type, length, 'random bits', seed + 1),
    ];
    const indices = randomIndices(indexType, count, length, new Random(seed));
    const out = put(before);
    expect(run(put(input), put(indices), { out, device }) === out).toBe(true);
    expectSameBytes(take(out), referenceScatter(input, indices, before));
  }

  test('gives the bytes of the reference', () => {
    const [types, where] = [fc.constantFrom(...elementTypes), fc.constantFrom('host', 'device')];
    const property = fc.property(types, where, problems, (type, place, problem) => check(type, { ...problem, place }));
    fc.assert(property, { seed: 4, numRuns: budget.propertyRuns / 2 });
  });

  test('follows a permutation of any length', () => {
    for (const length of [0, 1, ...sizes]) {
      const order = shuffled(length, new Random(length));
      expectSameBytes(scatter(order, order, { device }), positions(length));
    }
  });

  test.each([
    ['anywhere', () => randomIndices('u32', longLength, longLength, new Random(1))],
    ['all equal', () => new Uint32Array(longLength).fill(7)],
    ['in runs', () => positions(longLength).map((i) => i >> 2)],
    ['only at both ends', () => positions(longLength).fill(0, -1)],
  ])('lets the last win, and leaves zeros, with equal indices %s', (_, draw) => {
    const [input, indices] = [positions(longLength).map((i) => i + 1), draw()];
    expectSameBytes(scatter(input, indices, { device }), referenceScatter(input, indices));
  });

  test.each([0, longLength - 1])('names the first stray, at %i, and writes nothing', (position) => {
    const indices = positions(longLength).fill(longLength + 1, -1);
    indices[position] = longLength;
    using out = device.alloc('u8', longLength);
    expectRefused(
      () => scatter(new Uint8Array(longLength).fill(1), indices, { out }),
      `scatter: indices[${position}] is ${longLength},`,
      `options.out.length (${longLength})`,
    );
    expect(out.download().includes(1)).toBe(false);
  });

  test('has a plan that serves any lengths and indices, and allocates nothing', () => {
    using plan = device.plan({ algorithm: 'scatter', type: 'i16', maxLength: 5000 });
    const run = (...args) => expectNoAllocation(device, () => plan.run(...args));
    const property = fc.property(problems, (problem) => check('i16', { ...problem, place: 'device', run }));
    fc.assert(property, { seed: 4, numRuns: 10 });
    expectRefused(() => plan.run(new Int16Array(1), [0], { out: new Int16Array(5001) }), 'options.out', 'maxLength');
  });
});

describe.each(backendTargets)('scatter on $name', ({ device }) => {
  const input = Int32Array.of(10, 11, 12);

  test('as a promise leaves its result where the input lives', async () => {
    expect([...(await promises.scatter(input, [2, 2, 0], { device }))]).toEqual([12, 0, 11]);
    using scattered = await promises.scatter(device.upload(input), [1, 1, 1]);
    expect([...scattered.download()]).toEqual([0, 12, 0]);
    const out = new Int32Array(0);
    await expectRejects(promises.scatter(input, [0, 0, 0], { out, device }), 'INVALID_ARGUMENT', 'indices[0]');
  });

  test.each([ArrayBuffer, SharedArrayBuffer])(
    'as a promise writes back only what the indices name, to a %p',
    async (Memory) => {
      const length = 2 ** 15;
      const out = new Uint32Array(new Memory(4 * length)).fill(5);
      const indices = randomIndices('u32', length, length, new Random(2)).fill(length - 1, -1);
      const expected = referenceScatter(positions(length), indices, out);
      const unnamed = positions(length).find((i) => !indices.includes(i));
      const pending = promises.scatter(positions(length), indices, { out, device });
      await new Promise(setImmediate);
      out[unnamed] = expected[unnamed] = 6;
      expect((await pending) === out).toBe(true);
      expectSameBytes(out, expected);
    },
  );

  test.each([
    ['indices must hold integers', new Float64Array(3), {}],
    ['indices has 2 elements, but must have input.length (3)', [0, 1], {}],
    ['indices[1]', [0, -1, 1], {}],
    ['indices[0]', [true, false, true], {}],
    ['less than input.length (3). For a longer result, give options.out.', [0, 1, 3], {}],
    ['indices[2] is -128', arrayOf('i8', [0, 1, -128]), { out: new Int32Array(300) }],
    ['indices[2] is 4294967296', arrayOf('u64', [0, 1, 2 ** 32]), {}],
    ['options.out holds f32', [0, 1, 2], { out: new Float32Array(3) }],
    ['options.out must be a typed array', [0, 1, 2], { out: [0, 0, 0] }],
    ['options.out overlaps input', [2, 1, 0], { out: input }],
  ])('refuses with "%s"', (message, indices, options) => {
    expectRefused(() => scatter(input, indices, { ...options, device }), message);
  });
});
