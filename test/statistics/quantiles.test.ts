import { spawnSync } from 'node:child_process';
import { quantiles } from 'cakesort';
import * as promises from 'cakesort/promises';
import { ELEMENT_TYPES } from '../../dist/src/runtime/arrays';
import { tabulate } from '../../dist/src/selftest/arrays';
import { awkwardElements, Random, randomBits, withNaNs } from '../../dist/src/selftest/inputs';
import { drawLengths, rangesWithGaps, sum } from '../../dist/src/selftest/segments/ranges';
import { referenceQuantiles } from '../../dist/src/selftest/statistics/quantiles';
import { expectNoAllocation, expectRefused, expectSameBytes, expectThrows } from '../support/expect';
import { segmentForms } from '../support/inputs';
import { expectGuardsIntact, guardedCopy, uploadSegments } from '../support/places';
import { cpuTargets, describeOn, targets } from '../support/targets';
import { describeUnless } from '../support/tools';

const METHODS = ['linear', 'lower', 'higher', 'nearest'] as const;
const withDoubles = targets.filter(({ device }) => device.info.supportsFloat64);
const evenLevels = (count) => Array.from({ length: count }, (_, i) => i / (count - 1));

function expectQuantiles(device, keys, levels, options = {}) {
  const expected = referenceQuantiles(keys, levels, options);
  const [input, out] = [guardedCopy(keys), guardedCopy(new Float64Array(expected.length).fill(99))];
  expect(quantiles(input, levels, { ...options, out, device })).toBe(out);
  expectSameBytes(out, expected);
  expectSameBytes(input, keys, 'the input');
  expectGuardsIntact(out);
}

describeOn(withDoubles, 'quantiles', ({ device, sizesOf }) => {
  const { sizes, longLength } = sizesOf('quantiles');
  const listed = (keys, levels, options = {}) => [...quantiles(keys, levels, { ...options, device })];

  test('has the four methods', () => {
    const found = METHODS.map((method) => listed(Uint8Array.of(50, 10, 30, 20, 40), [0.125, 0.375, 0.5], { method }));
    expect(found).toEqual([
      [15, 25, 30],
      [10, 20, 30],
      [20, 30, 30],
      [10, 30, 30],
    ]);
  });

  test('gives NaN where there is nothing, or a NaN that is not skipped', () => {
    const [keys, segments] = [Float32Array.of(1, NaN, 3, NaN, 5), { lengths: [3, 0, 1, 1] }];
    expect(listed(keys, [0], { segments })).toEqual([NaN, NaN, NaN, 5]);
    expect(listed(keys, [0.5], { segments, skipNaN: true })).toEqual([2, NaN, NaN, 5]);
    expect(listed(new Int8Array(0), [0.5])).toEqual([NaN]);
    expect(listed(keys, [0.5], { segments: { begins: [1, 4], ends: [1, 4] } })).toEqual([NaN, NaN]);
    expect(listed(new Int8Array(0), [0.5], { segments: { lengths: [] } })).toEqual([]);
    expect(listed(keys, [])).toEqual([]);
  });

  test('neither overflows nor loses an infinity', () => {
    expect(listed(BigInt64Array.of(-(2n ** 63n), 2n ** 63n - 1n), [0.25, 0.5])).toEqual([-(2 ** 62), 0]);
    expect(listed(BigUint64Array.of(0n, 2n ** 64n - 1n), [0.5, 1])).toEqual([2 ** 63, 2 ** 64]);
    expect(listed(Int8Array.of(-128, 127), [0.5])).toEqual([-0.5]);
    expect(listed(Float64Array.of(-Number.MAX_VALUE, Number.MAX_VALUE), [0.5])).toEqual([0]);
    const ends = [-Infinity, -Infinity, 1, Infinity, Infinity];
    expect(listed(Float32Array.of(Infinity, 1, -Infinity), evenLevels(5))).toEqual(ends);
    expect(listed(Float64Array.of(Infinity, Infinity), [0.5])).toEqual([Infinity]);
    expect(listed(Float64Array.of(Infinity, -Infinity), [0.5])).toEqual([NaN]);
  });

  test.each(ELEMENT_TYPES.map((type, index) => [type, index]))('takes %s, in segments of every kind', (type, index) => {
    const random = new Random(index);
    const short = [8, 40, 700].flatMap((most) => drawLengths(3000, 0, most, random));
    const lengths = [...short, Math.min(longLength, 20_000) + index, 0, 5];
    const keys = awkwardElements(type, sum(lengths), random);
    const levels = [0.5, random.unit(), 1, 0, 0.5001].slice(0, 1 + (index % 5));
    expectQuantiles(device, keys, levels, { segments: { lengths }, skipNaN: true });
    expectQuantiles(device, keys, [0.9], { segments: rangesWithGaps(lengths), method: METHODS[1 + (index % 3)] });
  });

  test('takes every length around its thresholds, and every form of segments', () => {
    const keys = randomBits('i32', sum(sizes), new Random(1));
    expectQuantiles(device, keys, [0.3], { segments: { lengths: sizes } });
    const lengths = [0, ...drawLengths(1500, 0, 9, new Random(2)), ...Array(3000).fill(0), 500];
    for (const form of Object.values(segmentForms)) {
      expectQuantiles(device, keys.subarray(0, 2000), [0.7, 0.1], { segments: form(lengths) });
    }
  });

  test.each([
    ['equal', () => 7],
    ['of two values', (i) => i % 2],
    ['ascending', (i) => i],
    ['mostly zero', (i) => (i % 3 === 0 ? i - 9000 : 0)],
    ['NaN', () => NaN],
    ['NaN but for one', (i) => (i === 77 ? 1 : NaN)],
  ])('selects among keys that are %s', (_, keyAt) => {
    expectQuantiles(device, tabulate('f32', longLength, keyAt), [0.5, 0.50001, 0, 1], { skipNaN: true });
  });

  test.each([9, 32, 33, 5000])('takes %i levels', (count) => {
    const lengths = [3, Math.max(longLength, 20_000), 20, 600];
    const keys = withNaNs(randomBits('f32', sum(lengths), new Random(count)), new Random(0));
    expectQuantiles(device, keys, evenLevels(count).reverse(), { segments: { lengths }, skipNaN: true });
  });

  test('takes prepared segments, and runs in a plan without allocating', async () => {
    const lengths = [5, longLength, 0, 300];
    const host = randomBits('u32', sum(lengths), new Random(3));
    using keys = device.upload(host);
    using out = device.alloc('f64', 4 * 200);
    using prepared = device.prepareSegments({ lengths }, host.length);
    using plan = device.plan({ algorithm: 'quantiles', type: 'u32', maxLength: host.length, maxSegments: 4 });
    for (const levels of [[0.5], evenLevels(4), evenLevels(200)]) {
      const expected = referenceQuantiles(host, levels, { segments: { lengths } });
      for (const segments of [prepared, uploadSegments(device, { lengths })]) {
        expectSameBytes(
          expectNoAllocation(device, () => plan.run(keys, levels, { segments, out })).download(),
          expected,
        );
      }
    }
    expectSameBytes(await promises.quantiles(host, [0.2], { device }), referenceQuantiles(host, [0.2]));
  });

  test('refuses bad levels and too short an out, and changes nothing', () => {
    const [keys, out] = [Int32Array.of(1, 2), Float64Array.of(9)];
    const call =
      (levels, options = {}) =>
      () =>
        quantiles(keys, levels, { out, device, ...options });
    for (const level of [-0.1, 1.5, NaN, '0.5', undefined]) expectRefused(call([0, level]), 'levels[1]', 'from 0 to 1');
    expectRefused(call([95]), 'Divide a percentage by 100');
    expectRefused(call(0.5), 'Write [0.5]');
    expectRefused(call(new Float64Array(65_537)), 'the limit is 65536');
    expectRefused(call([0, 1]), 'options.out has 1 elements, but the result has 2');
    expectRefused(call([0], { method: 'midpoint' }), 'options.method');
    expect([...out]).toEqual([9]);
  });
});

describeOn(cpuTargets.slice(1, 2), 'quantiles of many keys', ({ device }) => {
  // Of so many quantiles, several lie outside the buckets that the sample gives.
  test('are found where a sample misleads', () => {
    const keys = randomBits('u32', 120 * 17_000, new Random(4));
    expectQuantiles(device, keys, [0.2, 0.4, 0.6, 0.8], { segments: { size: 17_000 } });
  });

  test('are right when the results are too many for the cache', () => {
    const lengths = Array.from({ length: 350_001 }, (_, i) => (i % 7 === 0 ? i % 9 : 0));
    expectQuantiles(device, randomBits('i16', sum(lengths), new Random(6)), [0.2, 0.5, 1], { segments: { lengths } });
  });
});

describeOn(
  targets.filter((target) => !withDoubles.includes(target)),
  'quantiles without f64',
  ({ device }) => {
    test('are refused', () => expectThrows(() => quantiles(Int32Array.of(1), [0.5], { device }), 'UNSUPPORTED', 'f64'));
  },
);

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const lacksNumPy = spawnSync(PYTHON, ['-c', 'import numpy']).status !== 0;

describeUnless(lacksNumPy && 'Install it with: sudo apt-get install python3-scipy', 'quantiles beside NumPy', () => {
  const program = `
import json, sys, numpy
keys, lengths, levels, methods = json.load(sys.stdin)
segments = numpy.split(numpy.array(keys, float), numpy.cumsum(lengths)[:-1])
print(json.dumps([[q for s in segments for q in numpy.nanquantile(s, levels, method=m).tolist()] for m in methods]))`;

  test('are the same to the bit', () => {
    const random = new Random(5);
    const lengths = [2, 3, 4, 5, 6, 11, 21, 101, 1001, 20_001];
    const keys = tabulate('f64', sum(lengths), (i) => (i % 50 === 49 ? NaN : random.unit() - 0.5));
    const levels = [0, 0.1, 0.25, 0.35, 0.5, 0.7, 0.99, 1];
    const input = JSON.stringify([[...keys], lengths, levels, METHODS]);
    const expected = JSON.parse(spawnSync(PYTHON, ['-c', program], { input, encoding: 'utf8' }).stdout);
    for (const { device } of withDoubles) {
      const options = { segments: { lengths }, skipNaN: true, device };
      expect(METHODS.map((method) => [...quantiles(keys, levels, { ...options, method })])).toEqual(expected);
    }
  });
});
