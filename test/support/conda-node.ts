import { execFileSync } from 'node:child_process';

/** Puts conda-forge's build of Node into `prefix`. `platform` is conda's name for one, such as win-64. */
export function installNode(major: string, platform: string, prefix: string) {
  const source = ['--override-channels', '--channel', 'conda-forge', '--platform', platform];
  execFileSync('micromamba', ['create', '--yes', '--quiet', '--prefix', prefix, ...source, `nodejs=${major}`]);
}
