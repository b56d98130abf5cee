import { spawnSync } from 'node:child_process';
import { histogram } from 'cakesort';
import * as promises from 'cakesort/promises';
import fc from 'fast-check';
import { compareKeys, tabulate } from '../../dist/src/selftest/arrays';
import { awkwardElements, Random } from '../../dist/src/selftest/inputs';
import { drawLengths, idsOf, offsetsOf, rangesWithGaps } from '../../dist/src/selftest/segments/ranges';
import { referenceHistogram } from '../../dist/src/selftest/statistics/histogram';
import { arrayOf, elementTypes } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectRejects, expectSameBytes } from '../support/expect';
import { placesOn } from '../support/places';
import { backendTargets, targets } from '../support/targets';
import { reportMissing } from '../support/tools';

const nearestInteger = (number) => Math.round(Math.max(-(2 ** 64), Math.min(number, 2 ** 64)));

/** The keys nearest to each even edge, and their neighbours in the type. */
function keysAtEdges(type, { count, min, max }) {
  const edges = Array.from(
    { length: count + 1 },
    (_, i) => (Number(min) / count) * (count - i) + (Number(max) / count) * i,
  );
  const keys = tabulate(type, 5 * edges.length, (i) =>
    (type[0] === 'f' ? Number : nearestInteger)(edges[Math.floor(i / 5)]),
  );
  const bits = new (arrayOf(`u${type.slice(1)}`, []).constructor)(keys.buffer);
  bits.forEach((each, i) => (bits[i] = each + each.constructor((i % 5) - 2)));
  return keys;
}

const EVEN_BINS = [
  { count: 10, min: 0, max: 1 },
  { count: 256, min: -1, max: 1 },
  { count: 49, min: 0, max: 49 },
  { count: 30, min: 0.1, max: 100.3 },
  { count: 100, min: -128, max: 255 },
  { count: 300, min: 3, max: 20 },
  { count: 77, min: 1e6, max: 4e9 },
  { count: 4, min: 7, max: 7 },
  { count: 1, min: -3, max: 0 },
  { count: 2, min: 0, max: 6 },
];

const HARD_BINS = [
  { count: 9, min: -Number.MAX_VALUE, max: Number.MAX_VALUE },
  { count: 9, min: -3e38, max: 3e38 },
  { count: 20, min: 0, max: 3 * Number.MIN_VALUE },
  { count: 20, min: -1e-43, max: 1e-43 },
  { count: 50, min: 1e15, max: 1e15 + 2 },
  { count: 7, min: -(2n ** 64n), max: 2n ** 64n },
  { count: 1000, min: 0n, max: 2n ** 63n },
  { count: 3, min: 5n, max: 5n },
];

describe.each(targets)('histogram on $name', ({ device, budget, sizesOf }) => {
  const places = placesOn(device);
  const { sizes, longLength } = sizesOf('histogram');
  const check = (keys, bins, segments?) =>
    expectSameBytes(histogram(keys, bins, { segments, device }), referenceHistogram(keys, bins, { segments }));

  const problems = fc.record({
    length: fc.oneof(fc.nat(40), fc.nat(3000)),
    longest: fc.constantFrom(3, 300, 3000),
    form: fc.nat(4),
    edgeType: fc.constantFrom(...elementTypes),
    seed: fc.nat(),
  });

  function checkProblem(type, { length, longest, form, edgeType, seed, place, run = histogram }) {
    const [random, { put, take }] = [new Random(seed), places[place]];
    const keys = awkwardElements(type, length, random);
    const drawn = [...awkwardElements(edgeType, random.between(0, 30), random), ...arrayOf(edgeType, [0, 100])];
    const edges = arrayOf(edgeType, drawn.filter((edge) => !Number.isNaN(edge)).sort(compareKeys));
    const lengths = drawLengths(length, 0, longest, random);
    const forms = [
      { lengths },
      { ids: idsOf(lengths) },
      rangesWithGaps(lengths),
      { offsets: offsetsOf(lengths.slice(1), lengths[0]) },
    ];
    const expected = referenceHistogram(keys, { edges }, { segments: forms[form] });
    const out = put(expected.map(() => 9));
    expect(run(put(keys), { edges: put(edges) }, { segments: forms[form], out, device }) === out).toBe(true);
    expectSameBytes(take(out), expected);
  }

  test('compares keys with edges of any type exactly, in any segments', () => {
    const [types, where] = [fc.constantFrom(...elementTypes), fc.constantFrom('host', 'device')];
    const property = fc.property(types, where, problems, (type, place, problem) =>
      checkProblem(type, { ...problem, place }),
    );
    fc.assert(property, { seed: 7, numRuns: budget.propertyRuns / 2 });
  });

  test.each(elementTypes)('puts %s keys beside an even edge on its right side', (type) => {
    for (const bins of [...EVEN_BINS, ...HARD_BINS]) {
      // With a key in each segment, one fault cannot cancel another.
      check(keysAtEdges(type, bins), bins, bins.count <= 100 ? { size: 1 } : undefined);
    }
  });

  test('counts any number of keys, equal or not', () => {
    const bins = { count: 16, min: -2, max: 2 };
    const keys = awkwardElements('f32', longLength, new Random(1));
    for (const length of [0, 1, ...sizes]) check(keys.subarray(0, length), bins);
    check(new Float32Array(longLength), bins);
  });

  test('counts in any number of bins, with segments that threads share', () => {
    const keys = awkwardElements('i32', longLength, new Random(2));
    for (const count of sizesOf('histogramBins').thresholds.map((threshold) => threshold + 1)) {
      check(
        keys,
        { count, min: -(2 ** 31), max: 2 ** 30 },
        count < 2 ** 16 ? { lengths: [5, 0, longLength - 5] } : undefined,
      );
    }
    check(
      keys,
      { count: 5, min: -(2 ** 31), max: 2 ** 30 },
      rangesWithGaps(drawLengths(longLength, 0, 900, new Random(3))),
    );
  });

  test('has a plan that serves any bins and segments, and allocates nothing', () => {
    using plan = device.plan({
      algorithm: 'histogram',
      type: 'f64',
      maxLength: 3000,
      maxSegments: 2 ** 13,
      maxBins: 31,
    });
    const run = (...args) => expectNoAllocation(device, () => plan.run(...args));
    const property = fc.property(problems, (problem) => checkProblem('f64', { ...problem, place: 'device', run }));
    fc.assert(property, { seed: 7, numRuns: 10 });
    expectRefused(() => plan.run(new Float64Array(1), { count: 32, min: 0, max: 1 }), '32 bins', 'maxBins is 31');
  });
});

describe.each(backendTargets)('histogram on $name', ({ device }) => {
  test('tells neighbouring 64-bit keys apart', () => {
    const min = 2n ** 64n - 11n;
    const keys = tabulate('u64', 12, (i) => min - 1n + BigInt(i));
    expect([...histogram(keys, { count: 3, min, max: min + 10n }, { device })]).toEqual([4, 3, 4]);
    const beside = BigInt64Array.of(2n ** 60n - 1n, 2n ** 60n, 2n ** 61n + 1n);
    expect([...histogram(beside, { edges: [0n, 2 ** 60, 2 ** 61] }, { device })]).toEqual([1, 1]);
  });

  test('counts -0 as 0, and infinities between infinite edges', () => {
    const keys = Float64Array.of(-0, 0, NaN, -Infinity, Infinity, -Number.MIN_VALUE);
    expect([...histogram(keys, { edges: [-Infinity, 0, Infinity] }, { device })]).toEqual([2, 3]);
    expect([...histogram(keys, { edges: [-1, -0] }, { device })]).toEqual([3]);
  });

  test('as a promise takes prepared segments, and leaves its result where the keys live', async () => {
    const [keys, bins] = [Int8Array.of(1, 2, 3), { edges: [1, 2, 3] }];
    using segments = device.prepareSegments({ lengths: [1, 0, 2] }, 3);
    expect([...(await promises.histogram(keys, bins, { segments }))]).toEqual([1, 0, 0, 0, 0, 2]);
    using counts = await promises.histogram(device.upload(keys), bins);
    expect([...counts.download()]).toEqual([1, 2]);
    await expectRejects(promises.histogram(keys, { edges: [2, 1] }, { device }), 'INVALID_ARGUMENT', 'must ascend');
  });

  const even = { count: 2, min: 0, max: 1 };
  test.each([
    ['bins must be an object with edges, or with count, min and max', [0, 1], {}],
    ['bins has both edges and count', { ...even, edges: [0, 1] }, {}],
    ['bins.edges has 1 elements, but one bin needs 2', { edges: [0] }, {}],
    ['bins.edges[2] is less than bins.edges[1]', { edges: [0, 2, 1] }, {}],
    ['bins.edges[1] is NaN', { edges: Float32Array.of(0, NaN, 1) }, {}],
    ['bins.edges[1] must be a number', { edges: [0, '1'] }, {}],
    ['Use a BigInt64Array', { edges: [0n, 2n ** 60n + 1n] }, {}],
    ['bins.count must be an integer from 1 to 16777216', { ...even, count: 0 }, {}],
    ['bins.min must be a finite number', { ...even, min: -Infinity }, {}],
    ['bins.max must be at least bins.min', { ...even, min: 2n }, {}],
    ['bins.max must be from -2^64 to 2^64', { ...even, max: 2n ** 65n }, {}],
    ['It would be rounded', { ...even, min: 0.5, max: 2n ** 60n + 1n }, {}],
    ['make 285212672 counts, but the limit is 268435456', { ...even, count: 2 ** 24 }, { segments: { size: 1 } }],
    ['options.out has 2 elements, but the result has 3', { ...even, count: 3 }, {}],
  ])('refuses with "%s", and changes nothing', (message, bins, options) => {
    const out = Uint32Array.of(7, 7);
    expectRefused(() => histogram(new Int32Array(17), bins, { ...options, out, device }), message);
    expect([...out]).toEqual([7, 7]);
  });
});

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const hasNumPy = spawnSync(PYTHON, ['-c', 'import numpy']).status === 0;
if (!hasNumPy) reportMissing('histogram beside NumPy', 'Install it with: sudo apt-get install python3-scipy');

// A current NumPy refuses bins that are narrower than the keys' spacing, so none of these is.
const IN_NUMPY = `
import json, sys, numpy
print(json.dumps([
    numpy.histogram(numpy.frombuffer(bytes.fromhex(keys), kind), bins["count"], (float(bins["min"]), float(bins["max"])))[0].tolist()
    for kind, keys, bins in json.load(sys.stdin)
]))`;

(hasNumPy ? test : test.skip)('histogram agrees with numpy.histogram at the edges', () => {
  const cases = ['u8', 'i16', 'u32', 'f32', 'f64'].flatMap((type) =>
    EVEN_BINS.map((bins) => {
      const keys = keysAtEdges(type, bins);
      return { kind: type[0] + keys.BYTES_PER_ELEMENT, keys, bins };
    }),
  );
  const input = JSON.stringify(
    cases.map(({ kind, keys, bins }) => [kind, Buffer.from(keys.buffer).toString('hex'), bins]),
  );
  const { stdout, stderr, status } = spawnSync(PYTHON, ['-c', IN_NUMPY], { input, encoding: 'utf8' });
  expect(status === 0 || stderr).toBe(true);
  for (const { device } of backendTargets) {
    expect(cases.map(({ keys, bins }) => [...histogram(keys, bins, { device })])).toEqual(JSON.parse(stdout));
  }
});
