import type { Family } from '../trial';

export const suffixes: Family = {};
