// The interface between `cakesort bench --box FILE` and a shared library of black boxes, in C99 or C++.
// docs/guide/benchmarking.md has an example.
//
// A later version only adds fields to the ends of the structs, so a library never needs to be rebuilt.

#ifndef CAKESORT_BOX_H
#define CAKESORT_BOX_H

// NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C.

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CAKESORT_BOX_VERSION 1

// The traits of a box, to be joined by |.
#define CAKESORT_BOX_STABLE 1u      // Keeps the order of equal keys, and is checked for it.
#define CAKESORT_BOX_THREADED 2u    // Obeys `threads`, and is entered once for each count in --threads.
#define CAKESORT_BOX_OBEYS_SIMD 4u  // Obeys `simd`, and is entered once for each level in --simd.

// The arrays are the box's own from `write` to `read`, and do not move meanwhile. No key is NaN or -0.
typedef struct cakesort_task {
  // "segmentedSort", "sort"      Sort `keys` in place, ascending, and `values` with them unless that is NULL.
  // "argsort"                    out[i] is the position, as uint32_t, of the i-th least key.
  // "segmentedArgsort"           The same within each segment. Positions count from the start of `keys`.
  // "topK"                       `out` is the `out_length` greatest keys, descending.
  // "scan", "segmentedScan"      `out` is the inclusive sums, of the type of the keys. Integers wrap.
  // "reduce", "segmentedReduce"  `out` is the sum of each segment. "reduce" widens integers to 64 bits.
  // "compact"                    `out` is the keys whose flag is not zero. Set `out_length` to their number.
  // "copy"                       `out` is the keys.
  // "multiSplit"                 Split `keys` in place into out_length - 1 buckets, by the cyclic mapper and stably.
  //                              `out` is the buckets' offsets, as uint32_t.
  // "listRank"                   `out` is `values` in list order. It starts at node 0, and `keys` are the successors.
  // "random"                     `out` is the start of the stream of `random` with seed 0.
  // "hashBuild", "hashRetrieve"  out[i] is the value of the last key that equals queries[i], or UINT32_MAX. `process`
  //                              is to do only the half that the name says, and `write` or `read` the other.
  // "searchSorted"               `keys` ascend, and out[i] is how many of them are less than queries[i], as uint32_t.
  // "merge"                      Each of the two segments ascends, and `out` is their keys in ascending order.
  // "stringSort"                 `out` is the order of the strings, as uint32_t. They are the segments of `keys`.
  // "suffixArray", "bwt", "inverseBwt", "moveToFront", "inverseMoveToFront", "decompress"
  //                              `out` is that function of `keys`. The index of "inverseBwt" is 0.
  // "compress"                   `out` is a bzip2 stream of level 9. Set `out_length` to its size.
  //
  // These have a square matrix in CSR: its rows are the segments, `keys` its numbers, and `values` their columns, which
  // ascend within a row. A matrix is answered in `out`, which counts uint32_t words: its numbers, columns and offsets,
  // one after the other and without gaps. Set `out_length` to the words that they fill.
  // "spmv"                       `out` is the matrix times `queries`, which has an element for each row.
  // "spmm"                       The same, where `queries` and `out` have 16 columns, in row-major order.
  // "spgemm", "transpose"        `out` is the square of the matrix, or its transpose.
  // "fromCoo"                    `out` is the matrix, whose entries come in random order. `queries` are their rows, as
  //                              uint32_t. Of the segments, only the number counts.
  // "parseMatrixMarket"          `out` is the matrix of the file in `keys`. Its numbers are doubles.
  // "triangularSolve"            The matrix is lower triangular, and `out` is the x that it takes to `queries`. An
  //                              analysis of the matrix belongs in `write`.
  // "conjugateGradient"          The same for a positive definite matrix, from x = 0 until the residual's norm is 1e-8
  //                              of that of `queries`, or 1e-4 for "f32". `process` also makes the preconditioner.
  //                              `out` is x and one more element: the number of iterations.
  //
  // "tridiagonal"                `out` solves segment_count diagonally dominant systems, whose right-hand sides are
  //                              `keys`. `queries` are the lower, the main and the upper diagonal, each of `length`.
  //                              In all five, row i of system s is at i * segment_count + s.
  //
  // More may follow, so accept only the names that you know.
  const char* operation;
  const char* type;  // The keys are "i8", "u8", "i16", "u16", "i32", "u32", "i64", "u64", "f32" or "f64".

  void* keys;
  size_t length;
  uint32_t* values;         // `length` of them, or NULL.
  const uint8_t* flags;     // `length` of them, or NULL.
  const uint32_t* offsets;  // segment_count + 1 of them, from 0 to `length`. A whole array is one segment.
  size_t segment_count;
  void* out;
  size_t out_length;

  unsigned threads;
  const char* simd;         // The widest instruction set to use: "avx512", "avx2", "neon" or "portable".
  const char* device_name;  // As its driver calls it.

  const void* queries;  // `length` of them, of the type of the keys, unless the operation says otherwise; or NULL.
} cakesort_task;

// Returns NULL, or says why it failed, in a text that lasts until the next call. No exception may escape.
typedef const char* (*cakesort_step)(cakesort_task* task);

// All calls come from one thread, and a box has one task at a time.
typedef struct cakesort_box {
  uint32_t interface_version;  // CAKESORT_BOX_VERSION
  const char* name;
  const char* version;  // The version of what it measures, or NULL.
  const char* backend;  // "cpu", "opencl" or "cuda"
  uint32_t traits;

  int (*supports)(const cakesort_task* task);
  cakesort_step write;    // Takes scratch memory, or uploads. May be NULL.
  cakesort_step process;  // The timed step. It returns when the work is done.
  cakesort_step read;     // Downloads, and frees what `write` took. May be NULL.
} cakesort_box;

// The one function that a library defines: its boxes from index 0 on, and then NULL.
#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
    const cakesort_box* cakesort_box_at(unsigned index);

#ifdef __cplusplus
}
#endif

// NOLINTEND(modernize-*, readability-identifier-naming)

#endif
