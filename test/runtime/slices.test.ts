// Large host arrays are copied in and out in slices, and the caller's code runs in between.

import { cakeSort, compact, openDevice, scan } from 'cakesort';
import * as promises from 'cakesort/promises';
import { detach, positions, resizableCopy } from '../support/arrays';
import { expectError, expectInvalidArgument, expectSameArrays, expectSameBytes } from '../support/expect';
import { generate } from '../support/inputs';
import { turnByTurn, withClockStep } from '../support/turns';

// With one thread, a slice is 2 MiB. With such a clock, a turn takes one step.
const device = openDevice('cpu', { threads: 1 });
const length = 1_200_000;
withClockStep(100);

const [keys, values] = [generate('u32', length), positions(length)];
const ranges = { begins: [10, 400_000], ends: [300_000, length - 5] };
const sorted = [keys.slice(), values.slice()];
cakeSort(sorted[0], ranges, { values: sorted[1] });

/** Runs `attempt` with a meddler at each turn in which the call is pending, and gives how those attempts ended. */
async function atEachTurn(attempt: (turn: number) => Promise<{ turns: number; ending: string }>) {
  const endings = new Set<string>();
  for (let turn = 0; ; turn++) {
    const { turns, ending } = await attempt(turn);
    if (turns <= turn) return [...endings];
    endings.add(ending);
  }
}

afterEach(() => expect(device.stats().liveBytes).toBe(0));

test('arguments and results of every kind take many turns, and are right', async () => {
  const [flags, out] = [generate('u8', length), new Uint32Array(length)];
  const calls = [
    [() => promises.scan(keys, { device }), scan(keys)],
    [() => promises.scan(keys, { device, out }), scan(keys)],
    [() => promises.compact(keys, flags, { device }), compact(keys, flags)],
  ];
  for (const [call, expected] of calls) {
    const { result, turns } = await turnByTurn(call());
    expectSameBytes(result, expected);
    expect(turns).toBeGreaterThanOrEqual(5);
  }
});

describe.each([
  ['transferred', (array) => new Uint32Array(detach(array))],
  ['shrunk', (array) => (array.buffer.resize(4 * (length - 100_000)), array)],
])('an array that is %s', (_, spoil) => {
  test.each([0, 1])('at any turn gives a rejection, and leaves the other as it was (array %i)', async (victim) => {
    const endings = await atEachTurn(async (when) => {
      const arrays = [resizableCopy(keys), resizableCopy(values)];
      const sorting = promises.cakeSort(arrays[0], ranges, { device, values: arrays[1] });
      const meddle = (turn) => turn === when && (arrays[victim] = spoil(arrays[victim]));
      const { error, turns } = await turnByTurn(sorting, meddle);
      if (!error) {
        expect(turns).toBeLessThanOrEqual(when);
        expectSameArrays(arrays, sorted);
        return { turns, ending: 'done' };
      }
      expectInvalidArgument(error, ['keys', 'values'][victim]);
      expectSameBytes(arrays[1 - victim], [keys, values][1 - victim]);
      const ending = /nothing was written|part of the result/.exec(error.message)[0];
      if (ending === 'nothing was written') {
        expectSameBytes(arrays[victim], [keys, values][victim].subarray(0, arrays[victim].length));
      }
      return { turns, ending };
    });
    expect(endings).toEqual(['nothing was written', 'part of the result']);
  });
});

test('an input that is transferred at any turn gives the right result or a rejection', async () => {
  const expected = scan(keys);
  const endings = await atEachTurn(async (when) => {
    const input = keys.slice();
    const meddle = (turn) => turn === when && detach(input);
    const { result, error, turns } = await turnByTurn(promises.scan(input, { device }), meddle);
    if (error) expectError(error, 'INVALID_ARGUMENT', 'input');
    else expectSameBytes(result, expected);
    return { turns, ending: error ? 'rejected' : 'done' };
  });
  expect(endings).toEqual(['rejected', 'done']);
});

test('an abort at any turn writes nothing, or else comes too late and changes nothing', async () => {
  const endings = await atEachTurn(async (when) => {
    const [arrays, controller] = [[keys.slice(), values.slice()], new AbortController()];
    const sorting = promises.cakeSort(arrays[0], ranges, { device, values: arrays[1], signal: controller.signal });
    const { error, turns } = await turnByTurn(sorting, (turn) => turn === when && controller.abort());
    await promises.sort(new Uint8Array(2), { device });
    expectSameArrays(arrays, error ? [keys, values] : sorted);
    return { turns, ending: error?.name ?? 'done' };
  });
  expect(endings).toEqual(['AbortError', 'done']);
});

test('a plain call at any turn completes the promise first', async () => {
  const endings = await atEachTurn(async (when) => {
    const arrays = [keys.slice(), values.slice()];
    const sorting = promises.cakeSort(arrays[0], ranges, { device, values: arrays[1] });
    const meddle = (turn) => turn === when && expectSameBytes(scan(arrays[1], { device }), scan(sorted[1]));
    const { error, turns } = await turnByTurn(sorting, meddle);
    return { turns, ending: error?.message ?? 'done' };
  });
  expect(endings).toEqual(['done']);
});

test('what the caller writes between the segments meanwhile stays', async () => {
  const shared = new Uint32Array(new SharedArrayBuffer(4 * length));
  shared.set(keys);
  let written = 0;
  await turnByTurn(promises.cakeSort(shared, ranges, { device }), (turn) => {
    expect(shared[350_000]).toBe(turn === 0 ? keys[350_000] : written);
    shared[350_000] = written = turn;
  });
  expectSameBytes(shared, sorted[0].with(350_000, written));
});
