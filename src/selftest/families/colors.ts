import type { Family } from '../trial';

export const colors: Family = () => [];
