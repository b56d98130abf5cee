import { elementTypes } from '../support/arrays';
import { distributionsOf, generateSegments } from '../support/distributions';
import { expectSortsAloneAndStably } from '../support/expect-sort';
import { targets } from '../support/targets';

// The CPU picks its method by what the keys look like, so each instruction set gets every case. Other targets take
// turns, and still meet every type and every distribution.
const TURNS = 4;
const pathOf = ({ name }) => /^cpu \w+/.exec(name)?.[0];

describe.each(targets)('distributions on $name', (target) => {
  const { device, thresholds } = target;
  const takesAll = pathOf(target) && target === targets.findLast((other) => pathOf(other) === pathOf(target));
  // One segment for each method that the device has.
  const lengths = [thresholds[0], ...thresholds.map((threshold) => threshold + 1)];

  describe.each(elementTypes)('%s keys', (type) => {
    const turn = targets.indexOf(target) + elementTypes.indexOf(type);
    const isOwn = (name, index) => takesAll || !distributionsOf('u8').includes(name) || (turn + index) % TURNS === 0;
    test.each(distributionsOf(type).filter(isOwn))('%s', (distribution) => {
      const keys = generateSegments(type, lengths, distribution);
      for (const descending of [false, true]) expectSortsAloneAndStably(device, keys, { lengths }, { descending });
    });
  });
});
