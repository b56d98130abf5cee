import { STAND_IN_FOLDER } from '../devices/cuda/stand-in';
import { describeWithStandIn } from '../devices/cuda/support';
import { buildAllocator, describeWithPreloading, expectEachFailureHarmless, outcomeOf } from './support';

const [forms, places] = [
  ['plain', 'promise'],
  ['host', 'device'],
];
const EVERY_WAY = {
  operations: { forms: [...forms, 'plan'], places, seeds: [1, 2, 3, 4], length: 300 },
  tables: { forms, places, seeds: [1, 2], length: 30 },
  sparse: { forms, places, seeds: [1, 2], length: 6 },
};
const ONE_WAY = { forms: ['plain'], places: ['host'], seeds: [1], length: 100 };

test.each(Object.entries(EVERY_WAY))('%s: memoryLimitBytes may be reached at any step', (group, ways) => {
  expectEachFailureHarmless(group, { ...ways, deviceName: 'cpu', kind: 'limit' });
});

describeWithPreloading('each allocation on the host may fail', () => {
  let allocator;
  beforeAll(() => {
    allocator = buildAllocator();
  });

  test.each([
    ['of any operation', 'operations', EVERY_WAY.operations],
    ['of a table', 'tables', EVERY_WAY.tables],
    ['of the sparse module', 'sparse', { ...EVERY_WAY.sparse, places: ['host'] }],
    [
      'with some arrays in shared memory',
      'operations',
      { ...EVERY_WAY.operations, forms: ['plain'], places: ['mixed'] },
    ],
    ['that is long enough for threads', 'operations', { ...ONE_WAY, length: 2 ** 16 + 1 }],
    ['that maps pages', 'operations', { ...ONE_WAY, length: 2 ** 19, forms: ['promise'], names: ['compact'] }],
  ])('on the CPU, in a call %s', (_, group, ways) => {
    expectEachFailureHarmless(group, { ...ways, deviceName: 'cpu', kind: 'allocator' }, allocator);
  });

  test('on the CPU, in a call of cakesort/table', () => {
    const counts = outcomeOf('faults.cjs', 'sweepTableCalls', ['orderRows', 'withWindows', 'join'], allocator);
    expect(Math.min(...Object.values<number>(counts))).toBeGreaterThan(10);
  });

  describeWithStandIn('on the CUDA stand-in', () => {
    test('in a call of any operation', () => {
      const env = { ...allocator, LD_LIBRARY_PATH: STAND_IN_FOLDER };
      expectEachFailureHarmless('operations', { ...ONE_WAY, deviceName: 'cuda', kind: 'allocator' }, env);
    });
  });
});
