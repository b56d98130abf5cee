// Builds, and sees that prebuilds/ has a binary for this machine. An install from a git URL packs the clone after this
// script, and never runs prepack. It runs this script twice; the second build finds nothing to do.

import { join } from 'node:path';
import { addPrebuild, HOST, prebuildPath, ROOT } from './prebuilds';
import { execute, runScript } from './script';
import { hasStamp, stampOfSources } from './stamp';

runScript(() => {
  const isPrebuilt = hasStamp(prebuildPath(HOST), stampOfSources(ROOT));
  const isPacking = ['pack', 'publish'].includes(process.env.npm_command ?? '');
  if (isPacking && !isPrebuilt) throw new Error('The sources changed while the package was being packed. Pack again.');
  execute(`npm run --silent ${isPacking ? 'build:ts' : 'build'}`);
  // The ordinary build is enough for the machine that made it. It has no stamp, so prepack replaces it.
  if (!isPrebuilt) addPrebuild(join(ROOT, 'build/Release/cakesort.node'), HOST);
});
