// Sorting the caller's own index arrays, in place.

import { Algorithm } from '../../runtime/algorithm';
import { fail } from '../../runtime/errors';
import type { Fresh } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { Finish, Shape as ArrayShape } from '../../runtime/operands';
import type { Result } from '../../runtime/result';
import type { Kind } from '../../runtime/slots';
import { inRanges, type Steps } from '../../runtime/steps';
import type { Beside, CallOptions, Data, ElementType, Integers } from '../../runtime/types';
import { compressedIndices, coordinates, floatsInPlace, matrixShape, order } from './arguments';
import type { Indexed, Order, Shape, Values } from './types';

/** An index array that can be written. @public */
export type Indices = Data<Exclude<ElementType, 'f32' | 'f64'>>;
export type AnyIndices = Indices | (number | bigint)[];

/** A matrix in the caller's arrays. @public */
export interface Unsorted extends Shape, Indexed {
  /** If given, they move with their indices. */
  values?: Values;
}

/** @public */
export interface SortCooOptions extends CallOptions {
  /** The major key; the other index breaks ties. Default `'row'`. */
  by?: Order;
}

/** Storing a bigint takes an allocation, so this is fewer than are read in a step. */
const INDICES_PER_STEP = 2 ** 12;

function* writeBack(name: string, sorted: Uint32Array, indices: unknown[]): Steps {
  const refuseFrozen = (): never =>
    fail('INVALID_ARGUMENT', `${name} was frozen before its sorted entries could be written back.`);
  if (Object.isFrozen(indices) && sorted.length > 0) refuseFrozen();
  yield;
  const asGiven = typeof indices[0] === 'bigint' ? BigInt : Number;
  yield* inRanges(sorted.length, INDICES_PER_STEP, (begin, end) => {
    try {
      for (let i = begin; i < end; i++) indices[i] = asGiven(sorted[i] as number);
    } catch (error) {
      if (Object.isExtensible(indices)) throw error;
      refuseFrozen();
    }
  });
}

/** An index array that the call sorts. A plain one is sorted as a typed copy, and then written back. */
const sortedIndices: Kind<ArrayShape> = {
  ...kind.inPlace,
  read(indices, slot, operands) {
    if (!Array.isArray(indices)) return operands.output(slot, indices);
    if (Object.isFrozen(indices) && indices.length > 0) {
      fail('INVALID_ARGUMENT', `${slot.name} is frozen, but is sorted in place. Pass a copy, and keep it.`);
    }
    const copy = operands.integers(slot, indices).array as Uint32Array;
    operands.writeBack(indices, writeBack(slot.name, copy, indices));
    return operands.output(slot, copy);
  },
};

/** The permutation lives beside the last of the `arrays`, which has `perEntry` indices for each entry. */
function finishSort(arrays: readonly ArrayShape[], perEntry: number, permutation: Result): Finish {
  const last = arrays.at(-1) as ArrayShape;
  return permutation.exactly(last, 'u32', Math.floor(last.length / perEntry));
}

const sortedValues = kind.optional(floatsInPlace);
const EXPECTED = 'rows, cols and indices';

/** @internal */
export const SORT_COO = new Algorithm('sortCoo', {
  parameters: {
    matrix: kind.record(
      'UnsortedCoo',
      { shape: matrixShape, arrays: coordinates(sortedIndices), values: sortedValues },
      EXPECTED,
    ),
  },
  options: { by: order },
  extras: { permutation: kind.newResult },
  prepare: ({ matrix: { arrays }, permutation }) => finishSort(arrays, arrays.length === 1 ? 2 : 1, permutation),
});

function sortCompressed(name: string, by: Order) {
  const fields = { shape: matrixShape, arrays: compressedIndices(by, sortedIndices), values: sortedValues };
  return new Algorithm(name, {
    parameters: { matrix: kind.record('UnsortedCompressed', fields, EXPECTED) },
    extras: { permutation: kind.newResult },
    prepare: ({ matrix: { arrays }, permutation }) => finishSort([arrays.indices], 1, permutation),
  });
}

/** @internal */
export const SORT_CSR = sortCompressed('sortCsr', 'row');
/** @internal */
export const SORT_CSC = sortCompressed('sortCsc', 'column');

/**
 * Sorts coordinates in place and stably; duplicates stay. In the result, element i is where entry i came from.
 *
 * @public
 * @example
 * ```ts
 * import { sortCoo } from 'cakesort/sparse';
 *
 * const coo = { rows: 2, cols: 3, rowIndices: Int32Array.of(1, 0, 0), colIndices: Int32Array.of(0, 2, 1) };
 * assert.deepEqual([...sortCoo(coo)], [2, 1, 0]);
 * assert.deepEqual([...coo.colIndices], [1, 2, 0]);
 * ```
 */
export function sortCoo<I extends AnyIndices>(
  matrix: Unsorted & ({ rowIndices: AnyIndices; colIndices: I } | { indices: I }),
  options?: SortCooOptions,
): Fresh<Beside<I, 'u32'>> {
  return SORT_COO.run([matrix], options);
}

/** Sorts the columns of each row in place and stably. Returns the permutation, as `sortCoo` does. @public */
export function sortCsr<I extends AnyIndices>(
  matrix: Unsorted & { rowOffsets: Integers; colIndices: I },
  options?: CallOptions,
): Fresh<Beside<I, 'u32'>> {
  return SORT_CSR.run([matrix], options);
}

/** Sorts the rows of each column in place and stably. Returns the permutation, as `sortCoo` does. @public */
export function sortCsc<I extends AnyIndices>(
  matrix: Unsorted & { colOffsets: Integers; rowIndices: I },
  options?: CallOptions,
): Fresh<Beside<I, 'u32'>> {
  return SORT_CSC.run([matrix], options);
}
