import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import { openDevice, scan, sort } from 'cakesort';
import { hashTable } from 'cakesort/hash';
import * as promises from 'cakesort/promises';
import { fromDense, spmv } from 'cakesort/sparse';
import * as sparse from 'cakesort/sparse/promises';
import { compress, decompress } from 'cakesort/text';
import * as text from 'cakesort/text/promises';
import { positions } from '../support/arrays';
import { expectError, expectSameArrays, rejectionOf, thrownBy } from '../support/expect';
import { generate } from '../support/inputs';
import { turnByTurn, withClockStep } from '../support/turns';

const bytes = generate('u8', 2 ** 24);
const tiny = () => Uint32Array.of(3, 1, 2);

/** A call that cannot end before the next one, since it needs many turns, and the other needs one. */
function longCall(device, input = bytes) {
  const controller = new AbortController();
  const call = { isPending: true, stop: () => (controller.abort(), ending) };
  const ending = text.compress(input, { device, signal: controller.signal }).then(
    () => (call.isPending = false),
    () => (call.isPending = false),
  );
  return call;
}

test.each([0, 1.5, 1025, '2', null])('a concurrency of %p is refused', (concurrency) => {
  expectError(
    thrownBy(() => openDevice('cpu', { concurrency })),
    'INVALID_ARGUMENT',
    'options.concurrency',
  );
});

describe('with a concurrency of 2', () => {
  withClockStep(100);
  const open = () => openDevice('cpu', { concurrency: 2, threads: 1 });

  test('a short call passes a long one, as a promise and as a plain call', async () => {
    using device = open();
    const long = longCall(device);
    expect([...(await promises.topK(tiny(), 1, { device })).keys]).toEqual([3]);
    expect([...sort(tiny(), { device })]).toEqual([1, 2, 3]);
    await Promise.resolve();
    expect(long.isPending).toBe(true);
    await long.stop();
  });

  test('a third call waits for a place', async () => {
    using device = open();
    const [first, second] = [longCall(device), longCall(device, bytes.slice())];
    let isDone = false;
    const third = promises.sort(new Uint8Array(2 ** 25), { device }).then(() => (isDone = true));
    await new Promise(setImmediate);
    expect([device.stats().liveBytes, isDone]).toEqual([2 * bytes.length, false]);
    await first.stop();
    await second.stop();
    expect(await third).toBe(true);
  });

  test.each([
    ['a buffer', () => bytes.subarray(0, 3), bytes],
    [
      'shared memory, under another name',
      (input) => new Uint8Array(structuredClone(input.buffer), 0, 3),
      new Uint8Array(new SharedArrayBuffer(bytes.length)),
    ],
  ])('a call that shares %s waits', async (_, viewOf, input) => {
    using device = open();
    const order = [];
    const long = promises.scan(input, { device }).then(() => order.push('long'));
    await promises.reduce(viewOf(input), { device }).then(() => order.push('short'));
    await long;
    expect(order).toEqual(['long', 'short']);
  });

  test.each([3, 50_000])('calls that share a plain array of %i entries keep their order', async (length) => {
    using device = open();
    const rowIndices = Array.from({ length }, (_, i) => length - i);
    const coo = { rows: length + 1, cols: 1, rowIndices, colIndices: rowIndices.map(() => 0) };
    const sorting = sparse.sortCoo(coo, { device });
    expect((await promises.gather(positions(length + 1), rowIndices, { device }))[0]).toBe(1);
    await sorting;
  });

  test('a disposal waits only for the calls that use the array', async () => {
    using device = open();
    const [used, unused] = [device.upload(bytes), device.upload(bytes)];
    const sum = promises.reduce(used, { op: 'max' });
    [used, unused].forEach((array) => array.dispose());
    expect(Math.floor(device.stats().liveBytes / bytes.length)).toBe(1);
    expect(await sum).toBe(255);
    expect(device.stats().liveBytes).toBe(0);
  });
});

describe('queued calls do not wait for a turn of the loop each', () => {
  withClockStep(0);

  test('if they are tiny', async () => {
    const buffer = generate('u32', 200_000);
    const arrays = Array.from({ length: 1000 }, (_, i) => buffer.subarray(200 * i, 200 * i + 200));
    const expected = arrays.map((array) => array.toSorted());
    const { turns } = await turnByTurn(Promise.all(arrays.map((array) => promises.sort(array))));
    expectSameArrays(arrays, expected);
    expect(turns).toBeLessThanOrEqual(2);
  });

  test('if they need another thread', async () => {
    using device = openDevice('cpu', { memoryLimitBytes: 2 ** 30 });
    const input = device.upload(generate('u32', 10_000));
    const before = device.stats().allocations;
    const calls = Array.from({ length: 100 }, () => promises.scan(input));
    await new Promise(setImmediate);
    // The loop stands still from here on, and yet each call comes to take its result.
    while (device.stats().allocations < before + calls.length);
    expect(await Promise.all(calls)).toHaveLength(100);
  });
});

test("a mapper sees its own caller's AsyncLocalStorage", async () => {
  const storage = new AsyncLocalStorage();
  const split = () => promises.multiSplit(tiny(), 2, { mapper: () => storage.getStore() });
  const splits = await Promise.all([0, 1].map((bucket) => storage.run(bucket, split)));
  expect(splits.map((offsets) => offsets[1])).toEqual([3, 0]);
});

test('a tiny call that asks for much goes on in another thread', async () => {
  const zeros = new Uint8Array(2 ** 22);
  const packed = compress(zeros);
  expect(packed.length).toBeLessThan(100);
  expect(Buffer.compare(await text.decompress(packed), decompress(packed))).toBe(0);
});

test('calls that wait take no memory from a running one, if there is a limit', async () => {
  const input = generate('u32', 50_000);
  using device = openDevice('cpu', { memoryLimitBytes: 3 * input.byteLength });
  const results = await Promise.all(Array.from({ length: 20 }, () => promises.scan(input, { device })));
  expectSameArrays(results, new Array(20).fill(scan(input)));
});

test('an aborted call does not come to its end', async () => {
  using device = openDevice('cpu', { threads: 1 });
  const input = device.upload(bytes.subarray(0, 2 ** 22));
  const allocationsOf = async (action) => {
    const before = device.stats().allocations;
    await action();
    await promises.sort(new Uint8Array(0), { device });
    return device.stats().allocations - before;
  };
  const whole = await allocationsOf(() => text.compress(input));
  const controller = new AbortController();
  const aborted = await allocationsOf(() => {
    const call = text.compress(input, { signal: controller.signal });
    controller.abort();
    return rejectionOf(call);
  });
  expect(aborted).toBeLessThan(whole);
  expect(device.stats().liveBytes).toBe(input.length);
});

test.each([1, 3])(
  'with a concurrency of %i, any mix of calls gives what plain calls in order do',
  async (concurrency) => {
    const lengths = [50, 50, 6000, 6000];
    const step = fc.record({
      name: fc.constantFrom('sort', 'scan', 'upload', 'download', 'insert', 'retrieve', 'setValues', 'spmv'),
      first: fc.nat(3),
      isPlain: fc.integer({ min: 0, max: 9 }).map((roll) => roll === 0),
      isAborted: fc.integer({ min: 0, max: 9 }).map((roll) => roll === 0),
      pauses: fc.boolean(),
    });

    function world(device) {
      const host = lengths.map((length, i) => generate('u32', length).map((key) => (key + i) % 1000));
      const held = host.map((array) => device.upload(array));
      const table = hashTable({ capacity: 6000, device });
      const matrix = fromDense({ rows: 50, cols: 120, values: new Float64Array(6000).fill(1) }, { device });
      const x = Float64Array.from({ length: 50 }, (_, i) => i);
      const call = ({ name, first }, index, isPlain, signal) => {
        const [options, other] = [signal ? { signal } : {}, first ^ 1];
        const on = { device, ...options };
        const method = (receiver, key, ...args) => receiver[isPlain ? key : `${key}Async`](...args, options);
        const keys = () => Uint32Array.from(host[first].keys());
        return {
          sort: () => (isPlain ? sort : promises.sort)(host[first], { ...on, descending: index % 2 === 0 }),
          scan: () => (isPlain ? scan : promises.scan)(host[first], { ...on, out: host[other] }),
          upload: () => method(held[other], 'write', host[first], 0),
          download: () => method(held[first], 'download', host[first]),
          insert: () => method(table, 'insert', keys(), host[first]),
          retrieve: () => method(table, 'retrieve', host[first]),
          setValues: () => method(matrix, 'setValues', new Float64Array(6000).fill(index)),
          spmv: () => (isPlain ? spmv : sparse.spmv)(matrix, x, { ...options, op: 'transpose' }),
        }[name]();
      };
      const outcome = (results) => [host, held.map((array) => array.download()), results];
      return { call, outcome };
    }

    await fc.assert(
      fc.asyncProperty(fc.array(step, { minLength: 20, maxLength: 40 }), async (steps) => {
        using device = openDevice('cpu', { concurrency });
        using serial = openDevice('cpu');
        const [actual, expected] = [world(device), world(serial)];
        const pending = [];
        for (const [index, each] of steps.entries()) {
          const controller = each.isAborted && !each.isPlain ? new AbortController() : undefined;
          pending.push(Promise.allSettled([actual.call(each, index, each.isPlain, controller?.signal)]));
          if (each.pauses && index % 4 === 0) await new Promise(setImmediate);
          controller?.abort();
        }
        const settled = (await Promise.all(pending)).flat();
        const results = steps.map((each, index) => {
          if (settled[index].status === 'fulfilled') return expected.call(each, index, true);
          expect(settled[index].reason.name).toBe('AbortError');
          return undefined;
        });
        const text = (outcome) => JSON.stringify(outcome, (_, each) => (ArrayBuffer.isView(each) ? each.join() : each));
        expect(text(actual.outcome(settled.map(({ value }) => value)))).toBe(text(expected.outcome(results)));
      }),
      { seed: 1, numRuns: 40, endOnFailure: true },
    );
  },
);
