import type { Family } from '../trial';

export const banded: Family = () => [];
