import { join } from 'node:path';
import { spawnNode } from '../../support/child';

// The *.types.ts files are never run. They meet the published declarations as a user's project would.
test.each([
  ['without', '.'],
  ['with', 'arrow'],
])('right programs compile %s apache-arrow, and wrong ones do not', (_, folder) => {
  const { status, stdout } = spawnNode([require.resolve('typescript/bin/tsc'), '-p', join(__dirname, folder)]);
  expect({ status, errors: stdout.toString() }).toEqual({ status: 0, errors: '' });
});
