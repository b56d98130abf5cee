#include "gpu/device.h"

namespace cakesort::gpu {

extern const CompressionFamily kCompressionFamily;
extern const HashFamily kHashFamily;
extern const ListFamily kListFamily;
extern const RandomFamily kRandomFamily;
extern const ScanFamily kScanFamily;
extern const SegmentFamily kSegmentFamily;
extern const SelectFamily kSelectFamily;
extern const SortFamily kSortFamily;
extern const SparseFamily kSparseFamily;
extern const SplitFamily kSplitFamily;
extern const StringFamily kStringFamily;
extern const SuffixFamily kSuffixFamily;

const Families& families() {
  static constexpr Families kFamilies{
      .compression = kCompressionFamily,
      .hash = kHashFamily,
      .list = kListFamily,
      .random = kRandomFamily,
      .scan = kScanFamily,
      .segments = kSegmentFamily,
      .select = kSelectFamily,
      .sort = kSortFamily,
      .sparse = kSparseFamily,
      .split = kSplitFamily,
      .strings = kStringFamily,
      .suffixes = kSuffixFamily,
  };
  return kFamilies;
}

}  // namespace cakesort::gpu
