import type { Family } from '../trial';
import { group } from './group';
import { memory } from './memory';
import { mergeSorts } from './merge-sort';
import { radix } from './radix';
import { scan } from './scan';
import { segments } from './segments';
import { select } from './select';
import { sort } from './sort';
import { compression } from './compression';
import { hash } from './hash';
import { list } from './list';
import { random } from './random';
import { sparseProducts } from './sparse-products';
import { sparseStorage } from './sparse-storage';
import { sparseVectors } from './sparse-vectors';
import { split } from './split';
import { strings } from './strings';
import { suffixes } from './suffixes';
import { banded } from './banded';
import { incomplete } from './incomplete';
import { triangular } from './triangular';
import { vectors } from './vectors';
import { colors } from './colors';
import { topKs } from './top-k';

/**
 * In the order in which they run, the most basic first. A quick run must launch every kernel in every variant, and a
 * simulator must be able to finish it: with miniature tuning, some thousands of elements for each check.
 */
export const FAMILIES: Readonly<Record<string, Family>> = {
  memory,
  scan,
  sort,
  segments,
  radix,
  select,
  group,
  'merge-sort': mergeSorts,
  'top-k': topKs,
  split,
  list,
  random,
  hash,
  strings,
  suffixes,
  compression,
  'sparse-storage': sparseStorage,
  'sparse-vectors': sparseVectors,
  'sparse-products': sparseProducts,
  vectors,
  triangular,
  incomplete,
  banded,
  colors,
};
