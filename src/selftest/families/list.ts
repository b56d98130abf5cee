import type { Family } from '../trial';

export const list: Family = {};
