import { execFileSync, spawnSync } from 'node:child_process';
import { merge, searchSorted } from 'cakesort';
import { bytesOf } from '../../dist/src/selftest/arrays';
import { awkwardElements, Random } from '../../dist/src/selftest/inputs';
import { elementTypes } from '../support/arrays';
import { backendTargets } from '../support/targets';
import { describeUnless } from '../support/tools';

const PYTHON = '/usr/bin/python3';
const SCRIPT = `
import json, sys
import numpy as np

def answer(name, *arrays):
    keys, queries, a, b = (np.frombuffer(bytes.fromhex(each), f"{name[0]}{int(name[1:]) // 8}") for each in arrays)
    found = [np.searchsorted(keys, queries, side) for side in ("left", "right")]
    return [each.tolist() for each in (*found, np.argsort(np.concatenate([a, b]), kind="stable"))]

json.dump([answer(*case) for case in json.load(sys.stdin)], sys.stdout)
`;

const isMissing = spawnSync(PYTHON, ['-c', 'import numpy']).status !== 0;

describeUnless(isMissing && 'Install it with: sudo apt-get install python3-scipy', 'beside NumPy', () => {
  const random = new Random(5);
  const cases = elementTypes.map((type) => {
    const draw = () => awkwardElements(type, 300, random);
    // NumPy's sort takes -0 for equal to 0, and a merge does not.
    const run = () =>
      draw()
        .filter((key) => !Object.is(key, -0))
        .sort();
    return { type, arrays: [draw().sort(), draw(), run(), run()] };
  });
  let answers;

  beforeAll(() => {
    const input = JSON.stringify(
      cases.map(({ type, arrays }) => [type, ...arrays.map((each) => bytesOf(each).toString('hex'))]),
    );
    answers = JSON.parse(execFileSync(PYTHON, ['-c', SCRIPT], { input, encoding: 'utf8' }));
  });

  test.each(backendTargets)('searchSorted and merge agree on $name', ({ device }) => {
    const ours = cases.map(({ arrays: [sorted, queries, a, b] }) => [
      ...['left', 'right'].map((side) => [...searchSorted(sorted, queries, { side, device })]),
      [...merge(a, b, { device }).order],
    ]);
    expect(ours).toEqual(answers);
  });
});
