import type { Family } from '../trial';

export const triangular: Family = () => [];
