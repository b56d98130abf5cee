module.exports = {
  roots: ['<rootDir>/test'],
  // Transpiles only, because tsconfig.json sets isolatedModules: tests pass bad types on purpose.
  transform: { '\\.ts$': 'ts-jest' },
  // Looking up a global is slow inside jest's sandbox, and the generators and references do it for every key.
  sandboxInjectedGlobals: ['BigInt', 'Math', 'Number', 'Object'],
  // jest would leave one core idle, which on two is half.
  maxWorkers: '100%',
  // The first test to sort on PoCL waits a minute or more for the kernels to be built.
  testTimeout: 300_000,
};
