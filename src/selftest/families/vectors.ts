import type { Family } from '../trial';

export const vectors: Family = () => [];
