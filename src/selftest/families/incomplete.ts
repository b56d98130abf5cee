import type { Family } from '../trial';

export const incomplete: Family = () => [];
