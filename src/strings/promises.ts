export { stringSortAsync as stringSort } from './string-sort';
