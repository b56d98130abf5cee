#pragma once

#include <algorithm>
#include <array>
#include <functional>

#include "core/array.h"
#include "cpu/simd/common.h"
#include "cpu/sort/tuning.h"

namespace cakesort::cpu::CAKESORT_ISA {

// Fetches what is needed next into the cache, a little at a time, while a slice is sorted. The hardware cannot: to it,
// sorting looks like a pause in the stream.
class Lookahead {
 public:
  // The keys and the first array of values; past that, fetching only evicts.
  static constexpr size_t kStreams = 2;

  void clear() { streams_ = {}; }

  void aim(size_t stream, const Array& array, Interval positions) {
    const size_t width = array.width();
    streams_[stream] = {array.data() + positions.begin * width, array.data() + positions.end * width, width};
  }

  // Aims at the elements after `current`, and keeps the lead that it has gained on them.
  void follow(size_t stream, const Array& array, Interval current) {
    const std::byte* reached = streams_[stream].next;
    aim(stream, array, {current.end, std::min(current.end + kWindowKeys, array.length)});
    Stream& aimed = streams_[stream];
    if (std::less{}(aimed.next, reached) && std::less_equal{}(reached, aimed.end)) aimed.next = reached;
  }

  void advance(size_t elements) {
    for (Stream& stream : streams_) {
      const std::byte* next = stream.next;
      const std::byte* until = next + std::min(static_cast<ptrdiff_t>(elements * stream.width), stream.end - next);
      for (; next < until; next += kCacheLineBytes) prefetch(next, 0);
      stream.next = next;
    }
  }

 private:
  struct Stream {
    const std::byte* next;
    const std::byte* end;
    size_t width;
  };

  std::array<Stream, kStreams> streams_;
};

}  // namespace cakesort::cpu::CAKESORT_ISA
