import { countingSort, openDevice, radixSort, sort } from 'cakesort';
import fc from 'fast-check';
import { referenceSortByBits } from '../../../dist/src/selftest/sort/radix';
import { arrayOf, elementTypes, integerTypes, positions } from '../../support/arrays';
import { countsDuring } from '../../support/expect';
import { distributionsOf, generate } from '../../support/inputs';
import { expectSortsWith, keysWithin, limitsOf, sortedWhole } from '../../support/sort';
import { backendTargets, gpuTargets, targets } from '../../support/targets';

const SEED = 1887;

const common = {
  seed: fc.nat(),
  length: fc.oneof(fc.nat(40), fc.nat(5000)),
  valueTypes: fc.array(fc.constantFrom(...elementTypes), { maxLength: 2 }),
  descending: fc.boolean(),
};
const optionsOf = ({ seed, length, valueTypes, descending }) => ({
  values: valueTypes.map((type, i) => generate(type, length, 'random bits', seed + 1 + i)),
  descending,
});

function expectSortsAloneAndStably(method, device, keys, options = {}) {
  const withValues = { ...options, values: [positions(keys.length)] };
  const expected = sortedWhole(keys, withValues);
  expectSortsWith(method, device, keys, options, expected.slice(0, 1));
  expectSortsWith(method, device, keys, withValues, expected);
}

describe.each(targets)('on $name', ({ device, budget, sizesOf }) => {
  const forAny = (problems, check, share = 1) =>
    fc.assert(fc.property(problems, check), { seed: SEED, numRuns: budget.propertyRuns * share });

  describe.each([
    ['radixSort', radixSort],
    ['sort', sort],
  ])('%s', (name, method) => {
    const { sizes, longLength } = sizesOf(name);

    test('gives the bytes of the stable reference', () => {
      const problems = fc
        .constantFrom(...elementTypes)
        .chain((type) =>
          fc.record({ ...common, type: fc.constant(type), distribution: fc.constantFrom(...distributionsOf(type)) }),
        );
      const check = (problem) => {
        const keys = generate(problem.type, problem.length, problem.distribution, problem.seed);
        expectSortsWith(method, device, keys, optionsOf(problem));
      };
      forAny(problems, check, 0.5);
    });

    test.each([0, 1, ...sizes])('%i keys', (length) => {
      expectSortsAloneAndStably(method, device, generate('u32', length));
      expectSortsAloneAndStably(method, device, keysWithin('i32', length, -100, 200), { descending: true });
    });

    test.each([
      ['f32', 'random bits with some special floats', true],
      ['f64', 'only NaNs', false],
      ['i64', 'narrow range with far outliers', false],
      ['u64', 'clustered timestamps', true],
      ['i16', 'Zipf', false],
      ['i8', 'random bits', true],
      ['u32', 'all equal', false],
    ])('a long array of %s: %s', (type, distribution, descending) => {
      expectSortsAloneAndStably(method, device, generate(type, longLength, distribution), { descending });
    });

    test.each([
      [Uint32Array.of(2 ** 32 - 1, 1, 2 ** 32 - 1), false, [1, 0, 2]],
      [Float32Array.of(NaN, Infinity, 1, NaN, Infinity), false, [2, 1, 4, 0, 3]],
      [Float32Array.of(0, -0, -1, 0, -0), false, [2, 1, 4, 0, 3]],
      [Int32Array.of(4, 9, 4, 9, 1), true, [1, 3, 0, 2, 4]],
    ])('orders the host array %p', (keys, descending, order) => {
      const values = positions(keys.length);
      method(keys.slice(), { values, descending, device });
      expect([...values]).toEqual(order);
    });
  });

  test('radixSort orders by any range of bits alone', () => {
    const type = fc.constantFrom('u8', 'u16', 'u32', 'u64');
    const check = (problem) => {
      const keys = generate(problem.type, problem.length, 'random bits', problem.seed);
      const [beginBit, endBit] = problem.bits
        .map((bit) => bit % (8 * keys.BYTES_PER_ELEMENT + 1))
        .sort((a, b) => a - b);
      const options = { ...optionsOf(problem), beginBit, endBit };
      expectSortsWith(radixSort, device, keys, options, referenceSortByBits(keys, beginBit, endBit, options));
    };
    forAny(fc.record({ ...common, type, bits: fc.tuple(fc.nat(64), fc.nat(64)) }), check, 0.25);
  });

  test('radixSort orders a long array by some of its bits', () => {
    const keys = generate('u32', sizesOf('radixSort').longLength);
    expectSortsWith(radixSort, device, keys, { beginBit: 7, endBit: 22 }, referenceSortByBits(keys, 7, 22));
  });

  describe('countingSort', () => {
    test('gives the bytes of the stable reference, anywhere in the range of any type', () => {
      const problems = fc.record({
        ...common,
        type: fc.constantFrom(...integerTypes),
        spread: fc.oneof(fc.nat(3), fc.nat(300), fc.nat(70_000)),
        place: fc.constantFrom(0n, 1n, 2n),
        bounds: fc.subarray(['min', 'max']),
      });
      const check = (problem) => {
        const [bottom, top] = limitsOf(problem.type);
        const spread = Math.min(problem.spread, Number(top - bottom));
        const min = bottom + ((top - bottom - BigInt(spread)) * problem.place) / 2n;
        const given = Object.entries({ min, max: min + BigInt(spread) }).filter(([key]) =>
          problem.bounds.includes(key),
        );
        const keys = keysWithin(problem.type, problem.length, min, spread, problem.seed);
        expectSortsWith(countingSort, device, keys, { ...optionsOf(problem), ...Object.fromEntries(given) });
      };
      forAny(problems, check, 0.5);
    });

    const { sizes, longLength } = sizesOf('countingSort');
    test.each([1, ...sizes])('%i keys, and as many bins', (size) => {
      expectSortsAloneAndStably(countingSort, device, keysWithin('i32', size, -100, 200), { descending: true });
      expectSortsAloneAndStably(countingSort, device, keysWithin('i32', longLength, -7, size - 1));
    });
  });
});

// Simulators would take too long.
for (const { name, device } of backendTargets.filter(({ budget }) => budget.largest > 2 ** 18))
  describe(`on ${name}`, () => {
    test('countingSort takes the widest range', () => {
      expectSortsAloneAndStably(countingSort, device, keysWithin('i32', 1000, -5, 2 ** 24));
    });
  });

for (const { name, device, sizesOf } of gpuTargets)
  describe(`on ${name}`, () => {
    const launchesFor = (keys) => countsDuring(device, () => radixSort(keys, { device })).launches;

    test('radixSort skips the digits on which all keys agree', () => {
      const none = launchesFor(Uint32Array.of(7, 7, 7));
      const perDigit = launchesFor(Uint32Array.of(7, 6, 7)) - none;
      expect(perDigit).toBeGreaterThan(0);
      expect(launchesFor(Uint32Array.of(0x80555501, 0x00555500, 0x80555500))).toBe(none + 2 * perDigit);
      expect(launchesFor(arrayOf('i32', [3, -4, 0]))).toBe(none + perDigit);
    });

    test.each([1, 45, 256])('countingSort works in groups of %i', (groupSize) => {
      const keys = keysWithin('i32', sizesOf('radixSort').longLength, -300, 700);
      expectSortsWith(countingSort, device, keys, { groupSize });
      expectSortsWith(countingSort, device, keys, { groupSize, values: [generate('f64', keys.length)] });
    });
  });

test('countingSort sums millions of bins on one thread', () => {
  using device = openDevice('cpu', { threads: 1 });
  expectSortsAloneAndStably(countingSort, device, keysWithin('u32', 5000, 0, 2 ** 22));
});
