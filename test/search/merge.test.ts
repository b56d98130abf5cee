import { merge, sort } from 'cakesort';
import * as promises from 'cakesort/promises';
import { referenceMerge } from '../../dist/src/selftest/search/merge';
import { concatenate, elementTypes, pick, tabulate } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectRejects, expectSameBytes } from '../support/expect';
import { distributionsOf, forSeeds, generate, oneOf } from '../support/inputs';
import { placesOn } from '../support/places';
import { backendTargets, targets } from '../support/targets';

describe.each(targets)('merge on $name', ({ device, sizesOf }) => {
  const places = placesOn(device);

  function run(type, a, b, options = {}, { put, take } = places.device) {
    const length = a.length + b.length;
    const out = { keys: put(generate(type, length)), order: put(new Uint32Array(length)) };
    merge(put(a), put(b), { ...options, out, device });
    return { keys: take(out.keys), order: take(out.order) };
  }

  function check(type, a, b, options?, place?) {
    const [actual, expected] = [run(type, a, b, options, place), referenceMerge(a, b, options)];
    expectSameBytes(actual.order, expected.order, 'order');
    expectSameBytes(actual.keys, expected.keys, 'keys');
  }

  test.each(elementTypes)('gives the stable sort of two arrays of %s', (type) => {
    const distributions = distributionsOf(type);
    forSeeds(distributions.length, (random, seed) => {
      const options = { descending: seed % 3 !== 0, nan: seed % 2 === 0 ? 'last' : 'greatest' };
      const keys = generate(type, oneOf(random, [9, 300, 300, 4500]), distributions[seed], seed);
      const middle = random.between(0, keys.length);
      const [a, b] = [keys.slice(0, middle), keys.slice(middle)].map((each) =>
        sort(each, { ...options, device: 'cpu' }),
      );
      check(type, a, b, options, places[oneOf(random, ['host', 'device'])]);
    });
  });

  test.each([0, 1, ...sizesOf('merge').sizes])('makes %i keys', (length) => {
    const a = tabulate('u32', length >> 1, (i) => i);
    check(
      'u32',
      a,
      tabulate('u32', length - a.length, (i) => 3 * (i >> 1)),
    );
  });

  test('takes an empty array on either side', () => {
    const keys = generate('i16', 5000, 'sorted');
    check('i16', keys, new Int16Array(0));
    check('i16', new Int16Array(0), keys);
  });

  test.each(['u8', 'u32', 'f64'])('takes every key from its arrays if %s keys are not sorted', (type) => {
    for (const distribution of ['random bits', 'reversed', 'extremes', 'organ pipe']) {
      const [a, b] = [generate(type, 7000, distribution, 1), generate(type, 6000, distribution, 2)];
      const { keys, order } = run(type, a, b);
      expect(order.findIndex((position) => position >= order.length)).toBe(-1);
      expectSameBytes(
        keys,
        pick(concatenate(type, [a, b]), order.length, (i) => order[i]),
      );
    }
  });
});

describe.each(backendTargets)('merge on $name', ({ device }) => {
  const [a, b] = [Int32Array.of(9, 4, 1), Int32Array.of(5, 4)];

  test('as a promise leaves its results where the first array lives', async () => {
    const { keys, order } = await promises.merge(device.upload(a), b, { descending: true });
    expect([...keys.download(), ...order.download()]).toEqual([9, 5, 4, 4, 1, 0, 3, 1, 4, 2]);
    await expectRejects(promises.merge(a, new Uint32Array(1), { device }), 'INVALID_ARGUMENT', 'b holds u32');
  });

  test('refuses a result of the wrong length or on top of an input, and writes nothing', () => {
    const keys = new Int32Array(5);
    expectRefused(() => merge(a, b, { out: { keys, order: new Uint32Array(4) }, device }), 'options.out.order has 4');
    expectRefused(() => merge(a, keys.subarray(3), { out: { keys }, device }), 'options.out.keys overlaps b');
    expect([...keys]).toEqual([0, 0, 0, 0, 0]);
  });

  test('has a plan that allocates nothing', () => {
    using plan = device.plan({ algorithm: 'merge', type: 'i32', maxLength: 3, descending: true });
    const [first, second] = [device.upload(a), device.upload(b)];
    const out = { keys: device.alloc('i32', 5), order: device.alloc('u32', 5) };
    expectNoAllocation(device, () => plan.run(first, second, { out }));
    expect([...out.order.download()]).toEqual([0, 3, 1, 4, 2]);
    expectRefused(() => plan.run(a, new Int32Array(4)), 'b has 4', 'maxLength');
  });
});
