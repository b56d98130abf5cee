import type { Blueprint } from '../plan/blueprint';

export type RandomPlanConfig = never;

export interface RandomSignatures<C, A> {}

/** @internal */
export const RANDOM_BLUEPRINTS: readonly Blueprint[] = [];
