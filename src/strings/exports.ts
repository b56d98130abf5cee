export { stringSort, type StringOrder, type Strings, type StringSortOptions } from './string-sort';
