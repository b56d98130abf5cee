import { openDevice } from 'cakesort';
import { fromCsr, spgemm } from 'cakesort/sparse';
import { tuningOf } from '../../dist/internal';
import { positions } from '../support/arrays';
import { expectSameBytes } from '../support/compare';
import { expectError, thrownBy } from '../support/errors';
import { around } from '../support/targets';
import { deviceTargets } from './support';

const MIB = 2 ** 20;

describe.each(deviceTargets)('spgemm within a memory limit on $name', ({ device: unlimited }) => {
  let device;
  beforeAll(() => {
    const threads = unlimited.info.backend === 'cpu' && { threads: 3 };
    device = openDevice(unlimited.info.id, { memoryLimitBytes: 3 * MIB, ...threads });
  });
  afterAll(() => device.dispose());

  /** `length` ones in each row, in the columns that `columnOf(row, k)` gives. */
  function ones(rows, length, cols = length, columnOf = (_row, k) => k, complex = false) {
    const rowOffsets = positions(rows + 1).map((row) => row * length);
    const colIndices = positions(rows * length).map((at) => columnOf(Math.floor(at / length), at % length));
    const values = new Float32Array(colIndices.length * (complex ? 2 : 1)).fill(1);
    return fromCsr({ rows, cols, complex, rowOffsets, colIndices, values }, { device });
  }

  function expectFull(product, length, value, columnOf = (k) => k) {
    const { rowOffsets, colIndices, values } = product.toCsr();
    expectSameBytes(
      rowOffsets,
      positions(product.rows + 1).map((row) => row * length),
    );
    expectSameBytes(
      colIndices,
      positions(product.rows * length).map((at) => columnOf(at % length)),
    );
    expectSameBytes(values, new Float32Array(product.rows * length).fill(value));
  }

  function expectRefusedWhole(action, code, ...mentions) {
    const { liveBytes } = device.stats();
    expectError(thrownBy(action), code, ...mentions);
    expect(device.stats().liveBytes).toBe(liveBytes);
  }

  // An index for each of the multiplications alone would pass the limit, and so would one for each column.
  test.each([100, 2 ** 32 - 2])('makes 10,000 entries of 800,000 multiplications, among %i columns', (cols) => {
    const columnOf = (k) => k * Math.floor(cols / 100);
    using a = ones(100, 80);
    using b = ones(80, 100, cols, (_, k) => columnOf(k));
    using product = spgemm(a, b);
    expectFull(product, 100, 80, columnOf);
  });

  // So many columns that the CPU too lists the multiplications, in batches.
  test.each(tuningOf(unlimited, 'spgemm').batch.flatMap(around))('is right for %i multiplications', (count) => {
    const [rows, rest] = [Math.floor(count / 256), count % 256];
    const make = (cols, lengths, colIndices) => {
      let end = 0;
      const rowOffsets = [0, ...lengths.map((length) => (end += length))];
      return fromCsr(
        { rows: lengths.length, cols, rowOffsets, colIndices, values: new Float32Array(end).fill(1) },
        { device },
      );
    };
    const lengths = [...Array(rows).fill(256), rest];
    using a = make(2, Array(rows + 1).fill(1), [...Array(rows).fill(0), 1]);
    using b = make(2 ** 31, [256, rest], [...positions(256), ...positions(rest)]);
    using product = spgemm(a, b);
    expect([...product.nnzPerRow()]).toEqual(lengths);
    expectSameBytes(
      product.toCsr().colIndices,
      positions(count).map((at) => at % 256),
    );
  });

  // Working any of these out would take minutes.
  test('refuses more than 2^32 - 2 entries at once, with their number', () => {
    using column = ones(70_000, 1);
    using row = ones(1, 70_000);
    expectRefusedWhole(() => spgemm(column, row), 'INVALID_ARGUMENT', 'has 4900000000 entries', '4294967294');
  });

  test('says "at least" if it knows only a bound', () => {
    using a = ones(66_000, 2);
    using b = ones(2, 66_000);
    expectRefusedWhole(() => spgemm(a, b), 'INVALID_ARGUMENT', 'at least 4356000000 entries');
  });

  test('refuses a result that memory cannot hold at once, with its size', () => {
    using column = ones(60_000, 1);
    using row = ones(1, 60_000);
    expectRefusedWhole(() => spgemm(column, row), 'INSUFFICIENT_RESOURCES', '3600000000 entries', `${3 * MIB}`);
  });

  test('gives a size too if it finds out only on the way', () => {
    using a = ones(300, 30);
    using b = ones(30, 100, 3000, (row, k) => 100 * row + k);
    const error = thrownBy(() => spgemm(a, b));
    expectError(error, 'INSUFFICIENT_RESOURCES');
    expect(error.message).toMatch(/for (900000|at least \d{6}) entries/);
  });
});
