import { gather } from 'cakesort';
import { NOT_FOUND } from 'cakesort/hash';
import * as promises from 'cakesort/promises';
import { extremes, Random, randomIndices, sprinkle } from '../../dist/src/selftest/inputs';
import { referenceGather } from '../../dist/src/selftest/select/gather';
import { arrayOf, elementTypes, positions } from '../support/arrays';
import { expectNoAllocation, expectRefused, expectSameBytes, expectThrows } from '../support/expect';
import { generate } from '../support/inputs';
import { backendTargets, targets } from '../support/targets';

describe.each(targets)('gather with a fill on $name', ({ device, sizesOf }) => {
  const { longLength } = sizesOf('gather');

  test.each(elementTypes)('fills %s with the ends of its range', (type) => {
    const input = generate(type, 300, 'random bits', 1);
    for (const fill of type.startsWith('f') ? [-0, NaN, -Infinity, 0.1] : extremes(type)) {
      const indices = [299, -1, 0, NOT_FOUND];
      expectSameBytes(gather(input, indices, { fill, device }), referenceGather(input, indices, fill));
    }
  });

  test.each([
    ['i8', [-1]],
    ['i16', [-1]],
    ['i32', [-1]],
    ['u32', [NOT_FOUND]],
    ['i64', [-1, NOT_FOUND]],
    ['u64', [NOT_FOUND]],
  ])('knows the blanks of %s indices, also for an empty input', (type, blanks) => {
    const [random, input] = [new Random(3), positions(70_000)];
    const length = type === 'u32' ? longLength : 1001;
    const indices = sprinkle(randomIndices(type, length, input.length, random), arrayOf(type, blanks), 2, random);
    expectSameBytes(gather(input, indices, { fill: 2 ** 31, device }), referenceGather(input, indices, 2 ** 31));
    expect([...gather(new Int8Array(0), arrayOf(type, blanks), { fill: -3, device })]).toEqual(blanks.map(() => -3));
  });

  test('takes the greatest u8 and u16 for positions', () => {
    expect([...gather(positions(70_000), Uint8Array.of(255), { fill: 1, device })]).toEqual([255]);
    expect([...gather(positions(70_000), Uint16Array.of(65535), { fill: 1, device })]).toEqual([65535]);
  });

  test.each([
    ['i8', -2, 300],
    ['u8', 255, 3],
    ['i32', 3, 3],
    ['u32', 0, 0],
    ['i64', 2n ** 33n - 1n, 3],
    ['u64', 2n ** 64n - 1n, 3],
  ])('still refuses the %s index %s into %i elements', (type, stray, length) => {
    const indices = arrayOf(type, [type === 'u8' ? 0 : type === 'u64' ? NOT_FOUND : -1, stray]);
    expectRefused(() => gather(new Uint8Array(length), indices, { fill: 0, device }), `indices[1] is ${stray},`);
  });
});

describe.each(backendTargets)('gather with a fill on $name', ({ device }) => {
  test('works as a promise, with a mask, and with a number for 64 bits', async () => {
    expect([...(await promises.gather(BigInt64Array.of(4n), [-1n, 0], { fill: -7, device }))]).toEqual([-7n, 4n]);
    expect([...gather(Uint8Array.of(1, 2), [false, true], { fill: 9, device })]).toEqual([2]);
  });

  test('has a plan whose runs choose it, unless the configuration does', () => {
    const config = { algorithm: 'gather', type: 'f32', maxLength: 2 };
    using open = device.plan(config);
    const [input, indices, out] = [Float32Array.of(1), Int32Array.of(-1, 0), new Float32Array(2)].map((array) =>
      device.upload(array),
    );
    expectNoAllocation(device, () => open.run(input, indices, { fill: 5, out }));
    expect([...out.download()]).toEqual([5, 1]);
    using settled = device.plan({ ...config, fill: NaN });
    expect([...settled.run(Float32Array.of(1), [-1], { fill: NaN })]).toEqual([NaN]);
    expectRefused(() => settled.run(input, indices, { fill: 5 }), 'options.fill is 5');
    expectThrows(() => device.plan({ ...config, fill: 1n }), 'ILLEGAL_CONFIGURATION', 'config.fill');
  });

  test.each([
    ['u8', 256, 'an integer from 0 to 255'],
    ['u32', -1, 'an integer from 0 to 4294967295'],
    ['i32', NaN, 'an integer'],
    ['i32', 0.5, 'an integer'],
    ['i64', 2n ** 63n, 'an integer'],
    ['i8', null, 'an integer'],
    ['f64', 1n, 'a number'],
    ['f32', 1e39, 'within the range of f32'],
  ])('refuses to fill %s with %s', (type, fill, expected) => {
    expectRefused(() => gather(arrayOf(type, [1]), [0], { fill, device }), `options.fill must be ${expected}`);
  });
});
