import { Algorithm } from '../../../runtime/algorithm';
import { Enumeration } from '../../../runtime/enumeration';
import { refuse } from '../../../runtime/errors';
import type { Fresh } from '../../../runtime/fresh';
import * as kind from '../../../runtime/kinds';
import { ON_HOST } from '../../../runtime/result';
import { encodeInto } from '../../text/encode';
import { sparseMatrix, type SparseMatrix } from '../matrix';

/** @public */
export interface FormatMatrixMarketOptions {
  /** `'coordinate'`, the default, lists the stored entries. `'array'` lists every value, column after column. */
  format?: 'coordinate' | 'array';
  /** Default: `'complex'` for a complex matrix, and else `'real'`. Every entry of a `'pattern'` must be 1. */
  field?: 'real' | 'integer' | 'complex' | 'pattern';
  /** With any but `'general'`, the default, only the lower triangle is written. */
  symmetry?: 'general' | 'symmetric' | 'skew-symmetric' | 'hermitian';
  /** Written after the banner, in UTF-8, with a percent sign before each of its lines. Long lines are wrapped. */
  comment?: string;
}

/** @internal */
export const MARKET_FORMATS = new Enumeration('MarketFormat', ['coordinate', 'array']);
/** @internal */
export const MARKET_FIELDS = new Enumeration('MarketField', ['real', 'integer', 'complex', 'pattern']);
/** @internal */
export const MARKET_SYMMETRIES = new Enumeration('MarketSymmetry', [
  'general',
  'symmetric',
  'skew-symmetric',
  'hermitian',
]);

/** @internal */
export const FORMAT = new Algorithm('formatMatrixMarket', {
  parameters: { matrix: sparseMatrix },
  options: {
    format: kind.withDefault(kind.choice(MARKET_FORMATS), 'coordinate'),
    field: kind.deferred(kind.choice(MARKET_FIELDS)),
    symmetry: kind.withDefault(kind.choice(MARKET_SYMMETRIES), 'general'),
    comment: kind.deferred(kind.hostArray()),
  },
  extras: { out: kind.newResult },
  runsWhereItIs: true,
  prepare({ matrix, field, comment, out }, operands) {
    field.set(field.givenOr(matrix.complex ? 'complex' : 'real'));
    const text = comment.givenOr('');
    if (typeof text !== 'string') refuse(comment.name, 'a string', text);
    operands.fill(encodeInto(comment, text));
    return out.later(ON_HOST, 'u8');
  },
});

/**
 * A Matrix Market file whose values read back as the same bits. A field or a symmetry that the matrix does not have is
 * refused, naming the first entry at fault. The text is written on the host's threads, whatever the device.
 *
 * @public
 * @example
 * ```ts
 * import { formatMatrixMarket, fromDense } from 'cakesort/sparse';
 *
 * using matrix = fromDense({ rows: 2, cols: 2, values: Float64Array.of(5, -0.5, -0.5, 0) });
 * const text = Buffer.from(formatMatrixMarket(matrix, { symmetry: 'symmetric' })).toString();
 * assert.equal(text, '%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 -0.5\n');
 * ```
 */
export function formatMatrixMarket(matrix: SparseMatrix, options?: FormatMatrixMarketOptions): Fresh<Uint8Array> {
  return FORMAT.run([matrix], options);
}
