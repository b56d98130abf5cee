import type { Family } from '../trial';

export const random: Family = {};
