import { spawnSync } from 'node:child_process';
import { NATIVE_INCLUDES } from '../support/fuzz';
import { compile, describeWithPreloading } from './support';

describeWithPreloading('ThreadSanitizer', () => {
  let program;
  beforeAll(() => {
    program = compile('races.cpp', '-fsanitize=thread', '-g1', '-DCAKESORT_ISA=portable', ...NATIVE_INCLUDES);
  }, 300_000);

  function run(...args: string[]) {
    const options = { encoding: 'utf8', env: { ...process.env, TSAN_OPTIONS: 'halt_on_error=1 atexit_sleep_ms=0' } };
    const result = spawnSync(program, args, options);
    // Older versions cannot cope with all the addresses that newer kernels choose.
    if (!result.signal && !result.stderr.includes('unexpected memory mapping')) return result;
    return spawnSync('setarch', ['--addr-no-randomize', program, ...args], options);
  }

  test('finds no race in the thread pool, the work pool, the executor or cancellation', () => {
    expect(run()).toMatchObject({ status: 0, stdout: '800', stderr: '' });
  });

  test('does find one that is planted', () => {
    expect(run('race').stderr).toContain('ThreadSanitizer: data race');
  });
});
