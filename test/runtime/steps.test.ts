// Inputs that JavaScript reads itself, and that are long enough for a promise to read them in slices.

import { gzipSync } from 'node:zlib';
import * as plain from 'cakesort';
import * as promises from 'cakesort/promises';
import * as sparse from 'cakesort/sparse';
import * as sparsePromises from 'cakesort/sparse/promises';
import { stringSort } from 'cakesort/text';
import * as textPromises from 'cakesort/text/promises';
import { ENTRIES_PER_STEP } from '../../dist/src/runtime/plain-arrays';
import { detach, range } from '../support/arrays';
import { expectRefused, expectRejects, expectSameBytes, rejectionOf } from '../support/expect';
import { deviceTargets } from '../support/targets';

const LENGTH = 2 * ENTRIES_PER_STEP + 5;
const positions = range(LENGTH);
const numbers = () => Uint32Array.from(positions);
const cpu = { device: 'cpu' };
const BANNER = '%%MatrixMarket matrix coordinate real general\n';

/** The stable order of strings by their UTF-8. */
function orderOf(strings) {
  const encoded = strings.map((string) => Buffer.from(string));
  return Uint32Array.from(range(strings.length).sort((a, b) => Buffer.compare(encoded[a], encoded[b])));
}

describe.each(deviceTargets)('long plain arrays on $name', ({ device }) => {
  const on = { device };

  test('a mask gives a result of just its count, in every form', async () => {
    const mask = positions.map((i) => i % 3 === 1);
    const expected = numbers().filter((i) => mask[i]);
    using plan = device.plan({ algorithm: 'gather', type: 'u32', maxLength: LENGTH });
    using input = device.upload(numbers());
    using resident = await promises.gather(input, mask);
    const out = new Uint32Array(expected.length);
    expect((await promises.gather(numbers(), mask, { out, device })) === out).toBe(true);
    const results = [plain.gather(numbers(), mask, on), await plan.runAsync(numbers(), mask), resident.download(), out];
    for (const result of results) {
      expectSameBytes(result, expected);
      expect(result.buffer.byteLength).toBe(expected.byteLength);
    }
    const complex = Float32Array.from({ length: 2 * LENGTH }, (_, i) => i >> 1);
    expectSameBytes(
      await sparsePromises.gather(complex, { indices: mask, complex: true }, on),
      complex.filter((i) => mask[i]),
    );
    const tooLong = promises.gather(numbers(), mask, { out: numbers(), device });
    await expectRejects(tooLong, 'INVALID_ARGUMENT', 'options.out');
  });

  test('a mapper gets each key in order, though the array is disposed of after the call', async () => {
    const length = 2 ** 17 + 300;
    const keys = Uint32Array.from({ length: length + 1 }, (_, i) => i);
    const owner = device.upload(keys);
    let next = 1;
    const mapper = (key) => Number(key === next++);
    const out = new Uint32Array(3);
    const pending = promises.multiSplit(owner.subarray(1), 2, { mapper, out });
    owner.dispose();
    expect([...(await pending)]).toEqual([0, 0, length]);
  });
});

describe('long inputs', () => {
  const size = 7;
  const heads = positions.filter((i) => i % size === 0);
  test.each([
    ['offsets', { offsets: [...positions, LENGTH].map((i) => BigInt(Math.min(i * size, LENGTH))) }],
    ['lengths', { lengths: positions.map((i) => Math.max(Math.min(size, LENGTH - i * size), 0)) }],
    ['flags', { flags: positions.map((i) => i % size === 0) }],
    ['ids', { ids: positions.map((i) => Math.floor(i / size)) }],
  ])('%s are segments in every form', async (_, segments) => {
    const expected = Uint32Array.from(
      heads.flatMap((head) =>
        positions
          .slice(head, head + size)
          .map((i) => ~i)
          .reverse(),
      ),
    );
    const keys = () => numbers().map((i) => ~i);
    using plan = plain.openDevice('cpu').plan({ algorithm: 'cakeSort', type: 'u32', maxLength: LENGTH });
    expectSameBytes(plain.cakeSort(keys(), segments, cpu), expected);
    expectSameBytes(await promises.cakeSort(keys(), segments, cpu), expected);
    expectSameBytes(await plan.runAsync(keys(), segments), expected);
  });

  test('a bad entry near the end is named, and nothing is written', async () => {
    const out = new Uint32Array(LENGTH);
    const [indices, message] = [[...positions.slice(1), 0.5], `gather: indices[${LENGTH - 1}] must be an integer`];
    expectRefused(() => plain.gather(numbers(), indices, { out, ...cpu }), message);
    await expectRejects(promises.gather(numbers(), indices, { out, ...cpu }), 'INVALID_ARGUMENT', message);
    expect(out.some(Boolean)).toBe(false);
  });

  test('indices that are sorted in place get their entries back, which the next call sees', async () => {
    const coo = {
      rows: LENGTH,
      cols: 1,
      rowIndices: positions.map(BigInt).reverse(),
      colIndices: positions.map(() => 0),
    };
    const [, second] = await Promise.all([sparsePromises.sortCoo(coo, cpu), sparsePromises.sortCoo(coo, cpu)]);
    expect(coo.rowIndices.every((row, i) => row === BigInt(i))).toBe(true);
    expectSameBytes(second, numbers());
  });

  test('indices that are frozen while they are sorted are refused', async () => {
    const indices = [1, 0, 0, 0];
    const pending = sparsePromises.sortCoo({ rows: 2, cols: 1, indices }, cpu);
    Object.freeze(indices);
    await expectRejects(pending, 'INVALID_ARGUMENT', 'matrix.indices was frozen');
  });

  test('strings that outgrow their room have one order in every form, and a plan counts their bytes', async () => {
    const strings = positions.map((i) => (i % 5 === 0 ? '' : `${'語'.repeat(i % 9)}${(i * 7919) % 1000}😀`));
    const [expected, bytes] = [orderOf(strings), Buffer.byteLength(strings.join(''))];
    using device = plain.openDevice('cpu');
    using plan = device.plan({ algorithm: 'stringSort', type: 'u8', maxLength: bytes, maxSegments: LENGTH + 1 });
    expectSameBytes(stringSort(strings, cpu), expected);
    expectSameBytes(await textPromises.stringSort(strings, cpu), expected);
    expectSameBytes(await plan.runAsync(strings), expected);
    const message = `strings has ${bytes + 1} bytes, but the plan's maxLength is ${bytes}`;
    expectRefused(() => plan.run([...strings, 'x']), message);
    await expectRejects(plan.runAsync([...strings, 'x']), 'INVALID_ARGUMENT', message);
  });

  test.each(['', 'x'])('a long string after "%s" keeps its pairs of surrogates', async (start) => {
    using matrix = sparse.parseMatrixMarket(`${BANNER}1 1 0\n`, cpu);
    const comment = `${start}${'😀'.repeat(100_000)}\ud800`;
    const text = Buffer.from(await sparsePromises.formatMatrixMarket(matrix, { comment })).toString();
    const written = text.slice(BANNER.length, -'1 1 0\n'.length).replace(/[%\s]/g, '');
    expect(written === Buffer.from(comment).toString()).toBe(true);
  });

  describe('of Matrix Market', () => {
    const text = `${BANNER}${'% a comment\n'.repeat(100_000)}1 1 1\n1 1 5\n`;
    const stored = () => new Uint8Array(gzipSync(text, { level: 0 }));

    test.each([
      ['a string', () => text],
      ['gzip', stored],
      ['gzip with padding and then garbage', () => Buffer.concat([stored(), Buffer.of(0), Buffer.alloc(2 ** 20, 1)])],
    ])('may be %s', async (_, contents) => {
      for (const { parseMatrixMarket } of [sparse, sparsePromises]) {
        using matrix = await parseMatrixMarket(contents(), cpu);
        expect([...matrix.toDense().values]).toEqual([5]);
      }
    });

    test('are refused if gzip data is transferred before it has been read', async () => {
      const contents = stored();
      const pending = sparsePromises.parseMatrixMarket(contents, cpu);
      detach(contents);
      await expectRejects(pending, 'INVALID_ARGUMENT', 'parseMatrixMarket: contents was transferred');
    });
  });

  test('the advice on a refused array reads only its start, and says so', () => {
    const read = jest.fn();
    const keys = Object.defineProperty([...positions], LENGTH - 1, { get: read });
    expectRefused(() => plain.sort(keys), 'Float64Array.from(keys)', `its first ${2 ** 14} entries`);
    expect(read).not.toHaveBeenCalled();
  });
});

/** Outlasts any slice, so that the loop must turn after the step that this is in. */
const dawdle = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);

/** A copy that calls `onFirst` and `onLast` when those entries are read. `isMask` looks at entry 0 beforehand. */
function watched(entries, onFirst, onLast) {
  const get = (target, key) => {
    if (key === '1') onFirst();
    if (key === String(LENGTH - 1)) onLast();
    return target[key];
  };
  return new Proxy(entries, { get });
}

const READERS = [
  ['indices', (watch, options) => promises.gather(numbers(), watch([...positions]), options)],
  ['a mask', (watch, options) => promises.gather(numbers(), watch(positions.map(() => true)), options)],
  ['ids', (watch, options) => promises.segmentedReduce(numbers(), { ids: watch([...positions]) }, options)],
  ['strings', (watch, options) => textPromises.stringSort(watch(positions.map(String)), options)],
  [
    'the buckets of a mapper',
    (watch, options) => {
      const buckets = watch(positions.map((i) => i % 2));
      return promises.multiSplit(numbers(), 2, { mapper: (key) => buckets[key], ...options });
    },
  ],
];

describe.each(READERS)('while a promise reads %s', (_, call) => {
  /** `between` runs in the first turn of the loop after the reading has begun. */
  function interrupted(between, options = {}) {
    const events = [];
    const watch = (entries) => {
      const onFirst = () => {
        if (events.length > 0) return;
        events.push('first');
        setImmediate(() => (events.push('turn'), between(entries)));
        dawdle();
      };
      return watched(entries, onFirst, () => events.push('last'));
    };
    return { events, pending: call(watch, { ...cpu, ...options }) };
  }

  test('the loop turns, and entries that are added do not count', async () => {
    const { events, pending } = interrupted((entries) => entries.push(null));
    expectSameBytes(await pending, await call((entries) => entries, cpu));
    expect(events.slice(0, 3)).toEqual(['first', 'turn', 'last']);
  });

  test('an abort ends the reading', async () => {
    const controller = new AbortController();
    const { events, pending } = interrupted(() => controller.abort(), { signal: controller.signal });
    expect((await rejectionOf(pending)).name).toBe('AbortError');
    await promises.sort(Uint32Array.of(1), cpu);
    expect(events).toEqual(['first', 'turn']);
  });

  test('an array that is emptied is refused', async () => {
    await expectRejects(interrupted((entries) => (entries.length = 0)).pending, 'INVALID_ARGUMENT', 'undefined');
  });
});

test('strings that grow after they were measured are sorted as they then are', async () => {
  const strings = positions.map(() => '');
  const grown = positions.map((i) => `a longer string, number ${(i * 7919) % LENGTH}`);
  const growing = watched(
    strings,
    () => undefined,
    () => Object.assign(strings, grown),
  );
  expectSameBytes(await textPromises.stringSort(growing, cpu), orderOf(grown));
});
