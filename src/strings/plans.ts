import type { Blueprint } from '../plan/blueprint';

export type StringPlanConfig = never;

export interface StringSignatures<C, A> {}

/** @internal */
export const STRING_BLUEPRINTS: readonly Blueprint[] = [];
