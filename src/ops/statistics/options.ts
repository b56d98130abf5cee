import type { CallOptions, Segments } from '../../runtime/types';

/** @public */
export interface Segmented extends CallOptions {
  /** Default: the whole array is one segment. */
  segments?: Segments;
}
