import { rank } from 'cakesort';
import * as promises from 'cakesort/promises';
import { referenceRank, referenceRanks } from '../../dist/src/selftest/statistics/rank';
import { f32 } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectSameBytes } from '../support/expect';
import { generate } from '../support/inputs';
import { downloadGuarded, uploadGuarded, uploadSegments } from '../support/places';
import { backendTargets, targets } from '../support/targets';
import { runCasesWith } from './run-cases';

const TIES = ['min', 'max', 'dense', 'ordinal'] as const;
const ORDERS = [{}, { descending: true }, { descending: true, nan: 'last' }] as const;
const casesOn = runCasesWith((keys, segments, index) => referenceRanks(keys, { segments, ...ORDERS[index % 3] }));

describe.each(targets)('rank on $name', (target) => {
  const { device } = target;

  test('agrees with the reference, and writes every rank and nothing else', () => {
    for (const [index, { name, keys, segments, expected }] of casesOn(target).entries()) {
      const input = uploadGuarded(device, keys);
      for (const ties of TIES) {
        const out = uploadGuarded(device, new Uint32Array(keys.length).fill(99));
        rank(input, { segments, ties, out, ...ORDERS[index % 3] });
        expectSameBytes(downloadGuarded(out), expected[ties], `${name}, ${ties}: ranks`);
      }
      expectSameBytes(downloadGuarded(input), keys, `${name}: keys`);
    }
  });
});

describe.each(backendTargets)('calls of rank on $name', ({ device, sizesOf }) => {
  test('ties -0 with 0 and NaN with NaN', () => {
    const ranksOf = (options) => [...rank(f32(0, NaN, -0, -1, NaN, 4), { device, ...options })];
    expect(ranksOf({})).toEqual([2, 5, 2, 1, 5, 4]);
    expect(ranksOf({ ties: 'ordinal' })).toEqual([2, 5, 3, 1, 6, 4]);
    expect(ranksOf({ ties: 'max', descending: true })).toEqual([5, 2, 5, 6, 2, 3]);
    expect(ranksOf({ ties: 'dense', descending: true, nan: 'last' })).toEqual([2, 4, 2, 3, 4, 1]);
  });

  test('gives 0 outside every segment', () => {
    const segments = { begins: [4, 1], ends: [6, 3] };
    expect([...rank(f32(9, 8, 7, 7, 7, 8, 8), { device, segments, ties: 'max' })]).toEqual([0, 2, 1, 0, 1, 2, 0]);
  });

  test('runs in a plan without allocating, with prepared segments, and as a promise', async () => {
    const length = sizesOf('runs').longLength;
    const keys = generate('i32', length, 'Zipf');
    using plan = device.plan({ algorithm: 'rank', type: 'i32', maxLength: length, ties: 'max' });
    using input = device.upload(keys);
    using out = device.alloc('u32', length);
    for (const segments of [undefined, { size: 7 }, { begins: [20, 0], ends: [length, 9] }]) {
      const expected = referenceRank(keys, { segments, ties: 'max' });
      const placed = segments && uploadSegments(device, segments);
      expectNoAllocation(device, () => plan.run(input, { segments: placed, out }));
      expectSameBytes(out.download(), expected);
      using prepared = segments && device.prepareSegments(segments, length);
      expectSameBytes(await promises.rank(keys, { device, segments: prepared, ties: 'max' }), expected);
    }
  });

  test('refuses bad input, and leaves out alone', () => {
    const [keys, out] = [Uint32Array.of(3, 1, 2), Uint32Array.of(7, 7, 7)];
    expectRefused(() => rank(keys, { device, out, ties: 'average' }), 'options.ties', 'dense');
    expectRefused(() => rank(keys, { device, out, segments: { lengths: [1, 1] } }), 'segments.lengths');
    expectRefused(() => rank(keys, { device, out: out.subarray(1) }), 'options.out');
    expectRefused(() => rank(out, { device, out }), 'options.out');
    expect([...out]).toEqual([7, 7, 7]);
  });
});

test('on the CPU, long segments that stay on one thread are ranked as others are', () => {
  const segments = { lengths: [70_000, 3, 2 ** 17, 30_000] };
  const keys = generate('i32', 231_075, 'Zipf');
  expectSameBytes(rank(keys, { segments, ties: 'dense' }), referenceRank(keys, { segments, ties: 'dense' }));
});
