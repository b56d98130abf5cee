import type { NativeStructure } from '../../runtime/binding';
import { Algorithm } from '../../runtime/algorithm';
import { TYPES } from '../../runtime/arrays';
import { refuse } from '../../runtime/errors';
import type { Fresh } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { Finish } from '../../runtime/operands';
import { finishFields } from '../../runtime/result';
import type { Kind } from '../../runtime/slots';
import type { AbortOptions, Handle } from '../../runtime/types';
import { extent, floats } from './arguments';
import { contents, Contents, type Facts } from './contents';
import {
  type BlockExportOptions,
  type CooExportOptions,
  type DenseExportOptions,
  type ExportOptions,
  type HybridExportOptions,
  NNZ_PER_COLUMN,
  NNZ_PER_ROW,
  TO_BLOCKED_ELL,
  TO_BSC,
  TO_BSR,
  TO_COO,
  TO_CSC,
  TO_CSR,
  TO_DENSE,
  TO_ELL,
  TO_HYBRID,
  TO_SLICED_ELL,
} from './exports';
import type {
  BlockedEll,
  Bsc,
  Bsr,
  Coo,
  Csc,
  Csr,
  Dense,
  Ell,
  HostValues,
  Hybrid,
  InterleavedCoo,
  SlicedEll,
  Values,
} from './types';

/** @public */
export interface TransposeOptions {
  /** Gives the conjugate transpose. */
  conjugate?: boolean;
}

/** What `toCoo` returns for the options `O`. @public */
export type CooFor<O> = O extends { interleaved: true }
  ? InterleavedCoo<Uint32Array, HostValues>
  : true extends O['interleaved' & keyof O]
    ? Coo<Uint32Array, HostValues> | InterleavedCoo<Uint32Array, HostValues>
    : Coo<Uint32Array, HostValues>;

type FreshHybrid = Hybrid<Fresh<Uint32Array>, Fresh<HostValues>>;

/** @internal */
export const sparseMatrix: Kind<SparseMatrix> = {
  ...kind.structure,
  read(value, slot, operands) {
    if (!SparseMatrix.is(value))
      refuse(slot.name, 'a SparseMatrix', value, 'Make one with fromCsr, fromCoo or their like.');
    contents.read(value.contents, slot, operands);
    return value;
  },
};

const matrixReply = kind.group('MatrixReply', {
  handle: kind.reply<NativeStructure>(),
  rows: kind.reply(),
  cols: kind.reply(),
  nnz: kind.reply(),
  blockRows: kind.reply(),
  blockCols: kind.reply(),
  type: kind.reply(),
  complex: kind.reply(),
});

/** @internal A matrix that the call makes. It becomes the contents of `out`, if that is given. */
export const newMatrix: Kind<(out?: SparseMatrix) => Finish<SparseMatrix>> = {
  ...matrixReply,
  read(value, slot, operands) {
    const { handle, type, complex, ...counts } = matrixReply.read(value, slot, operands);
    const made: Finish<SparseMatrix> = (results) => {
      const facts = {
        ...finishFields(counts)(results),
        type: TYPES.at(type(results)),
        complex: complex(results) === 1,
      };
      return new SparseMatrix(new Contents(operands.context(), handle(results), facts as Facts));
    };
    return (out) => {
      if (!out) return made;
      out.contents.willBeReplaced(operands);
      return (results) => {
        out.contents.replace(handle(results));
        return out;
      };
    };
  },
};

/** @internal */
export const TRANSPOSE = new Algorithm('transpose', {
  parameters: { matrix: contents },
  options: { conjugate: kind.flag },
  extras: { result: newMatrix },
  prepare: ({ result }) => result(),
});

/** @internal */
export const REBLOCK = new Algorithm('reblock', {
  parameters: { matrix: contents, blockRows: extent, blockCols: extent },
  extras: { result: newMatrix },
  prepare: ({ result }) => result(),
});

/** @internal */
export const SET_VALUES = new Algorithm('setValues', {
  parameters: { matrix: contents, values: floats },
  extras: { handle: kind.reply<NativeStructure>() },
  prepare({ matrix, handle }, operands) {
    matrix.willBeReplaced(operands);
    return (results) => {
      matrix.replace(handle(results));
    };
  },
});

/**
 * A checked copy on one device, with indices sorted and duplicates summed. The `to…` methods return host arrays.
 *
 * @public
 */
export class SparseMatrix implements Handle {
  readonly #contents: Contents;
  readonly rows: number;
  readonly cols: number;
  /** The stored entries: explicit zeros, the zeros within blocks, and both triangles of a symmetric matrix included. */
  readonly nnz: number;
  /** The height of the blocks in which it is stored; 1 for plain CSR. */
  readonly blockRows: number;
  /** Their width. */
  readonly blockCols: number;
  /** The type of the numbers in its values. Every operand of a call must have the same. */
  readonly type: 'f32' | 'f64';
  readonly complex: boolean;

  /** @internal */
  constructor(held: Contents) {
    this.#contents = held;
    ({ rows: this.rows, cols: this.cols, nnz: this.nnz, type: this.type, complex: this.complex } = held.facts);
    ({ blockRows: this.blockRows, blockCols: this.blockCols } = held.facts);
    Object.freeze(this);
  }

  /** @internal */
  static is(value: unknown): value is SparseMatrix {
    return typeof value === 'object' && value !== null && #contents in value;
  }

  /** @internal */
  get contents(): Contents {
    return this.#contents;
  }

  /** The columns of each row ascend. */
  toCsr(options?: ExportOptions): Fresh<Csr<Uint32Array, HostValues>> {
    return TO_CSR.run([this.#contents], options);
  }

  /** As `toCsr`, off the event loop. */
  toCsrAsync(options?: ExportOptions & AbortOptions): Promise<Fresh<Csr<Uint32Array, HostValues>>> {
    return TO_CSR.runAsync([this.#contents], options);
  }

  /** The rows of each column ascend. */
  toCsc(options?: ExportOptions): Fresh<Csc<Uint32Array, HostValues>> {
    return TO_CSC.run([this.#contents], options);
  }

  /** As `toCsc`, off the event loop. */
  toCscAsync(options?: ExportOptions & AbortOptions): Promise<Fresh<Csc<Uint32Array, HostValues>>> {
    return TO_CSC.runAsync([this.#contents], options);
  }

  /** In the order of `toCsr`. */
  toCoo<const O extends CooExportOptions = ExportOptions>(options?: O): Fresh<CooFor<O>> {
    return TO_COO.run([this.#contents], options);
  }

  /** As `toCoo`, off the event loop. */
  toCooAsync<const O extends CooExportOptions & AbortOptions = ExportOptions>(options?: O): Promise<Fresh<CooFor<O>>> {
    return TO_COO.runAsync([this.#contents], options);
  }

  /** With zeros where nothing is stored. */
  toDense(options?: DenseExportOptions): Fresh<Dense<HostValues>> {
    return TO_DENSE.run([this.#contents], options);
  }

  /** As `toDense`, off the event loop. */
  toDenseAsync(options?: DenseExportOptions & AbortOptions): Promise<Fresh<Dense<HostValues>>> {
    return TO_DENSE.runAsync([this.#contents], options);
  }

  /** Every block that holds an entry, filled up with zeros. */
  toBsr(blockRows: number, blockCols: number, options?: BlockExportOptions): Fresh<Bsr<Uint32Array, HostValues>> {
    return TO_BSR.run([this.#contents, blockRows, blockCols], options);
  }

  /** As `toBsr`, off the event loop. */
  toBsrAsync(
    blockRows: number,
    blockCols: number,
    options?: BlockExportOptions & AbortOptions,
  ): Promise<Fresh<Bsr<Uint32Array, HostValues>>> {
    return TO_BSR.runAsync([this.#contents, blockRows, blockCols], options);
  }

  /** The blocks of `toBsr`, by column. */
  toBsc(blockRows: number, blockCols: number, options?: BlockExportOptions): Fresh<Bsc<Uint32Array, HostValues>> {
    return TO_BSC.run([this.#contents, blockRows, blockCols], options);
  }

  /** As `toBsc`, off the event loop. */
  toBscAsync(
    blockRows: number,
    blockCols: number,
    options?: BlockExportOptions & AbortOptions,
  ): Promise<Fresh<Bsc<Uint32Array, HostValues>>> {
    return TO_BSC.runAsync([this.#contents, blockRows, blockCols], options);
  }

  /** As wide as the longest row. An unused slot has the index 2^32 - 1 and the value 0. */
  toEll(options?: ExportOptions): Fresh<Ell<Uint32Array, HostValues>> {
    return TO_ELL.run([this.#contents], options);
  }

  /** As `toEll`, off the event loop. */
  toEllAsync(options?: ExportOptions & AbortOptions): Promise<Fresh<Ell<Uint32Array, HostValues>>> {
    return TO_ELL.runAsync([this.#contents], options);
  }

  /** Each slice is as wide as its longest row. */
  toSlicedEll(sliceSize: number, options?: ExportOptions): Fresh<SlicedEll<Uint32Array, HostValues>> {
    return TO_SLICED_ELL.run([this.#contents, sliceSize], options);
  }

  /** As `toSlicedEll`, off the event loop. */
  toSlicedEllAsync(
    sliceSize: number,
    options?: ExportOptions & AbortOptions,
  ): Promise<Fresh<SlicedEll<Uint32Array, HostValues>>> {
    return TO_SLICED_ELL.runAsync([this.#contents, sliceSize], options);
  }

  /** As wide as the longest row of blocks. */
  toBlockedEll(blockSize: number, options?: ExportOptions): Fresh<BlockedEll<Uint32Array, HostValues>> {
    return TO_BLOCKED_ELL.run([this.#contents, blockSize], options);
  }

  /** As `toBlockedEll`, off the event loop. */
  toBlockedEllAsync(
    blockSize: number,
    options?: ExportOptions & AbortOptions,
  ): Promise<Fresh<BlockedEll<Uint32Array, HostValues>>> {
    return TO_BLOCKED_ELL.runAsync([this.#contents, blockSize], options);
  }

  /** The first entries of each row as ELL, and the rest as COO. */
  toHybrid(options?: HybridExportOptions): FreshHybrid {
    return TO_HYBRID.run([this.#contents], options);
  }

  /** As `toHybrid`, off the event loop. */
  toHybridAsync(options?: HybridExportOptions & AbortOptions): Promise<FreshHybrid> {
    return TO_HYBRID.runAsync([this.#contents], options);
  }

  /** How many entries each row stores. */
  nnzPerRow(): Fresh<Uint32Array> {
    return NNZ_PER_ROW.run([this.#contents]);
  }

  /** As `nnzPerRow`, off the event loop. */
  nnzPerRowAsync(options?: AbortOptions): Promise<Fresh<Uint32Array>> {
    return NNZ_PER_ROW.runAsync([this.#contents], options);
  }

  /** How many entries each column stores. */
  nnzPerColumn(): Fresh<Uint32Array> {
    return NNZ_PER_COLUMN.run([this.#contents]);
  }

  /** As `nnzPerColumn`, off the event loop. */
  nnzPerColumnAsync(options?: AbortOptions): Promise<Fresh<Uint32Array>> {
    return NNZ_PER_COLUMN.runAsync([this.#contents], options);
  }

  /** A new matrix, whose blocks are transposed too. */
  transpose(options?: TransposeOptions): SparseMatrix {
    return TRANSPOSE.run([this.#contents], options);
  }

  /** As `transpose`, off the event loop. */
  transposeAsync(options?: TransposeOptions & AbortOptions): Promise<SparseMatrix> {
    return TRANSPOSE.runAsync([this.#contents], options);
  }

  /** A new matrix that is stored in blocks of that shape, filled up with zeros. 1 by 1 is plain CSR. */
  reblock(blockRows: number, blockCols: number): SparseMatrix {
    return REBLOCK.run([this.#contents, blockRows, blockCols]);
  }

  /** As `reblock`, off the event loop. */
  reblockAsync(blockRows: number, blockCols: number, options?: AbortOptions): Promise<SparseMatrix> {
    return REBLOCK.runAsync([this.#contents, blockRows, blockCols], options);
  }

  /** New values for the same structure, in the order of `toCsr`. They are copied. If it fails, the old ones stay. */
  setValues(values: Values): void {
    SET_VALUES.run([this.#contents, values]);
  }

  /** As `setValues`, off the event loop. */
  setValuesAsync(values: Values, options?: AbortOptions): Promise<void> {
    return SET_VALUES.runAsync([this.#contents, values], options);
  }

  /** Frees the memory, once the calls that were made before are done. */
  dispose(): void {
    this.#contents.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}
