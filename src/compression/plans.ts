import type { Blueprint } from '../plan/blueprint';

export type CompressionPlanConfig = never;

export interface CompressionSignatures<C, A> {}

/** @internal */
export const COMPRESSION_BLUEPRINTS: readonly Blueprint[] = [];
