import { cakeSort, gather, groupBy, segmentedScan } from 'cakesort';
import * as promises from 'cakesort/promises';
import fc from 'fast-check';
import { referenceScan } from '../../dist/src/selftest/scan/scan';
import { rangesOf } from '../../dist/src/selftest/segments/ranges';
import { referenceGather } from '../../dist/src/selftest/select/gather';
import { referenceGroupBy } from '../../dist/src/selftest/sort/group';
import { concatenate, fromBits, positions } from '../support/arrays';
import { countsDuring, expectNoAllocation, expectRefused, expectSameBytes } from '../support/expect';
import { generate } from '../support/inputs';
import { placesOn } from '../support/places';
import { referenceSort, withAnyKeys } from '../support/sort';
import { backendTargets, targets } from '../support/targets';

const FIELDS = ['keys', 'offsets', 'order'];
const plain = (groups) => FIELDS.map((name) => [...groups[name]]);

describe.each(targets)('groupBy on $name', ({ device, budget, longLength }) => {
  const places = placesOn(device);

  /** `given` names the results that get an array in `out`, which is `spare` too long. */
  function check(type, keys, { given, spare, place, run = groupBy }) {
    const { put, take, read } = places[place];
    const expected = referenceGroupBy(keys, referenceSort);
    const typeOf = (name) => (name === 'keys' ? type : 'u32');
    const before = (name) => generate(typeOf(name), expected[name].length + spare);
    const out = Object.fromEntries(given.map((name) => [name, put(before(name))]));
    const placed = put(keys);
    const groups = run(placed, { out, device });
    for (const name of FIELDS) expectSameBytes(read(groups[name]), expected[name], name);
    for (const name of given) {
      const tail = before(name).subarray(expected[name].length);
      expectSameBytes(take(out[name]), concatenate(typeOf(name), [expected[name], tail]), `out.${name}`);
    }
    expectSameBytes(take(placed), keys, 'the keys');
  }

  // The CPU counts narrow keys, if there are many for each value of their type.
  const counted = { u8: 2 ** 16, i8: 2 ** 15, u16: 2 ** 18, i16: 2 ** 19 };
  if (device.info.backend === 'cpu') {
    test.each(Object.entries(counted))('groups many %s keys, also in a plan', (type, length) => {
      using plan = device.plan({ algorithm: 'groupBy', type, maxLength: length });
      const place = Object.keys(places)[0];
      check(type, generate(type, length), { given: FIELDS, spare: 1, place });
      const run = (keys, { out }) => plan.run(keys, { out });
      check(type, generate(type, length, 'few distinct'), { given: [], spare: 0, place, run });
    });
  }

  test('gives the groups of the reference, and leaves the keys and the rest of out alone', () => {
    const problems = withAnyKeys({
      length: fc.oneof(fc.nat(40), fc.nat(1000)),
      given: fc.subarray(FIELDS),
      spare: fc.nat(2),
      place: fc.constantFrom('host', 'device'),
    });
    const property = fc.property(problems, ({ type, length, distribution, ...options }) => {
      check(type, generate(type, length, distribution), options);
    });
    fc.assert(property, { seed: 4, numRuns: budget.propertyRuns / 2 });
  });

  test('makes one group of all NaNs, and two of the zeros', () => {
    const [nan, negativeNaN, negativeZero] = [0x7fc00001n, 0xff800002n, 0x80000000n];
    const groups = groupBy(fromBits('f32', [nan, 0n, negativeZero, negativeNaN, 0n]), { device });
    expectSameBytes(groups.keys, fromBits('f32', [negativeZero, 0n, nan]));
    expect(plain(groups).slice(1)).toEqual([
      [0, 1, 3, 5],
      [2, 1, 4, 0, 3],
    ]);
  });

  test('has a plan that serves any length and number of groups, and allocates nothing', () => {
    using plan = device.plan({ algorithm: 'groupBy', type: 'u32', maxLength: longLength });
    const run = (...args) => expectNoAllocation(device, () => plan.run(...args));
    for (const keys of [positions(longLength).reverse(), generate('u32', 3000, 'Zipf'), positions(1), positions(0)]) {
      check('u32', keys, { given: FIELDS, spare: 1, place: 'device', run });
    }
  });
});

describe.each(backendTargets)('groupBy on $name', ({ device }) => {
  const keys = Uint8Array.of(7, 3, 7, 3, 5);

  test('gives no keys one offset', () => {
    expect(plain(groupBy(new Float64Array(0), { device }))).toEqual([[], [0], []]);
  });

  test('as a promise gives segments', async () => {
    const groups = await promises.groupBy(keys, { device });
    expect(plain(groups)).toEqual([
      [3, 5, 7],
      [0, 2, 3, 5],
      [1, 3, 4, 0, 2],
    ]);
    expect([...cakeSort(gather(Int8Array.of(9, 4, 2, 1, 6), groups.order), groups)]).toEqual([1, 4, 6, 2, 9]);
  });

  test.each(FIELDS)('writes nothing if out.%s is too short', (short) => {
    const zeros = (name, type, length) => device.alloc(type, name === short ? length - 1 : length);
    const out = { keys: zeros('keys', 'u8', 3), offsets: zeros('offsets', 'u32', 4), order: zeros('order', 'u32', 5) };
    expectRefused(() => groupBy(keys, { out }), `groupBy: options.out.${short} has`);
    expect(FIELDS.flatMap((name) => [...out[name].download()])).toEqual(Array(11).fill(0));
  });

  const both = positions(6);
  test.each([
    ['options.out must be an object', positions(5)],
    ['options.out must be an object', null],
    ['options.out.indices is not a result', { indices: positions(5) }],
    ['options.out.keys holds u32', { keys: positions(5) }],
    ['options.out.keys overlaps keys', { keys }],
    ['options.out.order overlaps options.out.offsets', { offsets: both, order: both }],
  ])('refuses with "%s"', (message, out) => {
    expectRefused(() => groupBy(keys, { out, device }), message);
  });
});

const LENGTH = 20_000;
// Each step trades a fixed handful of counts with the host. Even the shortest array, the groups' keys, is larger.
const MOST_BYTES_MOVED = 1024;

const keys = generate('i16', LENGTH, 'Zipf');
const amounts = generate('u32', LENGTH, 'random bits', 2);

/** For each key, ascending, the running totals of its amounts from the least up. */
function referenceTotals() {
  const { offsets, order } = referenceGroupBy(keys);
  const [sorted] = referenceSort(referenceGather(amounts, order), offsets);
  return referenceScan(sorted, rangesOf(offsets, LENGTH));
}

describe.each(targets)('groupBy, gather, cakeSort and segmentedScan on $name', ({ device }) => {
  function expectStaysOnDevice(chain) {
    using deviceKeys = device.upload(keys);
    using deviceAmounts = device.upload(amounts);
    let totals;
    const counts = countsDuring(device, () => (totals = chain(deviceKeys, deviceAmounts)));
    expect(Math.max(counts.bytesDownloaded, counts.bytesUploaded)).toBeLessThanOrEqual(MOST_BYTES_MOVED);
    expectSameBytes(totals.download(), referenceTotals());
    return counts;
  }

  test('move no array between host and device', () => {
    expect(new Set(keys).size * keys.BYTES_PER_ELEMENT).toBeGreaterThan(MOST_BYTES_MOVED);
    expectStaysOnDevice((deviceKeys, deviceAmounts) => {
      const groups = groupBy(deviceKeys);
      return segmentedScan(cakeSort(gather(deviceAmounts, groups.order), groups), groups);
    });
  });

  test('as plans allocate nothing either', () => {
    const planOf = (algorithm, type = 'u32') => device.plan({ algorithm, type, maxLength: LENGTH });
    using grouping = planOf('groupBy', 'i16');
    using gathering = planOf('gather');
    using sorting = planOf('cakeSort');
    using scanning = planOf('segmentedScan');
    const [offsets, order, column] = [LENGTH + 1, LENGTH, LENGTH].map((length) => device.alloc('u32', length));
    const out = { keys: device.alloc('i16', LENGTH), offsets, order };
    const { allocations } = expectStaysOnDevice((deviceKeys, deviceAmounts) => {
      const groups = grouping.run(deviceKeys, { out });
      sorting.run(gathering.run(deviceAmounts, groups.order, { out: column }), groups);
      return scanning.run(column, groups, { out: column });
    });
    expect(allocations).toBe(0);
  });
});
