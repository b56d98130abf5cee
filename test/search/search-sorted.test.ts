import { cakeSort, searchSorted } from 'cakesort';
import * as promises from 'cakesort/promises';
import { awkwardElements, drawFrom } from '../../dist/src/selftest/inputs';
import { NO_POSITION, referenceSearchSorted } from '../../dist/src/selftest/search/search-sorted';
import { elementTypes, positions, tabulate } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectRejects, expectSameBytes } from '../support/expect';
import { distributionsOf, forSeeds, generate, oneOf, rangesOf, segmentForms, sum } from '../support/inputs';
import { placesOn, uploadSegments } from '../support/places';
import { backendTargets, targets } from '../support/targets';

const SIDES = ['left', 'right'];

describe.each(targets)('searchSorted on $name', ({ device, sizesOf }) => {
  const places = placesOn(device);
  const { sizes, longLength } = sizesOf('searchSorted');

  function check(sorted, queries, options, { put, take } = places.host, given = {}) {
    const out = put(new Uint32Array(queries.length));
    expect(searchSorted(put(sorted), put(queries), { ...options, ...given, out, device }) === out).toBe(true);
    expectSameBytes(take(out), referenceSearchSorted(sorted, queries, options));
  }

  test.each(elementTypes)('finds random and ascending queries among %s keys, few or many', (type) => {
    forSeeds(6, (random, seed) => {
      const [length, count] = [oneOf(random, [30, 1500, 5000]), oneOf(random, [100, 1100, 2500])];
      const sorted = generate(type, length, oneOf(random, distributionsOf(type)), random.u32()).sort();
      const queries = seed < 4 ? drawFrom(sorted, count, random) : awkwardElements(type, count, random);
      check(
        sorted,
        seed % 3 === 0 ? queries : queries.sort(),
        { side: SIDES[seed % 2] },
        places[oneOf(random, ['host', 'device'])],
      );
    });
  });

  test('answers any number of queries', () => {
    const sorted = tabulate('u32', longLength, (i) => i - (i % 3));
    for (const [i, count] of [0, 1, ...sizes].entries()) {
      check(sorted, positions(count), { side: SIDES[i % 2] });
      check(sorted, positions(count).reverse(), { side: SIDES[i % 2] });
    }
    check(new Uint32Array(0), positions(100), {});
  });

  test('follows queries that ascend in stretches, leap, and end at the greatest key', () => {
    const sorted = tabulate('u32', 20_000, (i) => (i < 19_900 ? i : 2 ** 32 - 1));
    const stretches = [(i) => 9000 + i, (i) => i, (i) => 19 * i, (i) => 7 * i, () => 2 ** 32 - 1];
    const queries = tabulate('u32', 5 * 1024, (i) => stretches[i >> 10](i % 1024));
    for (const side of SIDES) check(sorted, queries, { side });
  });

  test.each(Object.keys(segmentForms))('searches segments given as %s', (form) => {
    forSeeds(4, (random, seed) => {
      const draw = () => random.between(0, oneOf(random, [1, 4, 20, 300]));
      const lengths = Array.from({ length: 60 }, draw);
      const segments = segmentForms[form](lengths);
      const type = oneOf(random, elementTypes);
      const sorted = cakeSort(awkwardElements(type, sum(lengths), random), segments, { device: 'cpu' });

      // Every other seed has the queries in reversed ranges with gaps, and the last two have them ascend.
      const counts = rangesOf(segments, sorted.length).map(draw);
      const total = sum(counts) + counts.length;
      let end = total;
      const ends = counts.map((_, i) => (end -= i === 0 ? 1 : counts[i - 1] + 1));
      const querySegments =
        seed % 2 === 0 ? { begins: ends.map((each, i) => each - counts[i]), ends } : { lengths: counts };
      const queries = drawFrom(sorted, seed % 2 === 0 ? total : sum(counts), random);
      if (seed >= 2) cakeSort(queries, querySegments, { device: 'cpu' });

      const options = { segments, querySegments, side: oneOf(random, SIDES) };
      using prepared = device.prepareSegments(segments, sorted.length);
      check(sorted, queries, options);
      check(sorted, queries, options, places.device, {
        segments: prepared,
        querySegments: uploadSegments(device, querySegments),
      });
    });
  });

  test('passes over many empty segments', () => {
    const lengths = new Uint32Array(5000).fill(3, 2500, 2502).fill(1, -1);
    check(positions(7), positions(7).reverse(), { segments: { lengths }, querySegments: { lengths } });
  });

  test('keeps within each segment if the keys are not sorted', () => {
    const { put, take } = places.device;
    const segments = { offsets: [5, 3000, 6000] };
    for (const type of ['u8', 'f32', 'i64']) {
      for (const queries of [generate(type, 6000), generate(type, 6000, 'sorted')]) {
        const out = put(new Uint32Array(6000));
        searchSorted(put(generate(type, 6000, 'random bits', 2)), queries, {
          segments,
          querySegments: { size: 3000 },
          out,
        });
        const isOutside = (position, i) =>
          i < 3000 ? position < 5 || position > 3000 : position < 3000 || position > 6000;
        expect(take(out).findIndex(isOutside)).toBe(-1);
      }
    }
  });
});

describe.each(backendTargets)('searchSorted on $name', ({ device }) => {
  const sorted = Int32Array.of(1, 5, 2, 2);
  const queries = Int32Array.of(2, 2, 2);

  test('takes zeros for equal in whichever order they stand, and NaNs too', () => {
    const [keys, wanted] = [Float64Array.of(-1, 0, -0, 0, 1, NaN, -NaN), Float64Array.of(0, -0, NaN, Infinity)];
    expect([...searchSorted(keys, wanted, { device })]).toEqual([1, 1, 5, 5]);
    expect([...searchSorted(keys, wanted, { side: 'right', device })]).toEqual([4, 4, 7, 5]);
  });

  test.each([
    [{ lengths: [2, 0, 2] }, { size: 1 }, [1, 2, 2]],
    [{ offsets: [2, 4] }, undefined, [2, 2, 2]],
    [{ size: 2 }, { offsets: [1, 2, 2] }, [NO_POSITION, 1, NO_POSITION]],
    [{ begins: [2, 1, 0], ends: [4, 1, 2] }, { size: 1 }, [2, NO_POSITION, 1]],
    [{ begins: [1], ends: [1] }, undefined, [NO_POSITION, NO_POSITION, NO_POSITION]],
    [{ offsets: [] }, { begins: [], ends: [] }, [NO_POSITION, NO_POSITION, NO_POSITION]],
  ])('with the segments %j and %j gives %j', (segments, querySegments, expected) => {
    expect([...searchSorted(sorted, queries, { segments, querySegments, device })]).toEqual(expected);
  });

  test.each([
    [
      'segments has 2 segments, but querySegments has 3 segments',
      { segments: { size: 2 }, querySegments: { size: 1 } },
    ],
    ['querySegments is left out', { segments: { size: 2 } }],
    [': segments is left out', { querySegments: { size: 2 } }],
    ['querySegments.lengths add up to 2, but must add up to queries.length (3)', { querySegments: { lengths: [2] } }],
    ['querySegments must start at 0', { querySegments: [0, 2] }],
    ['querySegments.ends[0] is 1, less than querySegments.begins[0]', { querySegments: { begins: [2], ends: [1] } }],
    ['querySegments.size', { querySegments: { size: 0 } }],
    ['options.side', { side: 'middle' }],
  ])('refuses with "%s", and writes nothing', (message, options) => {
    using out = device.upload(Uint32Array.of(7, 7, 7));
    expectRefused(() => searchSorted(sorted, queries, { ...options, out }), message);
    expect([...out.download()]).toEqual([7, 7, 7]);
  });

  test('as a promise leaves its result where the keys live', async () => {
    using found = await promises.searchSorted(device.upload(sorted.subarray(0, 2)), queries);
    expect([...found.download()]).toEqual([1, 1, 1]);
    const refused = promises.searchSorted(sorted, new Float32Array(1), { device });
    await expectRejects(refused, 'INVALID_ARGUMENT', 'queries holds f32, but must hold i32');
  });

  test('has a plan that allocates nothing', () => {
    using plan = device.plan({ algorithm: 'searchSorted', type: 'i32', maxLength: 4, side: 'right' });
    const [keys, wanted, out] = [sorted, queries, new Uint32Array(3)].map((array) => device.upload(array));
    const segments = uploadSegments(device, { begins: [2, 0], ends: [4, 2] });
    const querySegments = uploadSegments(device, { begins: [0, 2], ends: [1, 3] });
    expectNoAllocation(device, () => plan.run(keys, wanted, { segments, querySegments, out }));
    expect([...out.download()]).toEqual([4, NO_POSITION, 1]);
    expectRefused(() => plan.run(sorted, new Int32Array(5)), 'queries has 5', 'maxLength');
  });
});
