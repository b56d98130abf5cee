import { AGGREGATE } from './aggregate';
import { JOIN } from './join';
import { DISTINCT_ROWS, ORDER_ROWS, SORT_ROWS, TAKE_ROWS, TOP_ROWS } from './rows';
import { runAsync } from './task';
import { FACTORIZE, SORT_LISTS } from './vectors';
import { WITH_WINDOWS } from './windows';

export function orderRows(table: unknown, orderBy: unknown, options?: unknown): Promise<unknown> {
  return runAsync(ORDER_ROWS, [table, orderBy], options);
}

export function sortRows(table: unknown, orderBy: unknown, options?: unknown): Promise<unknown> {
  return runAsync(SORT_ROWS, [table, orderBy], options);
}

export function takeRows(table: unknown, indices: unknown, options?: unknown): Promise<unknown> {
  return runAsync(TAKE_ROWS, [table, indices], options);
}

export function topRows(table: unknown, k: unknown, options?: unknown): Promise<unknown> {
  return runAsync(TOP_ROWS, [table, k], options);
}

export function distinctRows(table: unknown, options?: unknown): Promise<unknown> {
  return runAsync(DISTINCT_ROWS, [table], options);
}

export function aggregate(table: unknown, options?: unknown): Promise<unknown> {
  return runAsync(AGGREGATE, [table], options);
}

export function withWindows(table: unknown, options?: unknown): Promise<unknown> {
  return runAsync(WITH_WINDOWS, [table], options);
}

export function join(left: unknown, right: unknown, options?: unknown): Promise<unknown> {
  return runAsync(JOIN, [left, right], options);
}

export function sortLists(column: unknown, options?: unknown): Promise<unknown> {
  return runAsync(SORT_LISTS, [column], options);
}

export function factorize(column: unknown, options?: unknown): Promise<unknown> {
  return runAsync(FACTORIZE, [column], options);
}
