import { STAND_IN_FOLDER } from '../devices/cuda/stand-in';
import { describeWithStandIn } from '../devices/cuda/support';
import { namesOf, outcomeOf } from './support';

function expectRightOrRefused(group: string, device: string, callsEach: number, env = {}) {
  const counts = outcomeOf('bad-calls.cjs', group, [device, callsEach], env);
  const least = group === 'sparse' ? 0 : callsEach / 8;
  expect(namesOf(group).filter((name) => !(Math.min(counts[name].right, counts[name].refused) > least))).toEqual([]);
}

function expectMixed({ ran, refused }) {
  expect(Math.min(ran, refused)).toBeGreaterThan((ran + refused) / 5);
}

describe('on the CPU', () => {
  test.each([
    ['operations', 400],
    ['tables', 200],
    ['sparse', 100],
  ])('%s: a spoilt call gives the right result, or a coded error and no change', (group, callsEach) => {
    expectRightOrRefused(group, 'cpu', callsEach);
  });

  test('the other exports and the methods of handles give no error without a code', () => {
    const counts = outcomeOf('bad-calls.cjs', 'handles', [200]);
    expect(Object.keys(counts)).toEqual(expect.arrayContaining(['openDevice', 'plan', 'subarray', 'runAsync']));
  });

  test.each([
    ['operations', 500],
    ['sparse', 60],
    ['tableSteps', 500],
  ])('%s: the bare addon survives spoilt operands', (group, callsEach) => {
    expectMixed(outcomeOf('raw-addon.cjs', group, ['cpu', callsEach]));
  });

  test('the bare addon survives a change of each sparse operand, and makes no malformed matrix', () => {
    expectMixed(outcomeOf('operands.cjs', 'eachOperand', ['cpu', [1, 2, 3, 4]]));
  });

  test('the bare addon survives any arguments to any function', () => {
    const counts = outcomeOf('raw-addon.cjs', 'functions', [150]);
    expect(Object.keys(counts)).toEqual(expect.arrayContaining(['run', 'store', 'finishPlan', 'openGpu']));
  });
});

// The stand-in turns a kernel's stray access into DEVICE_FAILURE, which these tests do not accept.
describeWithStandIn('on the CUDA stand-in', () => {
  const env = { LD_LIBRARY_PATH: STAND_IN_FOLDER };

  test.each([
    ['operations', 60],
    ['tables', 40],
    ['sparse', 12],
  ])('%s: a spoilt call gives the right result, or a coded error and no change', (group, callsEach) => {
    expectRightOrRefused(group, 'cuda', callsEach, env);
  });

  test('the bare addon survives spoilt operands', () => {
    expectMixed(outcomeOf('raw-addon.cjs', 'operations', ['cuda', 100], env));
  });

  test('the bare addon survives a change of each sparse operand', () => {
    expectMixed(outcomeOf('operands.cjs', 'eachOperand', ['cuda', [2]], env));
  });
});
