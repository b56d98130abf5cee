// What the methods of a triangular solver do.

import type { NativeStructure } from '../../runtime/binding';
import { Algorithm } from '../../runtime/algorithm';
import { checkFields, type Options } from '../../runtime/checks';
import type { KeptStructure } from '../../runtime/device/kept-structure';
import { View } from '../../runtime/device/view';
import { fail } from '../../runtime/errors';
import * as kind from '../../runtime/kinds';
import { finishFields, ON_HOST } from '../../runtime/result';
import type { Kind } from '../../runtime/slots';
import { factor, floats, floatsInPlace } from '../sparse/arguments';
import { dense, DENSE_FIELDS, type DenseLayout, denseLayout, denseResult } from '../sparse/dense';

export interface Analysis {
  readonly structure: KeptStructure;
  readonly rows: number;
  readonly levelCount: number;
}

const solver: Kind<Analysis> = {
  ...kind.structure,
  name: 'the solver',
  read(value, { at, name }, operands) {
    const { structure } = value as Analysis;
    structure.bind(name, operands, 'Make its matrix with the same Device in `options.device`.');
    operands.structure(at, structure);
    return value as Analysis;
  },
};

const isMatrix = (b: unknown): b is Options =>
  typeof b === 'object' && b !== null && !View.is(b) && !('length' in b) && !ArrayBuffer.isView(b);

const isSameLayout = (a: DenseLayout, b: DenseLayout): boolean =>
  (['rows', 'cols', 'complex', 'order', 'stride', 'batches'] as const).every((field) => a[field] === b[field]);

/** `b` is a vector, a matrix, or a matrix that is solved in place. */
export const SOLVE = new Algorithm('solve', {
  operation: 'solveTriangular',
  parameters: { solver, b: kind.unchecked() },
  options: { out: kind.unchecked(), alpha: factor(1) },
  extras: {
    vector: kind.alternative('b', floats),
    vectorOut: kind.named('options.out', kind.deferred(kind.result)),
    matrix: kind.alternative('b', dense),
    matrixOut: kind.alternative('options.out', denseResult),
    inPlace: kind.alternative(
      'b',
      kind.record('DenseMatrix', { layout: denseLayout, values: floatsInPlace }, DENSE_FIELDS),
    ),
    inPlaceOut: kind.alternative('options.out', denseLayout),
  },
  prepare(given) {
    const { b, out } = given;
    if (!isMatrix(b)) {
      const vector = given.vector.set(b);
      return given.vectorOut.set(out).exactly(vector, vector.type, vector.length);
    }
    if (out !== undefined && checkFields('options.out', out, DENSE_FIELDS).values === b.values) {
      if (!isSameLayout(given.inPlace.set(b).layout, given.inPlaceOut.set(out))) {
        fail('INVALID_ARGUMENT', 'options.out has the values of b, so it must have its shape, order and stride too.');
      }
      return () => out;
    }
    const { layout, values } = given.matrix.set(b);
    const { rows, cols, complex, order } = layout;
    // The addon refuses values that are too few for the shape, and nothing should be allocated for such a claim.
    return given.matrixOut.set(out).prepare({ rows, cols, complex, order }, values, values.length);
  },
});

export const LEVELS = new Algorithm('levels', {
  operation: 'triangularLevels',
  parameters: { solver },
  extras: { offsets: kind.newResult, rows: kind.newResult },
  prepare: ({ solver: analysis, offsets, rows }) =>
    finishFields({
      offsets: offsets.exactly(ON_HOST, 'u32', analysis.levelCount + 1),
      rows: rows.exactly(ON_HOST, 'u32', analysis.rows),
    }),
});

function update(name: string, operation: string) {
  return new Algorithm(name, {
    operation,
    parameters: { solver, values: floats },
    extras: { handle: kind.reply<NativeStructure>() },
    prepare({ solver: { structure }, handle }, operands) {
      operands.replaces(structure);
      return (results) => {
        structure.replace(handle(results));
      };
    },
  });
}

export const SET_TRIANGLE = update('setValues', 'setTriangularValues');
export const SET_DIAGONAL = update('setDiagonal', 'setTriangularDiagonal');
