import { Algorithm } from '../../runtime/algorithm';
import { allocateHost } from '../../runtime/arrays';
import { fail, refuse } from '../../runtime/errors';
import type { Fresh, Receiving } from '../../runtime/fresh';
import * as kind from '../../runtime/kinds';
import type { ConfigBase, Signature, ValuesConfig, ValuesOption } from '../../runtime/plan/signature';
import type { Beside, Data } from '../../runtime/types';
import type { SortOptions } from '../sort/options';
import { callMapper, MAPPERS, type SplitMapper } from './mapper';

/** @public */
export interface MultiSplitOptions extends Omit<SortOptions, 'descending' | 'nan'> {
  /** Default: `'cyclic'`. */
  mapper?: SplitMapper;
  /** Receives the offsets in place of a new array. It has `bucketCount + 1` elements, and overlaps no argument. */
  out?: Data<'u32'>;
}

/** A plan serves any number of buckets. */
export interface SplitPlanConfig extends ConfigBase<'multiSplit', 'u32'>, ValuesConfig {
  /** If it is left out, each run may have any mapper. */
  mapper?: 'cyclic' | 'msb' | 'lsb';
}

const MAX_BUCKETS = 2 ** 20;

/** @internal */
export const MULTI_SPLIT = new Algorithm('multiSplit', {
  parameters: { keys: kind.inPlaceOf(['u32']), bucketCount: kind.integer(1, MAX_BUCKETS) },
  options: {
    values: kind.values,
    mapper: kind.alternative('options.mapper', kind.choice(MAPPERS)),
    out: kind.result,
  },
  extras: { buckets: kind.alternative('options.mapper', kind.counts) },
  prepare({ keys, bucketCount, mapper, buckets, out }, operands) {
    if (keys.type !== 'u32') fail('INVALID_ARGUMENT', `keys holds ${keys.type}, but must hold u32.`);
    const given = mapper.givenOr('cyclic');
    const mapped = typeof given === 'function' ? allocateHost('u32', keys.length) : undefined;
    if (typeof given === 'string') mapper.set(given);
    else if (mapped ?? (typeof given === 'object' && given !== null)) buckets.set(mapped ?? given);
    else refuse(mapper.name, "'cyclic', 'msb', 'lsb', a function or an array of buckets", given);
    if (mapped) {
      const split = { mapper: given as (key: number) => unknown, bucketCount, buckets: mapped };
      operands.fill(callMapper(keys.array as Data<'u32'>, split));
    }
    return out.exactly(keys, 'u32', bucketCount + 1);
  },
  plan: {
    types: ['u32'],
    fields: (zod) => ({ mapper: zod.enum(MAPPERS.values).optional() }),
    openOptions: ['mapper'],
    // The most buckets take the most memory. A mapper in the configuration replaces the array.
    rehearsals: (array) => [undefined, array()].map((mapper) => [array(), MAX_BUCKETS, { mapper }]),
  },
});

declare module '../../runtime/plan/types' {
  interface Plans<C, A, Out> {
    multiSplit: Signature<
      SplitPlanConfig,
      Data<'u32'>,
      [bucketCount: number],
      ValuesOption<C> & Pick<MultiSplitOptions, 'mapper' | 'out'>,
      Beside<A, 'u32'>
    >;
  }
}

/**
 * Splits `keys` in place into 1 to 2^20 buckets, and returns `bucketCount + 1` offsets: bucket `b` is the keys from
 * `offsets[b]` up to `offsets[b + 1]`. Within a bucket, keys keep their order. The offsets are valid `Segments`.
 *
 * If `options.mapper` gives a bucket that does not exist, or throws, nothing is changed.
 *
 * @public
 * @example
 * ```ts
 * const keys = Uint32Array.of(14, 3, 10, 9, 7);
 * const offsets = multiSplit(keys, 3, { mapper: 'lsb' });
 * assert.deepEqual([...keys], [3, 9, 10, 7, 14]);
 * assert.deepEqual([...offsets], [0, 2, 4, 5]);
 * ```
 */
export function multiSplit<K extends Data<'u32'>, Out = undefined>(
  keys: K,
  bucketCount: number,
  options?: MultiSplitOptions & Receiving<Out>,
): Fresh<Beside<K, 'u32'>, Out> {
  return MULTI_SPLIT.run([keys, bucketCount], options);
}
