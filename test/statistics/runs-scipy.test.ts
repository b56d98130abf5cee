// rank against scipy.stats.rankdata, and unique against numpy.unique.

import { execFileSync, spawnSync } from 'node:child_process';
import { rank, unique } from 'cakesort';
import { bytesOf } from '../../dist/src/selftest/arrays';
import { elementTypes } from '../support/arrays';
import { generate, offsetsOf } from '../support/inputs';
import { backendTargets } from '../support/targets';
import { describeUnless } from '../support/tools';

const PYTHON = '/usr/bin/python3';
const TIES = ['min', 'max', 'dense', 'ordinal'] as const;
const offsets = offsetsOf([1, 40, 3, 300]);

// SciPy has no rank for a NaN, so it is given the numbers alone. As the greatest keys, NaNs do not change their ranks.
// Without a nan_policy, SciPy 1.10 takes a pair of opposite infinities for a NaN.
const SCRIPT = `
import json, sys
import numpy as np
from scipy.stats import rankdata

request = json.load(sys.stdin)
answers = []
for name, digits in request["arrays"]:
    keys = np.frombuffer(bytes.fromhex(digits), name[0] + str(int(name[1:]) // 8))
    segments = np.split(keys, request["offsets"][1:-1])
    answer = {"keys": [], "counts": []}
    for segment in segments:
        distinct, counts = np.unique(segment, return_counts=True)
        answer["keys"] += [str(key) for key in distinct.tolist()]
        answer["counts"] += counts.tolist()
        for ties in request["ties"]:
            ranks = rankdata(segment[segment == segment], ties, nan_policy="omit")
            answer.setdefault(ties, []).extend(ranks.tolist())
    answers.append(answer)
json.dump(answers, sys.stdout)
`;

/** Python writes inf and nan. Adding zero makes 0 of -0, which NumPy may give for either. */
const parseKey = (type, text) => (/^[iu]64$/.test(type) ? BigInt(text) : Number(text.replace('inf', 'Infinity')) + 0);

const isMissing = spawnSync(PYTHON, ['-c', 'import scipy']).status !== 0;

describeUnless(isMissing && 'Install it with: sudo apt-get install python3-scipy', 'beside SciPy and NumPy', () => {
  const inputs = elementTypes.map((type) => ({
    type,
    keys: generate(type, offsets.at(-1), type.startsWith('f') ? 'special floats' : 'Zipf'),
  }));
  let answers;
  beforeAll(() => {
    const arrays = inputs.map(({ type, keys }) => [type, bytesOf(keys).toString('hex')]);
    const input = JSON.stringify({ arrays, offsets, ties: TIES });
    answers = JSON.parse(execFileSync(PYTHON, ['-c', SCRIPT], { input, encoding: 'utf8' }));
  });

  test.each(backendTargets)('rank and unique agree with them on $name', ({ device }) => {
    for (const [index, { type, keys }] of inputs.entries()) {
      for (const ties of TIES) {
        const ranks = [...rank(keys, { device, segments: offsets, ties })];
        expect(ranks.filter((_, i) => !Number.isNaN(keys[i]))).toEqual(answers[index][ties]);
      }
      const found = unique(keys, { device, segments: offsets });
      expect([...found.keys]).toEqual(answers[index].keys.map((text) => parseKey(type, text)));
      expect([...found.counts]).toEqual(answers[index].counts);
    }
  });
});
