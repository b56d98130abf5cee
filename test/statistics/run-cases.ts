// The inputs on which both rank and unique are tested. Targets with the same thresholds share them, and their references.

import { elementTypes, tabulate } from '../support/arrays';
import { generate, offsetsOf, randomLengths, segmentForms, sum } from '../support/inputs';

const SHORT = [0, 1, 2, 0, 0, 31, 32, 33, 63, 64, 65, 1, ...randomLengths(300, 0, 9), 200, 0];

const tying = (type) => (type.startsWith('f') ? 'special floats' : 'extremes');

function casesOf({ sizes, longLength }) {
  const cases = {};
  for (const type of elementTypes) {
    cases[`short segments of ${type}`] = [generate(type, sum(SHORT), tying(type)), { lengths: SHORT }];
  }
  for (const [name, form] of Object.entries(segmentForms)) {
    cases[name] = [generate('f32', sum(SHORT), 'random bits with some special floats'), form(SHORT)];
  }
  for (const size of [0, 1, ...sizes.filter((each) => each < 100)]) {
    cases[`${size} keys`] = [generate('u32', size), undefined];
  }
  const around = sizes.slice(-6, -3);
  cases['segments around a threshold'] = [generate('i32', sum(around) + 9, 'Zipf'), { lengths: [...around, 9] }];
  cases['one long segment of floats'] = [generate('f32', longLength, 'far from zero, or zero'), undefined];
  // The middle run is so long that some blocks or tiles have no start of a run.
  const mostlyOne = tabulate('u8', longLength + 50, (i) => (i % 5000 === 0 ? i / 5000 : 3));
  cases['one long run'] = [mostlyOne, { offsets: [9, longLength + 40] }];
  const long = (longLength >> 1) + 1;
  const ends = offsetsOf([long, long, 70, 30, long, 5]);
  cases['long ranges and gaps'] = [
    generate('f64', ends[6] + 3, 'special floats'),
    { begins: [ends[4], 4, ends[2], 2, ends[5]], ends: [ends[5], ends[1], ends[3], 2, ends[6]] },
  ];
  const sparse = [...Array(20_000).fill(0), 5, ...Array(9000).fill(0), 3, 0];
  cases['many empty segments'] = [generate('i16', 8, 'few distinct'), { lengths: sparse }];
  cases['only empty ranges'] = [generate('u32', 5), { begins: [3, 1], ends: [3, 1] }];
  cases['no segments'] = [generate('u32', 5), { offsets: [] }];
  return Object.entries(cases).map(([name, [keys, segments]]) => ({ name, keys, segments }));
}

/** Gives each case of a target with `expected`, which is `reference(keys, segments, index)`. */
export function runCasesWith(reference) {
  const known = new Map();
  return ({ sizesOf }) => {
    const sizes = sizesOf('runs');
    const key = JSON.stringify(sizes);
    if (!known.has(key)) {
      const withReference = (each, index) => ({ ...each, expected: reference(each.keys, each.segments, index) });
      known.set(key, casesOf(sizes).map(withReference));
    }
    return known.get(key);
  };
}
