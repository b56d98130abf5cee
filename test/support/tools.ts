import { spawnSync } from 'node:child_process';

interface Tool {
  command: string;
  /** Of a tool that Debian has. */
  debianPackage?: string;
}

export const qemu: Tool = { command: 'qemu-x86_64', debianPackage: 'qemu-user' };
export const taskset: Tool = { command: 'taskset', debianPackage: 'util-linux' };
export const micromamba: Tool = { command: 'micromamba' };

/** Says loudly that tests are skipped, or fails if CAKESORT_REQUIRE_TOOLS=1. */
export function reportMissing(title: string, remedy: string) {
  if (process.env.CAKESORT_REQUIRE_TOOLS !== '1') {
    process.stderr.write(`\nSKIPPED "${title}": ${remedy}\n\n`);
    return;
  }
  test(title, () => {
    throw new Error(remedy);
  });
}

/** Tests that need an external tool. */
export function describeWithTool({ command, debianPackage }: Tool, title: string, tests: () => void) {
  if (!spawnSync(command, ['--version']).error) return describe(title, tests);
  const remedy = debianPackage ? `Install it with: sudo apt-get install ${debianPackage}` : 'Put it on the PATH.';
  reportMissing(title, `${command} is missing. ${remedy}`);
  describe.skip(title, tests);
}

/** As describe.each over targets, of which there may be none. A test file must still hold a test. */
export function describeOn(targets, title: string, tests) {
  if (targets.length > 0) describe.each(targets)(`${title} on $name`, tests);
  else test.todo(`${title}, for which there is no device`);
}
