import type { Blueprint } from '../plan/blueprint';

export type SuffixPlanConfig = never;

export interface SuffixSignatures<C, A> {}

/** @internal */
export const SUFFIX_BLUEPRINTS: readonly Blueprint[] = [];
