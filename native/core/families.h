#pragma once

namespace cakesort {

struct BandedFamily;
struct CompressionFamily;
struct HashFamily;
struct IncompleteFamily;
struct ListFamily;
struct RandomFamily;
struct ScanFamily;
struct SegmentFamily;
struct SelectFamily;
struct SortFamily;
struct SparseFamily;
struct SplitFamily;
struct StringFamily;
struct SuffixFamily;
struct TriangularFamily;
struct VectorsFamily;

// All that a back end computes. Each family's table is declared in the header of its name.
struct Families {
  const BandedFamily& banded;
  const CompressionFamily& compression;
  const HashFamily& hash;
  const IncompleteFamily& incomplete;
  const ListFamily& list;
  const RandomFamily& random;
  const ScanFamily& scan;
  const SegmentFamily& segments;
  const SelectFamily& select;
  const SortFamily& sort;
  const SparseFamily& sparse;
  const SplitFamily& split;
  const StringFamily& strings;
  const SuffixFamily& suffixes;
  const TriangularFamily& triangular;
  const VectorsFamily& vectors;
};

}  // namespace cakesort
