// Products of a sparse matrix and dense data.

import { Algorithm } from '../../runtime/algorithm';
import { fail } from '../../runtime/errors';
import type { Fresh, Like, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { Finish } from '../../runtime/operands';
import type { Selection } from '../../runtime/types';
import { floats, numbersResult, op, partsOf, readsOut, scaling, shapeAfter } from './arguments';
import { cache, type Cache } from './contents';
import { dense, denseResult } from './dense';
import { sparseMatrix, SparseMatrix } from './matrix';
import type { Dense, Op, ProductOptions, Values } from './types';

/** @public */
export interface SpmvOptions<V> extends ProductOptions<V> {
  /**
   * The rows of blocks to compute, counted from 0, distinct and in any order; of a plain matrix, rows. The others stay
   * as they are in `out`, or are zero without it. It excludes `op`.
   */
  blockRowIndices?: Selection;
}

/** @public */
export interface SpmmOptions<V> extends ProductOptions<Dense<V>> {
  /** What is done to the second operand. Default `'none'`. */
  opB?: Op;
  /** Values of the sparse operand for each batch in turn, each in the order of `toCsr`, in place of its own. */
  batchValues?: Values;
}

/** @internal */
export const SPMV = new Algorithm('spmv', {
  parameters: { a: sparseMatrix, x: floats },
  options: { out: kind.result, scaling: scaling(0), op, blockRowIndices: kind.optional(kind.selection) },
  extras: { transpose: cache },
  prepare(given) {
    const { a, x, out, blockRowIndices } = given;
    blockRowIndices?.(() => Math.ceil(a.rows / a.blockRows));
    const isUpdated = readsOut(given.scaling, out.given) || (blockRowIndices !== undefined && out.given !== undefined);
    const length = shapeAfter(given.op, a)[0] * partsOf(a);
    const finish = numbersResult(out, isUpdated, x, length);
    return given.op === 'none' ? finish : keepingTranspose(a, given.transpose, finish);
  },
});

/** The transpose is kept last, because a call that fails gives up all its handles. */
function keepingTranspose({ contents }: SparseMatrix, transpose: Cache, finish: Finish): Finish {
  transpose.offer(contents.transpose);
  return (results) => {
    const result = finish(results);
    transpose.keep(contents.transpose, results);
    return result;
  };
}

/** @internal */
export const SPMM = new Algorithm('spmm', {
  parameters: { a: kind.unchecked(), b: kind.unchecked() },
  options: { out: denseResult, scaling: scaling(0), op, opB: op, batchValues: kind.optional(floats) },
  extras: {
    sparseA: kind.alternative('a', sparseMatrix),
    denseA: kind.alternative('a', dense),
    sparseB: kind.alternative('b', sparseMatrix),
    denseB: kind.alternative('b', dense),
    transpose: cache,
  },
  prepare(given) {
    const { a, b, out } = given;
    const isSparseFirst = !SparseMatrix.is(b);
    if (!isSparseFirst && SparseMatrix.is(a)) fail('INVALID_ARGUMENT', 'a and b are both sparse. Use spgemm for that.');
    const sparse = isSparseFirst ? given.sparseA.set(a) : given.sparseB.set(b);
    const { layout, values } = isSparseFirst ? given.denseB.set(b) : given.denseA.set(a);
    readsOut(given.scaling, out.given);
    const [rows] = shapeAfter(given.op, isSparseFirst ? sparse : layout);
    const [, cols] = shapeAfter(given.opB, isSparseFirst ? layout : sparse);
    const fresh = { rows, cols, complex: sparse.complex, order: layout.order, batches: layout.batches };
    const finish = out.prepare(fresh, values);
    return isSparseFirst && given.op === 'none' ? finish : keepingTranspose(sparse, given.transpose, finish);
  },
});

/**
 * `alpha * op(a) * x + beta * out`. The first call with an `op` makes the transpose, which `a` then keeps.
 *
 * @public
 * @example
 * ```ts
 * import { fromDense, spmv } from 'cakesort/sparse';
 *
 * const a = fromDense({ rows: 2, cols: 2, values: Float64Array.of(1, 2, 0, 3) });
 * assert.deepEqual([...spmv(a, Float64Array.of(1, 1))], [3, 3]);
 * assert.deepEqual([...spmv(a, Float64Array.of(1, 1), { op: 'transpose' })], [1, 5]);
 * ```
 */
export function spmv<V extends Values, Out = undefined>(
  a: SparseMatrix,
  x: V,
  options?: SpmvOptions<V> & Receiving<Out>,
): Fresh<Like<V>, Out> {
  return SPMV.run([a, x], options);
}

/**
 * `alpha * op(a) * opB(b) + beta * out`, where one of `a` and `b` is sparse and the other dense. A new result has the order
 * and the batches of the dense one. The batches of `out` must follow each other; its padding is left alone.
 *
 * @public
 */
export function spmm<V extends Values, Out = undefined>(
  a: SparseMatrix,
  b: Dense<V>,
  options?: SpmmOptions<V> & Receiving<Out>,
): Fresh<Dense<Like<V>>, Out>;
/** Dense times sparse. */
export function spmm<V extends Values, Out = undefined>(
  a: Dense<V>,
  b: SparseMatrix,
  options?: SpmmOptions<V> & Receiving<Out>,
): Fresh<Dense<Like<V>>, Out>;
export function spmm(a: unknown, b: unknown, options?: unknown): unknown {
  return SPMM.run([a, b], options);
}
