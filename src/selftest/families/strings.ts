import type { Family } from '../trial';

export const strings: Family = {};
