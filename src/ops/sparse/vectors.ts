// A sparse vector `x` meets a dense vector `y`. In `axpy` and `dot`, `x` may be dense too.

import { Algorithm } from '../../runtime/algorithm';
import { checkFields, checkInteger } from '../../runtime/checks';
import type { Fresh, Like, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { Finish, Shape } from '../../runtime/operands';
import { isMask } from '../../runtime/plain-arrays';
import { finishFields } from '../../runtime/result';
import type { Selected } from '../../runtime/selection';
import type { Checked, Kind } from '../../runtime/slots';
import type { CallOptions } from '../../runtime/types';
import {
  factor,
  floats,
  floatsInPlace,
  indexBase,
  numbersResult,
  op,
  partsOf,
  readsOut,
  scaling,
  shapeAfter,
} from './arguments';
import { dense } from './dense';
import { DENSE_AXPY, DENSE_DOT, type DenseVectorOptions, isDense } from './dense-vectors';
import type { Complex, Dense, Factor, ProductOptions, SparseIndices, SparseVector, Values } from './types';

/** @public */
export interface AxpyOptions extends CallOptions {
  /** Default 1. */
  alpha?: Factor;
}
/** @public */
export interface DotOptions extends CallOptions {
  /** Conjugates `x`. */
  conjugate?: boolean;
}
/** @public */
export interface DenseAxpyOptions extends AxpyOptions, DenseVectorOptions {
  /** Default 1. With 0, `y` is not read. */
  beta?: Factor;
}
/** @public */
export interface DenseDotOptions extends DotOptions, DenseVectorOptions {}
/** @public */
export interface GatherOptions<V> extends CallOptions {
  /** Sets what was read to zero. */
  zero?: boolean;
  out?: V;
}
/** @public */
export interface RotateOptions extends CallOptions {
  cosine: number;
  sine: Factor;
}
/** @public */
export interface GemvOptions<V> extends CallOptions, ProductOptions<V> {}

/** What `dot` returns for the sparse vector `X`, or for dense vectors with the options `X`. @public */
export type DotFor<X extends SparseVector | DenseDotOptions> = X extends { complex: true }
  ? Complex
  : true extends X['complex' & keyof X]
    ? number | Complex
    : number;

const EXPECTED = 'indices and values';
const patternFields = kind.group('SparseIndices', { complex: kind.flag, indexBase, indices: kind.selection });

/** The indices of `x`. The description completes them with the dense vector's length in numbers, which a mask must fit. */
const pattern: Kind<{ readonly complex: boolean; over(numbers: number): Selected }> = {
  ...patternFields,
  read(value, slot, operands) {
    const { complex, indexBase: base, indices } = checkFields(slot.name, value, EXPECTED);
    // A mask takes no account of the base, which must still make sense.
    if (base !== undefined) checkInteger(`${slot.name}.indexBase`, base, 0, 1);
    const x = patternFields.read({ complex, indexBase: isMask(indices) ? 0 : base, indices }, slot, operands);
    return { complex: x.complex, over: (numbers) => x.indices(() => Math.floor(numbers / partsOf(x))) };
  },
};

const vectorOf = (values: Kind<Shape>) => kind.record('SparseEntries', { pattern, values }, EXPECTED);
const sparseVector = vectorOf(floats);

/** For an operation that changes `y`, and returns it. */
function updateDense({ x, y }: Checked<{ x: typeof sparseVector; y: typeof floats }>): Finish {
  x.pattern.over(y.length);
  return () => y.array;
}

/** @internal */
export const AXPY = new Algorithm('axpy', {
  parameters: { x: sparseVector, y: floatsInPlace },
  options: { alpha: factor(1) },
  prepare: updateDense,
});

/** @internal */
export const DOT = new Algorithm('dot', {
  parameters: { x: sparseVector, y: floats },
  options: { conjugate: kind.flag },
  extras: { re: kind.reply(), im: kind.reply() },
  prepare({ x, y, re, im }) {
    x.pattern.over(y.length);
    return x.pattern.complex ? finishFields({ re, im }) : re;
  },
});

/** @internal */
export const GATHER = new Algorithm('gather', {
  operation: 'gatherVector',
  parameters: { y: kind.unchecked(), x: { ...pattern, key: 'x' } },
  options: { zero: kind.flag, out: kind.result },
  extras: { source: kind.alternative('y', floats), zeroed: kind.alternative('y', floatsInPlace) },
  prepare({ y, x, zero, out, source, zeroed }) {
    const shape = (zero ? zeroed : source).set(y);
    return x.over(shape.length)(out, shape, partsOf(x));
  },
});

/** @internal */
export const SCATTER = new Algorithm('scatter', {
  operation: 'scatterVector',
  parameters: { x: sparseVector, y: floatsInPlace },
  prepare: updateDense,
});

/** @internal */
export const ROTATE = new Algorithm('rotate', {
  parameters: {
    x: vectorOf({ ...floatsInPlace, native: { type: 'NamedArray', reader: 'rewritten' } }),
    y: floatsInPlace,
  },
  options: { cosine: kind.number, sine: factor() },
  prepare({ x, y }) {
    x.pattern.over(y.length);
    return () => undefined;
  },
});

/** @internal */
export const GEMV = new Algorithm('gemv', {
  parameters: { a: dense, x: sparseVector },
  options: { out: kind.result, scaling: scaling(0), op },
  prepare(given) {
    const { a, x, out } = given;
    const [rows, cols] = shapeAfter(given.op, a.layout);
    x.pattern.over(cols * partsOf(x.pattern));
    const length = rows * partsOf(a.layout);
    return numbersResult(out, readsOut(given.scaling, out.given), a.values, length);
  },
});

/**
 * `y += alpha * x`, in place; returns `y`. The indices of `x` must be distinct.
 *
 * @public
 * @example
 * ```ts
 * import { axpy } from 'cakesort/sparse';
 *
 * const y = Float64Array.of(1, 1, 1);
 * axpy({ indices: [2, 0], values: Float64Array.of(5, 7) }, y, { alpha: 2 });
 * assert.deepEqual([...y], [15, 1, 11]);
 * ```
 */
export function axpy<V extends Values>(x: SparseVector, y: V, options?: AxpyOptions): V;
/** For a dense `x`: `y = alpha * x + beta * y`, in place and in one pass; returns `y`. They must not overlap. */
export function axpy<V extends Values>(x: Values, y: V, options?: DenseAxpyOptions): V;
export function axpy(x: unknown, y: unknown, options?: unknown): unknown {
  return (isDense(x) ? DENSE_AXPY : AXPY).run([x, y], options);
}

/** The sum of `x.values[i] * y[x.indices[i]]`: a number, or `{ re, im }` if `x` is complex. @public */
export function dot<const X extends SparseVector>(x: X, y: Values, options?: DotOptions): DotFor<X>;
/** For a dense `x`, which may be `y`: the sum of `x[i] * y[i]`. It is `{ re, im }` with `options.complex`. */
export function dot<const O extends DenseDotOptions = DotOptions>(x: Values, y: Values, options?: O): DotFor<O>;
export function dot(x: unknown, y: unknown, options?: unknown): unknown {
  return (isDense(x) ? DENSE_DOT : DOT).run([x, y], options);
}

/** The elements of `y` at `x.indices`. With `zero`, the indices must be distinct. @public */
export function gather<V extends Values, Out = undefined>(
  y: V,
  x: SparseIndices,
  options?: GatherOptions<V> & Receiving<Out>,
): Fresh<Like<V>, Out> {
  return GATHER.run([y, x], options);
}

/** Writes `x.values` into `y` at `x.indices`, which must be distinct; returns `y`. @public */
export function scatter<V extends Values>(x: SparseVector, y: V, options?: CallOptions): V {
  return SCATTER.run([x, y], options);
}

/**
 * A Givens rotation in place, at the indices of `x`, which must be distinct: `x` becomes `cosine * x + sine * y`, and `y`
 * becomes `cosine * y - conj(sine) * x`.
 *
 * @public
 */
export function rotate(x: SparseVector, y: Values, options: RotateOptions): void {
  ROTATE.run([x, y], options);
}

/** `alpha * op(a) * x + beta * out`, for a dense matrix and a sparse vector. @public */
export function gemv<V extends Values, Out = undefined>(
  a: Dense<V>,
  x: SparseVector,
  options?: GemvOptions<V> & Receiving<Out>,
): Fresh<Like<V>, Out> {
  return GEMV.run([a, x], options);
}
