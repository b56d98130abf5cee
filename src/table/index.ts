import { AGGREGATE } from './aggregate';
import { JOIN } from './join';
import { DISTINCT_ROWS, ORDER_ROWS, SORT_ROWS, TAKE_ROWS, TOP_ROWS } from './rows';
import { run } from './task';
import { FACTORIZE, SORT_LISTS } from './vectors';
import { WITH_WINDOWS } from './windows';

export function orderRows(table: unknown, orderBy: unknown, options?: unknown): unknown {
  return run(ORDER_ROWS, [table, orderBy], options);
}

export function sortRows(table: unknown, orderBy: unknown, options?: unknown): unknown {
  return run(SORT_ROWS, [table, orderBy], options);
}

export function takeRows(table: unknown, indices: unknown, options?: unknown): unknown {
  return run(TAKE_ROWS, [table, indices], options);
}

export function topRows(table: unknown, k: unknown, options?: unknown): unknown {
  return run(TOP_ROWS, [table, k], options);
}

export function distinctRows(table: unknown, options?: unknown): unknown {
  return run(DISTINCT_ROWS, [table], options);
}

export function aggregate(table: unknown, options?: unknown): unknown {
  return run(AGGREGATE, [table], options);
}

export function withWindows(table: unknown, options?: unknown): unknown {
  return run(WITH_WINDOWS, [table], options);
}

export function join(left: unknown, right: unknown, options?: unknown): unknown {
  return run(JOIN, [left, right], options);
}

export function sortLists(column: unknown, options?: unknown): unknown {
  return run(SORT_LISTS, [column], options);
}

export function factorize(column: unknown, options?: unknown): unknown {
  return run(FACTORIZE, [column], options);
}
