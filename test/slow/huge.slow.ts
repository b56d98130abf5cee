// For `npm run test:slow`. It needs 10 GB of memory.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const LENGTH = 2 ** 31 + 2 ** 20 + 3;
const SORTED = { descents: 0, keepsItsKeys: true };

// Each in a process of its own, which frees its memory for the next.
function outcomeOf(name: string, ...args: unknown[]) {
  const command = [join(__dirname, 'huge.cjs'), name, JSON.stringify(args)];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

describe('more than 2^31 elements', () => {
  test.each([
    ['cakeSort', 'u32'],
    ['radixSort', 'u16'],
    ['mergeSort', 'u8'],
    ['countingSort', 'u8'],
    ['sort', 'u8'],
  ])('%s sorts them as %s', (name, type) => {
    expect(outcomeOf('sort', name, type, LENGTH)).toEqual(SORTED);
  });

  test('cakeSort sorts segments on both sides of 2^31, and across it', () => {
    expect(outcomeOf('sortSegments', LENGTH)).toEqual(SORTED);
  });

  test('scan and reduce add them up', () => {
    expect(outcomeOf('scan', LENGTH)).toEqual({ total: LENGTH, wrong: 0 });
  });

  test('segmentedScan starts afresh in each row', () => {
    expect(outcomeOf('scanSegments', LENGTH)).toEqual({ wrong: 0 });
  });
});
