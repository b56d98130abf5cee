import type { Family } from '../trial';

export const compression: Family = {};
