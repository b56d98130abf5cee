// From the arrays of each format to a matrix.

import { Algorithm } from '../../runtime/algorithm';
import { Enumeration } from '../../runtime/enumeration';
import { fail } from '../../runtime/errors';
import * as kind from '../../runtime/kinds';
import type { Shape } from '../../runtime/operands';
import { POSITIONS_OR_NONE } from '../../runtime/plain-arrays';
import type { Fields, Kind } from '../../runtime/slots';
import type { CallOptions } from '../../runtime/types';
import {
  COMPRESSED_FIELDS,
  compressedIndices,
  coordinates,
  extent,
  floats,
  matrixShape,
  order,
  TRIANGLES,
} from './arguments';
import { dense, DENSE_FIELDS } from './dense';
import { newMatrix, type SparseMatrix } from './matrix';
import type {
  BlockedEll,
  Bsc,
  Bsr,
  Coo,
  Csc,
  Csr,
  Dense,
  Ell,
  Hybrid,
  InterleavedCoo,
  Order,
  SlicedEll,
  Symmetry,
} from './types';

/** @internal */
export const SYMMETRIES = new Enumeration('Symmetry', ['general', 'symmetric', 'hermitian']);

const mirrorFields = kind.group('Mirror', {
  symmetry: kind.withDefault(kind.choice(SYMMETRIES), 'general'),
  triangle: kind.alternative('matrix.triangle', kind.choice(TRIANGLES)),
});

/** Whether one triangle stands for the whole matrix, and which. */
const mirror: Kind<undefined> = {
  ...mirrorFields,
  read(value, slot, operands) {
    const { symmetry, triangle } = mirrorFields.read(value, slot, operands);
    if (symmetry !== 'general') {
      triangle.set(triangle.given);
    } else if (triangle.given !== undefined) {
      fail('INVALID_ARGUMENT', "matrix.triangle is given, so matrix.symmetry must be 'symmetric' or 'hermitian'.");
    }
    return undefined;
  },
};

/** The indices of the ELL formats, where -1 marks a slot that is not used. */
const slotIndices: Kind<Shape> = {
  ...kind.integers,
  read: (value, slot, operands) => operands.converted(slot, value, POSITIONS_OR_NONE),
};

const ellFields = { width: kind.integer(), colIndices: slotIndices, values: floats };

/** `fields` are those of the struct `name`, and `expected` lists them for messages. */
function format(name: string, expected: string, fields: Fields) {
  return new Algorithm(`from${name}`, {
    parameters: { matrix: kind.record(name, { mirror, ...fields }, expected) },
    extras: { result: newMatrix },
    prepare: ({ result }) => result(),
  });
}

function compressed(name: string, by: Order, blocks: Fields = {}) {
  const fields = { shape: matrixShape, ...blocks, arrays: compressedIndices(by, kind.integers), values: floats };
  return format(name, `rows, cols, ${COMPRESSED_FIELDS[by].join(', ')} and values`, fields);
}

const blocks = { blockRows: extent, blockCols: extent, blockOrder: order };

/** @internal */
export const FROM_CSR = compressed('Csr', 'row');
/** @internal */
export const FROM_CSC = compressed('Csc', 'column');
/** @internal */
export const FROM_BSR = compressed('Bsr', 'row', blocks);
/** @internal */
export const FROM_BSC = compressed('Bsc', 'column', blocks);
/** @internal */
export const FROM_COO = format('Coo', 'rows, cols, rowIndices, colIndices and values', {
  shape: matrixShape,
  arrays: coordinates(kind.integers),
  values: floats,
});
/** @internal */
export const FROM_DENSE = format('Dense', DENSE_FIELDS, { dense: { ...dense, key: '' } });
/** @internal */
export const FROM_ELL = format('Ell', 'rows, cols, width, colIndices and values', {
  shape: matrixShape,
  ell: kind.group('Slots', ellFields),
});
/** @internal */
export const FROM_BLOCKED_ELL = format('BlockedEll', 'rows, cols, blockSize, width, colIndices and values', {
  shape: matrixShape,
  blockSize: extent,
  ell: kind.group('Slots', ellFields),
});
/** @internal */
export const FROM_SLICED_ELL = format('SlicedEll', 'rows, cols, sliceSize, sliceOffsets, colIndices and values', {
  shape: matrixShape,
  sliceSize: extent,
  sliceOffsets: kind.integers,
  colIndices: slotIndices,
  values: floats,
});
/** @internal */
export const FROM_HYBRID = format('Hybrid', 'rows, cols, ell and coo', {
  shape: matrixShape,
  ell: kind.record('Slots', ellFields, 'width, colIndices and values'),
  coo: kind.record(
    'Overflow',
    { rowIndices: kind.integers, colIndices: kind.integers, values: floats },
    'rowIndices, colIndices and values',
  ),
});

/** A matrix from compressed rows. The arrays are checked and copied, and stay unchanged. @public */
export function fromCsr(matrix: Csr, options?: CallOptions): SparseMatrix {
  return FROM_CSR.run([matrix], options);
}

/** A matrix from compressed columns. @public */
export function fromCsc(matrix: Csc, options?: CallOptions): SparseMatrix {
  return FROM_CSC.run([matrix], options);
}

/**
 * A matrix from coordinates in any order. Entries at the same place are summed.
 *
 * @public
 * @example
 * ```ts
 * import { fromCoo } from 'cakesort/sparse';
 *
 * const a = fromCoo({ rows: 2, cols: 2, rowIndices: [1, 0, 1], colIndices: [0, 1, 0], values: Float64Array.of(1, 2, 3) });
 * assert.deepEqual([...a.toDense().values], [0, 2, 4, 0]);
 * a.dispose();
 * ```
 */
export function fromCoo(matrix: Coo | InterleavedCoo, options?: CallOptions): SparseMatrix {
  return FROM_COO.run([matrix], options);
}

/** A matrix from block CSR. It stays in blocks of that shape. @public */
export function fromBsr(matrix: Bsr, options?: CallOptions): SparseMatrix {
  return FROM_BSR.run([matrix], options);
}

/** A matrix from block CSC. It stays in blocks of that shape. @public */
export function fromBsc(matrix: Bsc, options?: CallOptions): SparseMatrix {
  return FROM_BSC.run([matrix], options);
}

/** A matrix of the elements that are not 0 or -0. @public */
export function fromDense(matrix: Dense & Symmetry, options?: CallOptions): SparseMatrix {
  return FROM_DENSE.run([matrix], options);
}

/** A matrix from ELL. Unused slots may be anywhere in a row. @public */
export function fromEll(matrix: Ell, options?: CallOptions): SparseMatrix {
  return FROM_ELL.run([matrix], options);
}

/** A matrix from sliced ELL. @public */
export function fromSlicedEll(matrix: SlicedEll, options?: CallOptions): SparseMatrix {
  return FROM_SLICED_ELL.run([matrix], options);
}

/** A matrix from blocked ELL. It stays in blocks of that size. @public */
export function fromBlockedEll(matrix: BlockedEll, options?: CallOptions): SparseMatrix {
  return FROM_BLOCKED_ELL.run([matrix], options);
}

/** A matrix from the sum of an ELL and a COO part. @public */
export function fromHybrid(matrix: Hybrid, options?: CallOptions): SparseMatrix {
  return FROM_HYBRID.run([matrix], options);
}
