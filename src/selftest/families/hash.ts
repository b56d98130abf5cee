import type { Family } from '../trial';

export const hash: Family = {};
