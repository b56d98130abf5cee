import type { Family } from '../trial';

export const split: Family = {};
