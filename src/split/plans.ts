import type { Blueprint } from '../plan/blueprint';

export type SplitPlanConfig = never;

export interface SplitSignatures<C, A> {}

/** @internal */
export const SPLIT_BLUEPRINTS: readonly Blueprint[] = [];
