import { segmentedReduce, unique } from 'cakesort';
import * as promises from 'cakesort/promises';
import { typeOf } from '../../dist/src/selftest/arrays';
import { Random, randomBits } from '../../dist/src/selftest/inputs';
import { referenceUnique } from '../../dist/src/selftest/statistics/unique';
import { f32 } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectSameBytes } from '../support/expect';
import { generate } from '../support/inputs';
import { downloadGuarded, uploadGuarded, uploadSegments } from '../support/places';
import { backendTargets, targets } from '../support/targets';
import { runCasesWith } from './run-cases';

const FIELDS = ['offsets', 'counts', 'keys'] as const;
const casesOn = runCasesWith((keys, segments) => referenceUnique(keys, { segments }));

describe.each(targets)('unique on $name', (target) => {
  const { device } = target;

  // The CPU takes another way if there is room for every key.
  const spares = device.info.backend === 'cpu' ? [false, true] : [false];

  test.each(spares)('agrees with the reference, and writes nothing past its results (spare room: %s)', (hasSpare) => {
    for (const { name, keys, segments, expected } of casesOn(target)) {
      const input = uploadGuarded(device, keys);
      const filled = (field) =>
        randomBits(typeOf(expected[field]), expected[field].length + (hasSpare ? keys.length : 0), new Random(1));
      const out = Object.fromEntries(FIELDS.map((field) => [field, uploadGuarded(device, filled(field))]));
      const found = unique(input, { segments, out });
      for (const field of FIELDS) {
        expect(found[field].length).toBe(expected[field].length);
        const whole = filled(field);
        whole.set(expected[field]);
        expectSameBytes(downloadGuarded(out[field]), whole, `${name}: ${field}`);
      }
      expectSameBytes(downloadGuarded(input), keys, `${name}: the input`);
    }
  });
});

describe.each(backendTargets)('calls of unique on $name', ({ device, sizesOf }) => {
  test('takes -0 for 0, and all NaNs for one key', () => {
    const { keys, counts } = unique(f32(NaN, -0, 2, 0, NaN, -0, -Infinity), { device });
    expect([[...keys], [...counts]]).toEqual([
      [-Infinity, 0, 2, NaN],
      [1, 3, 1, 2],
    ]);
  });

  test('gives segments, in the order of the ranges', () => {
    const found = unique(Int8Array.of(5, 5, 9, 2, 1, 2), { device, segments: { begins: [3, 2, 0], ends: [6, 2, 2] } });
    expect([...found.keys]).toEqual([1, 2, 5]);
    expect([...segmentedReduce(found.counts, found, { device, type: 'u32' })]).toEqual([3, 0, 2]);
  });

  test('runs in a plan without allocating, with prepared segments, and as a promise', async () => {
    const length = sizesOf('runs').longLength;
    const keys = generate('u32', length);
    using plan = device.plan({ algorithm: 'unique', type: 'u32', maxLength: length });
    using input = device.upload(keys);
    const out = Object.fromEntries(FIELDS.map((field) => [field, device.alloc('u32', length + 1)]));
    for (const segments of [undefined, { size: 1 }, { begins: [20, 0], ends: [length, 9] }]) {
      const expected = referenceUnique(keys, { segments });
      const placed = segments && uploadSegments(device, segments);
      const planned = expectNoAllocation(device, () => plan.run(input, { segments: placed, out }));
      using prepared = segments && device.prepareSegments(segments, length);
      const promised = await promises.unique(keys, { device, segments: prepared });
      for (const field of FIELDS) {
        expectSameBytes(planned[field].download(), expected[field], field);
        expectSameBytes(promised[field], expected[field], field);
      }
    }
  });

  test('leaves the rest of a long out alone, and all of it if one is too short', async () => {
    const keys = Uint32Array.of(3, 1, 3);
    const sevens = (length) => new Uint32Array(length).fill(7);
    const out = { keys: sevens(4), counts: sevens(4), offsets: sevens(4) };
    for (const field of FIELDS) {
      expectRefused(() => unique(keys, { device, out: { ...out, [field]: sevens(1) } }), `options.out.${field}`);
    }
    expectRefused(() => unique(keys, { device, out, segments: [0, 4] }), 'segments');
    expect(out).toEqual({ keys: sevens(4), counts: sevens(4), offsets: sevens(4) });
    expect([...(await promises.unique(keys, { device, out })).counts]).toEqual([1, 2]);
    expect(FIELDS.flatMap((field) => [...out[field]])).toEqual([0, 2, 7, 7, 1, 2, 7, 7, 1, 3, 7, 7]);
  });
});

test('on the CPU, long segments that stay on one thread give what others do', () => {
  const segments = { lengths: [70_000, 3, 2 ** 17, 30_000] };
  const keys = generate('i32', 231_075, 'Zipf');
  const [found, expected] = [unique(keys, { segments }), referenceUnique(keys, { segments })];
  for (const field of FIELDS) expectSameBytes(found[field], expected[field], field);
});
