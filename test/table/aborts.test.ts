// The promise forms let the event loop turn, and can be aborted in any of those turns.

import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import * as arrow from 'apache-arrow';
import * as plain from 'cakesort/table';
import * as promises from 'cakesort/table/promises';
import { rejectionOf } from '../support/expect';
import { backendTargets, describeOn } from '../support/targets';
import { turnByTurn, withClockStep } from '../support/turns';
import { liveBytes } from './oracle/compare';
import { tabulate } from './oracle/tables';

const table = { city: ['b', null, 'a', 'b'], delay: [4n, 2n ** 62n, null, 1n] };
const long = { k: Int32Array.from({ length: 20_000 }, (_, row) => row * row) };
const lists = arrow.vectorFromArray([[2, 1], null], new arrow.List(new arrow.Field('item', new arrow.Int32())));
const collated = { column: 'city', collator: new Intl.Collator('en') };

const CALLS: [string, unknown[], object][] = [
  ['orderRows', [table, 'city'], {}],
  ['sortRows', [table, [collated, 'delay']], {}],
  ['takeRows', [table, [1, 0]], {}],
  ['topRows', [table, 1], { groupBy: 'city', orderBy: 'delay' }],
  ['distinctRows', [table], {}],
  ['aggregate', [table], { groupBy: 'city', columns: { sum: { op: 'sum', column: 'delay' } } }],
  ['withWindows', [table], { orderBy: 'city', columns: { most: { op: 'runningMax', column: 'delay' } } }],
  ['join', [table, table], { on: 'city', how: 'left' }],
  ['join', [table, table], { asOf: 'delay' }],
  // These calls are long enough to run on another thread.
  ['join', [long, long], { on: 'k', how: 'semi' }],
  ['sortLists', [lists], {}],
  ['factorize', [table.city], {}],
];

describeOn(backendTargets, 'promises', ({ device }) => {
  // Each step then uses up its turn.
  withClockStep(10);

  test.each(CALLS)('%s keeps no memory, whenever it is aborted', async (name, args, options) => {
    const before = liveBytes(device);
    const start = (signal?: AbortSignal): Promise<unknown> => promises[name](...args, { ...options, device, signal });
    const whole = await turnByTurn(start());
    const expected = inspect(plain[name](...args, { ...options, device }), { depth: null });
    expect(inspect(whole.result, { depth: null })).toBe(expected);
    expect((await rejectionOf(start(AbortSignal.abort()))).name).toBe('AbortError');

    let aborts = 0;
    for (let last = 0; last < whole.turns; last += device.info.backend === 'cpu' ? 1 : 13) {
      const controller = new AbortController();
      const { error, result } = await turnByTurn(
        start(controller.signal),
        (turn) => turn === last && controller.abort('enough'),
      );
      if (error) expect(error).toMatchObject({ name: 'AbortError', cause: 'enough' });
      else expect(inspect(result, { depth: null })).toBe(expected);
      aborts += Number(error !== undefined);
      // The promise rejects at once, but the call that is under way has to end first.
      await promises.orderRows({ k: [1] }, 'k', { device });
      await setImmediate();
      expect(liveBytes(device)).toEqual(before);
    }
    expect(aborts).toBeGreaterThan(0);
  });
});

describeOn(backendTargets.slice(0, 1), 'the event loop', ({ device }) => {
  withClockStep(10);

  test('turns while a plain array is read', async () => {
    let [reads, mostReads] = [0, 0];
    const items = new Proxy(tabulate(50_000, String), { get: (target, key) => (reads++, target[key]) });
    const { result } = await turnByTurn(
      promises.sortRows({ items }, 'items', { device }),
      () => ([reads, mostReads] = [0, Math.max(reads, mostReads)]),
    );
    expect(result.items).toEqual(tabulate(50_000, String).sort());
    expect(Math.max(reads, mostReads)).toBeLessThan(10_000);
  });

  test('turns while a collator compares', async () => {
    let [calls, mostCalls] = [0, 0];
    const collator = { compare: (one: string, other: string): number => (calls++, Number(other) - Number(one)) };
    const promise = promises.orderRows({ items: tabulate(5000, String) }, { column: 'items', collator }, { device });
    const { result } = await turnByTurn(promise, () => ([calls, mostCalls] = [0, Math.max(calls, mostCalls)]));
    expect([...result]).toEqual(tabulate(5000, (row) => 4999 - row));
    expect(Math.max(calls, mostCalls)).toBeLessThan(3000);
  });
});
