// Runs a case on a device, and holds it to all that every call promises.

import { inspect } from 'node:util';
import { Table } from 'apache-arrow';
import * as plain from 'cakesort/table';
import * as promises from 'cakesort/table/promises';
import { Device } from '../../../dist/src/runtime/device/device';
import { sharedContext } from '../../../dist/src/runtime/device/open';
import { Random } from '../../../dist/src/selftest/inputs';
import { expectError } from '../../support/expect';
import { deviceTargets } from '../../support/targets';
import { isFast } from '../../support/tools';
import type { Value } from './kinds';
import { mapValues, type Values, valuesOfTable } from './tables';

export interface Case {
  name: string;
  tables: unknown[];
  /** The arguments between the tables and the options. */
  args?: unknown[];
  options?: object;
  expected: Values;
  /** For a function that takes or gives something other than tables. */
  call?(form, options: object): unknown;
  /** The columns that are computed, and how far a float in each may be off. There, -0 may stand for 0. */
  tolerances?: Record<string, number>;
  /** What the error must say, if the call must be refused. */
  refusal?: string;
  needsFloat64?: boolean;
}

/** Columns are read on the CPU, whatever the device. */
export const liveBytes = (device: Device): number[] => [
  device.stats().liveBytes,
  new Device(sharedContext('cpu')).stats().liveBytes,
];

function isSame(actual: Value, expected: Value, tolerance?: number): boolean {
  if (Array.isArray(expected)) {
    return (
      Array.isArray(actual) &&
      actual.length === expected.length &&
      expected.every((item, index) => isSame(actual[index], item, tolerance))
    );
  }
  const areFloats = typeof actual === 'number' && typeof expected === 'number';
  return (
    Object.is(actual, expected) || (areFloats && tolerance !== undefined && Math.abs(actual - expected) <= tolerance)
  );
}

function expectValues(actual: Values, expected: Values, tolerances: Case['tolerances'] = {}): void {
  const shapeOf = (table: Values) => Object.entries(table).map(([name, values]) => `${name}: ${values.length} rows`);
  expect(shapeOf(actual)).toEqual(shapeOf(expected));
  for (const [name, values] of Object.entries(expected)) {
    const row = values.findIndex((value, index) => !isSame(actual[name][index], value, tolerances[name]));
    if (row >= 0)
      throw new Error(`row ${row} of ${name} is ${inspect(actual[name][row])}, but should be ${inspect(values[row])}`);
  }
}

/** Narrow integers that have gained nulls come as a plain array of numbers. */
function valuesOfResult(result, expected: Values): Values {
  return mapValues(valuesOfTable(result), (values: Value[], name: string) => {
    const wereTyped = Array.isArray(result[name]) && expected[name]?.some((value) => typeof value === 'bigint');
    return wereTyped ? values.map((value) => (typeof value === 'number' ? BigInt(value) : value)) : values;
  });
}

export async function expectCase(given: Case, device: Device, isPromised: boolean): Promise<void> {
  const { name, tables, args = [], expected, refusal } = given;
  const [inputs, bytes] = [tables.map(valuesOfTable), liveBytes(device)];
  const [form, options] = [isPromised ? promises : plain, { ...given.options, device }];
  let result, error;
  try {
    result = await (given.call ? given.call(form, options) : form[name](...tables, ...args, options));
  } catch (thrown) {
    error = thrown;
  }
  if (error && given.needsFloat64 && !device.info.supportsFloat64) expectError(error, 'UNSUPPORTED', 'f64');
  else if (refusal) expectError(error, 'INVALID_ARGUMENT', `${name}: `, refusal);
  else if (error) throw error;
  else {
    expectValues(valuesOfResult(result, expected), expected, given.tolerances);
    if (!given.call) expect(result instanceof Table).toBe(tables[0] instanceof Table);
  }
  tables.forEach((table, index) => expectValues(valuesOfTable(table), inputs[index]));
  expect(liveBytes(device)).toEqual(bytes);
}

/** Draws a case from each seed, once for all devices. They take turns in the plain and the promise form. */
export function property(title: string, cpuRuns: number, draw: (random: Random) => Promise<Case>): void {
  const cases: Case[] = [];
  const firstSeed = Buffer.from(title).reduce((sum, byte) => (31 * sum + byte) % 2 ** 30, 0);
  test.each(deviceTargets)(`${title} on $name`, async ({ device }) => {
    const runs = device.info.backend === 'cpu' && !isFast ? cpuRuns : Math.ceil(cpuRuns / 10);
    for (let run = 0; run < runs; run++) {
      cases[run] ??= await draw(new Random(firstSeed + run));
      try {
        await expectCase(cases[run], device, run % 2 === 1);
      } catch (error) {
        const { tables, args, options } = cases[run];
        const types = tables.map((table) => (table instanceof Table ? String(table.schema) : 'a record'));
        const shown = inspect(
          { args, options, types, tables: tables.map(valuesOfTable) },
          { depth: 5, maxArrayLength: 12, breakLength: 200, compact: true },
        );
        error.message += `\nin run ${run}: ${shown}`;
        throw error;
      }
    }
  });
}
