import type { Blueprint } from '../plan/blueprint';

export type ListPlanConfig = never;

export interface ListSignatures<C, A> {}

/** @internal */
export const LIST_BLUEPRINTS: readonly Blueprint[] = [];
