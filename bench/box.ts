// What a box is, and the tasks that the suites give it. native/bench/cakesort_box.h says the same in C.

import { refuse } from '../src/runtime/errors';
import type { ElementType, HostArrays } from '../src/runtime/types';

type AnyArray = HostArrays[ElementType];

/** One implementation to be measured. Only `process` is timed. Each step may return a promise. */
export interface BlackBox<Input, Output> {
  readonly name: string;
  /** Takes the input, and brings it to where and how `process` wants it. */
  write(input: Input): void | Promise<void>;
  /** Does the work, and returns once it is complete. */
  process(): void | Promise<void>;
  read(): Output | Promise<Output>;
  /** Called once, after the last batch. */
  dispose?(): void;
}

/** One turn's input. The arrays are the box's own, to change as it likes. No key is NaN or -0. */
export interface Task {
  /**
   * - `segmentedSort`, `sort`: ascending, with `values` if there are any
   * - `argsort`, `segmentedArgsort`: the positions in `keys` of each segment's keys, in ascending order
   * - `topK`: the `out.length` greatest keys, descending
   * - `segmentedQuantiles`: the three quartiles of each segment, by linear interpolation in `f64`
   * - `scan`, `segmentedScan`: inclusive sums; integers wrap
   * - `reduce`, `segmentedReduce`: the sum of each segment; `reduce` widens integers to 64 bits
   * - `compact`: the keys whose flag is not zero
   * - `copy`: the keys
   * - `multiSplit`: `[keys, out]`: the keys in `out.length - 1` buckets by the cyclic mapper, and the buckets' offsets
   * - `gather`, `scatter`: that function of `keys`, where `values` are the indices
   * - `histogram`: the counts of `out.length` even bins, from -1 to 1 for floats, and else from the type's least key to
   *   one past its greatest
   * - `listRank`: `values` in the order of the list that starts at node 0, where `keys` gives each node's successor
   * - `random`: the start of the stream with seed 0
   * - `hashBuild`, `hashRetrieve`: for each of `queries`, the value of the last equal key, or 2^32 - 1. `process` is to
   *   do only the half that the name says, and `write` or `read` the other
   * - `searchSorted`: for each of `queries`, how many of `keys` are less. The keys ascend
   * - `merge`: the keys in ascending order. Each of the two segments ascends already
   * - `stringSort`: the order of the strings, which are the segments of `keys`
   * - `suffixArray`, `bwt`, `moveToFront`, `inverseMoveToFront`, `decompress`: that function of `keys`
   * - `inverseBwt`: the same, with index 0
   * - `compress`: a bzip2 stream of level 9
   *
   * The next have a square matrix in CSR: its rows are the segments, `keys` its numbers, and `values` their columns, which
   * ascend within a row. A matrix is answered as `[numbers, columns, offsets]`, or as their words in that order in `out`.
   *
   * - `spmv`: the matrix times `queries`, which has an element for each row
   * - `spmm`: the same, where `queries` and the answer have 16 columns, in row-major order
   * - `spgemm`, `transpose`: the square of the matrix, or its transpose
   * - `fromCoo`: the matrix, whose entries come in random order. `queries` are their rows, as `u32`. Only the number
   *   of the segments counts
   * - `parseMatrixMarket`: the matrix of the file in `keys`, with `f64` numbers
   * - `triangularSolve`: the x for which the matrix, which is lower triangular, times x is `queries`. An analysis of the
   *   matrix belongs in `write`
   * - `conjugateGradient`: the same for a positive definite matrix, from x = 0 until the residual's norm is 1e-8 of that
   *   of `queries`, or 1e-4 for `f32`. `process` also makes the preconditioner. The answer is x and one more element: the
   *   number of iterations
   *
   * `tridiagonal` has as many diagonally dominant systems as segments, interleaved: row i of system s is at
   * `i * systems + s`. `keys` are the right-hand sides, and the answer is laid out like them. `queries` are the lower, the
   * main and the upper diagonal, one after the other and each like `keys`.
   *
   * Later versions add more.
   */
  readonly operation:
    | 'segmentedSort'
    | 'sort'
    | 'argsort'
    | 'segmentedArgsort'
    | 'topK'
    | 'segmentedQuantiles'
    | 'scan'
    | 'segmentedScan'
    | 'reduce'
    | 'segmentedReduce'
    | 'compact'
    | 'copy'
    | 'multiSplit'
    | 'gather'
    | 'scatter'
    | 'histogram'
    | 'listRank'
    | 'random'
    | 'hashBuild'
    | 'hashRetrieve'
    | 'searchSorted'
    | 'merge'
    | 'stringSort'
    | 'suffixArray'
    | 'bwt'
    | 'inverseBwt'
    | 'moveToFront'
    | 'inverseMoveToFront'
    | 'compress'
    | 'decompress'
    | 'spmv'
    | 'spmm'
    | 'spgemm'
    | 'transpose'
    | 'fromCoo'
    | 'parseMatrixMarket'
    | 'triangularSolve'
    | 'conjugateGradient'
    | 'tridiagonal';
  readonly type: ElementType;
  readonly keys: AnyArray;
  /** From 0 to `keys.length`. A whole array is one segment. */
  readonly offsets: Uint32Array;
  readonly values?: Uint32Array;
  readonly flags?: Uint8Array;
  /** They have the keys' type and number, unless the operation says otherwise. */
  readonly queries?: AnyArray;
  /** Room for the answer, of its type. Empty for the sorts, which work in place. */
  readonly out: AnyArray;
  /** How many threads the box may use. */
  readonly threads: number;
}

/** One array, or several, such as `[keys, values]` from a sort with values. */
export type Answer = AnyArray | readonly AnyArray[];

/** What a file for `cakesort bench --box` exports by default, alone or in an array. */
export interface TaskBox extends BlackBox<Task, Answer> {
  /** The version of what it measures. */
  readonly version?: string;
  /** Whether it keeps the order of equal keys, and is to be checked for that. Default false. */
  readonly stable?: boolean;
  /** Whether it takes part in a case, of which this is a sample. Default: in every case. */
  supports?(task: Task): boolean;
}

/** @internal */
export function checkBox(name: string, box: unknown): void {
  if (typeof box !== 'object' || box === null) refuse(name, 'an object with a name, write, process and read', box);
  const fields = box as Record<string, unknown>;
  if (typeof fields.name !== 'string') refuse(`${name}.name`, 'a string', fields.name);
  for (const step of ['write', 'process', 'read', ...(fields.dispose === undefined ? [] : ['dispose'])]) {
    if (typeof fields[step] !== 'function') refuse(`${name}.${step}`, 'a function', fields[step]);
  }
}

/** @internal What a box keeps between its steps. */
export class Slot<Content> {
  #content: Content | undefined;

  put(content: Content): void {
    this.#content = content;
  }

  get(): Content {
    if (this.#content === undefined) throw new Error('the steps of a box were called out of order');
    return this.#content;
  }

  /** Also lets go of it, so that a box holds no memory between its turns. */
  take(): Content {
    const content = this.get();
    this.#content = undefined;
    return content;
  }
}
