import { Algorithm } from '../../../runtime/algorithm';
import { hostTypeOf, TYPES } from '../../../runtime/arrays';
import { checkChoice, checkInteger, checkOptions, checkSignal, type Options } from '../../../runtime/checks';
import { refuse } from '../../../runtime/errors';
import * as kind from '../../../runtime/kinds';
import { publicly } from '../../../runtime/log';
import type { AbortOptions, CallOptions, ElementType } from '../../../runtime/types';
import { encodeInto } from '../../text/encode';
import { newMatrix, type SparseMatrix } from '../matrix';
import { inflate, inflateAsync, isGzip, joinInto } from './gzip';

/** @public */
export interface ParseMatrixMarketOptions extends CallOptions {
  /** The type of the matrix's values. Default: `'f64'`, which some OpenCL devices lack. */
  type?: 'f32' | 'f64';
  /**
   * A matrix with more rows is refused with INSUFFICIENT_RESOURCES, since even empty rows take memory. Default: 2^24,
   * and 16 more for each byte of text.
   */
  maxRows?: number;
  /** A gzip or bzip2 file that holds more bytes is refused with INSUFFICIENT_RESOURCES. Default: 2 GiB. */
  maxOutputLength?: number;
}

const NAME = 'parseMatrixMarket';
const DEFAULT_LIMIT = 2 ** 31;

function bytesOf(contents: unknown): Uint8Array {
  return hostTypeOf(contents) === 'u8'
    ? (contents as Uint8Array)
    : refuse('contents', 'a string or a Uint8Array', contents);
}

function settingsOf({ type = 'f64', maxRows, maxOutputLength = DEFAULT_LIMIT }: Options): {
  type: ElementType;
  limit: number;
} {
  if (maxRows !== undefined) checkInteger('options.maxRows', maxRows);
  return {
    type: checkChoice('options.type', type, ['f32', 'f64']),
    limit: checkInteger('options.maxOutputLength', maxOutputLength, 1),
  };
}

/** @internal */
export const PARSE = new Algorithm(NAME, {
  parameters: { contents: kind.deferred(kind.hostArray()), inflated: kind.unchecked<Uint8Array[] | undefined>() },
  options: {
    type: kind.deferred(kind.choice(TYPES)),
    maxRows: kind.optional(kind.integer()),
    maxOutputLength: kind.deferred(kind.integer()),
  },
  extras: { mayBeBzip2: kind.deferred(kind.flag), result: newMatrix },
  prepare({ contents, inflated, type, maxOutputLength, mayBeBzip2, result }, operands) {
    const settings = settingsOf({ type: type.given, maxOutputLength: maxOutputLength.given });
    const limit = maxOutputLength.set(settings.limit);
    type.set(settings.type);
    if (inflated) {
      operands.fill(joinInto(contents, inflated));
    } else if (typeof contents.given === 'string') {
      operands.fill(encodeInto(contents, contents.given));
    } else {
      const bytes = bytesOf(contents.given);
      const mustInflate = isGzip(bytes);
      contents.set(mustInflate ? inflate(bytes, limit) : bytes);
      // The addon unpacks bzip2 itself.
      mayBeBzip2.set(!mustInflate);
    }
    return result();
  },
});

/**
 * The matrix in a Matrix Market file, which may be compressed with gzip or bzip2. Symmetric storage is expanded, pattern
 * entries are 1, repeated entries are summed, and a vector becomes one column. Anything wrong or ambiguous gets
 * CORRUPT_DATA with the line and the cause. The text is read on the host's threads, whatever the device.
 *
 * @public
 * @example
 * ```ts
 * import { parseMatrixMarket } from 'cakesort/sparse';
 *
 * using matrix = parseMatrixMarket('%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 -0.5\n');
 * assert.deepEqual([...matrix.toDense().values], [5, -0.5, -0.5, 0]);
 * ```
 */
export function parseMatrixMarket(contents: string | Uint8Array, options?: ParseMatrixMarketOptions): SparseMatrix {
  return PARSE.run([contents], options);
}

/** As the plain `parseMatrixMarket`, off the event loop. A gzip file joins the device's queue once it is unpacked. */
export async function parseMatrixMarketAsync(
  contents: string | Uint8Array,
  options?: ParseMatrixMarketOptions & AbortOptions,
): Promise<SparseMatrix> {
  const mustInflate = hostTypeOf(contents) === 'u8' && isGzip(contents as Uint8Array);
  const inflated = mustInflate ? await chunksOf(contents as Uint8Array, options) : undefined;
  return PARSE.runAsync([contents, inflated], options);
}

async function chunksOf(bytes: Uint8Array, options: unknown): Promise<Uint8Array[]> {
  try {
    const checked = checkOptions(options, PARSE.promiseOptionNames);
    return await inflateAsync(bytes, settingsOf(checked).limit, checkSignal(checked.signal));
  } catch (error) {
    return publicly(NAME, () => {
      throw error;
    });
  }
}
