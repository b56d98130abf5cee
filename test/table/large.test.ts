// Against DuckDB, with enough rows for threads, and enough distinct strings that their hash table grows.

import { Random } from '../../dist/src/selftest/inputs';
import { cpuTargets, describeOn } from '../support/targets';
import { isFast } from '../support/tools';
import { aggregateCase, joinCase, sortCase, topCase, windowsCase } from './oracle/cases';
import { expectCase } from './oracle/compare';
import { describeWithDuckdb } from './oracle/duckdb';
import { kindsNamed, type Value } from './oracle/kinds';
import { type Column, tabulate, toArrow, toRecord } from './oracle/tables';

const [ROWS, STRINGS] = isFast ? [20_003, 20_003] : [40_003, 210_003];

const random = new Random(1);
const column = (name: string, length: number, valueAt: () => Value): Column => ({
  kind: kindsNamed(name)[0],
  values: tabulate(length, () => (random.unit() < 0.02 ? null : valueAt())),
});
const below = (limit: number) => () => BigInt(random.between(0, limit - 1));
const anyI64 = (): bigint => BigInt.asIntN(64, (BigInt(random.u32()) << 32n) | BigInt(random.u32()));

describeWithDuckdb('large tables', () => {
  describeOn(cpuTargets.filter(({ device }) => device.info.threads > 1).slice(0, 1), 'as in DuckDB', ({ device }) => {
    test('sortRows by strings that are nearly all distinct', async () => {
      const model = { name: column('utf8', STRINGS, () => `a shared prefix/${random.between(0, 20 * STRINGS)}`) };
      await expectCase(await sortCase(model, toRecord(model), [{ column: 'name', descending: true }]), device, true);
    });

    describe('in skewed groups', () => {
      let model, table;
      beforeAll(() => {
        model = {
          g: column('dictionary', ROWS, () => `group ${Math.floor(3000 ** random.unit())}`),
          k: column('i64', ROWS, anyI64),
          v: column('f64', ROWS, () => random.between(0, 4000) / 8),
        };
        table = toArrow(model, 12_345);
      });

      test('aggregate', async () => {
        const ops = ['count', 'sum', 'stddev', 'median', 'countDistinct', 'max', 'last'];
        const columns = {
          ...Object.fromEntries(ops.map((op) => [op, { op, column: 'v' }])),
          mean: { op: 'mean', column: 'k' },
          min: { op: 'min', column: 'k' },
        };
        await expectCase(await aggregateCase(model, table, { groupBy: ['g'], columns }), device, false);
      });

      test('withWindows', async () => {
        const columns = {
          rank: { op: 'rank' },
          total: { op: 'runningSum', column: 'v' },
          least: { op: 'runningMin', column: 'k' },
        };
        await expectCase(
          await windowsCase(model, table, { groupBy: ['g'], orderBy: ['v', 'k'], columns }),
          device,
          true,
        );
      });

      test('topRows', async () => {
        await expectCase(
          await topCase(model, table, 3, { groupBy: ['g'], orderBy: [{ column: 'v', descending: true }] }),
          device,
          false,
        );
      });
    });

    test.each([undefined, 'moment'])('join, with asOf: %s', async (asOf) => {
      const models = [ROWS, 10_001].map((length) => ({
        k: column('i32', length, below(8000)),
        moment: column('i64', length, anyI64),
      }));
      await expectCase(
        await joinCase(
          models,
          models.map((model) => toArrow(model)),
          { on: ['k'], how: 'left', asOf },
        ),
        device,
        false,
      );
    });
  });
});
