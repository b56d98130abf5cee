// A judge that passed a wrong answer would make the benchmark's checks worthless.

import { stringSort, suffixArray } from 'cakesort/text';
import { rulesOf } from '../../dist/bench/rules';

function problemOf(operation: string) {
  const workload = { operation, type: 'u8', length: 500, shape: 'single', distribution: 'uniform' };
  const input = rulesOf(workload).input(workload, 1);
  return { input, judge: rulesOf(workload).judge(workload, input) };
}

test.each([
  ['suffixArray', ({ keys }) => suffixArray(keys)],
  ['stringSort', ({ keys, offsets }) => stringSort({ bytes: keys, offsets })],
])('the judge of %s finds any two neighbours swapped or repeated', (operation, solve) => {
  const { input, judge } = problemOf(operation);
  const order = solve(input);
  expect(judge(order, true)).toBeUndefined();
  for (let i = 1; i < order.length; i++) {
    const repeated = order.with(i, order[i - 1]);
    expect(judge(repeated, true)).toMatch(/repeated/);
    expect(judge(repeated.with(i - 1, order[i]), true)).toMatch(/out of order/);
  }
});
