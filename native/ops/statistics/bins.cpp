// Turns edges into keys. All rounding happens here, on the host, so every device counts alike and none needs f64.

#include "ops/statistics/bins.h"

#include <bit>
#include <cmath>
#include <limits>

#include "cpu/runtime/stretches.h"

namespace cakesort::ops {
namespace {

// It holds any key's ordinal and any bound. Windows has no library for its divisions and conversions to floats.
using Ordinal = __int128;

constexpr double kWordRange = 0x1p32;
// Past every integer key, and every bigint bound.
constexpr double kBeyondIntegers = 0x1p65;

Ordinal ordinalOfWhole(double whole) {
  const double bounded = std::clamp(whole, -kBeyondIntegers, kBeyondIntegers);
  const double high = std::floor(bounded / kWordRange);
  return Ordinal{static_cast<int64_t>(high)} * (int64_t{1} << 32) + static_cast<int64_t>(bounded - high * kWordRange);
}

template <class Signed, class Float>
Ordinal leastFloatFrom(double edge) {
  auto key = static_cast<Float>(edge);
  if (key < edge) key = std::nextafter(key, std::numeric_limits<Float>::infinity());
  const auto bits = std::bit_cast<Signed>(key == 0 ? -Float{0} : key);
  return bits < 0 ? bits ^ std::numeric_limits<Signed>::max() : bits;
}

// The ordinal of the least key that is not below the edge. For integer keys it may lie outside their type.
Ordinal leastKeyFrom(Type type, double edge) {
  if (type == Type::kF32) return leastFloatFrom<int32_t, float>(edge);
  return type == Type::kF64 ? leastFloatFrom<int64_t, double>(edge) : ordinalOfWhole(std::ceil(edge));
}

// With float keys, the edge's magnitude is below 2^64.
Ordinal leastKeyFrom(Type type, Ordinal edge) {
  if (!isFloat(type)) return edge;
  const double nearest =
      edge < 0 ? -static_cast<double>(static_cast<uint64_t>(-edge)) : static_cast<double>(static_cast<uint64_t>(edge));
  return leastKeyFrom(type, ordinalOfWhole(nearest) < edge ? std::nextafter(nearest, kBeyondIntegers) : nearest);
}

// Negating a float takes its ordinal to -1 less that, since there are two zeros.
template <class Edge>
Ordinal greatestKeyUpTo(Type type, Edge edge) {
  return (isFloat(type) ? -1 : 0) - leastKeyFrom(type, -edge);
}

// Collects the bins from the least key of each, in order.
class BinWriter {
 public:
  BinWriter(Type type, const Array& room, Ordinal last) : room_(room) {
    const Ordinal keyCount = Ordinal{1} << (8 * widthOf(type));
    least_ = isSigned(type) ? -(keyCount >> 1) : 0;
    last_ = std::min(last, least_ + keyCount - 1);
  }

  void add(Ordinal key) {
    const Ordinal start = std::max(key, least_);
    if (start > last_) return;
    if (reached_ == 0) first_ = start;
    if (room_.width() == 8) {
      room_.data<uint64_t>()[reached_++] = static_cast<uint64_t>(start - first_);
    } else {
      room_.data<uint32_t>()[reached_++] = static_cast<uint32_t>(start - first_);
    }
  }

  Bins bins() const {
    return {room_.length, static_cast<uint64_t>(first_), static_cast<uint64_t>(last_ - first_), room_.first(reached_)};
  }

 private:
  Array room_;
  Ordinal least_;
  Ordinal last_;
  Ordinal first_ = 0;
  size_t reached_ = 0;
};

// `Edge` is double or Ordinal, whichever holds the array's elements.
template <class Edge>
Bins binsBetween(Type type, const Array& edges, std::string_view name, const Array& room) {
  const auto edgeAt = [&edges](size_t i) {
    return withType(edges.type, [&]<class Element>(Element) {
      if constexpr (std::is_floating_point_v<Element> == std::is_floating_point_v<Edge>) {
        return static_cast<Edge>(edges.data<const Element>()[i]);
      }
      return Edge{};
    });
  };
  cpu::forEachStep({0, edges.length}, [&](size_t i) {
    if constexpr (std::is_floating_point_v<Edge>) {
      if (std::isnan(edgeAt(i))) refuse(name, "[", i, "] is NaN.");
    }
    if (i > 0 && edgeAt(i) < edgeAt(i - 1)) {
      refuse(name, " must ascend, but ", name, "[", i, "] is less than ", name, "[", i - 1, "].");
    }
  });
  BinWriter writer(type, room, greatestKeyUpTo(type, edgeAt(room.length)));
  cpu::forEachStep({0, room.length}, [&](size_t bin) { writer.add(leastKeyFrom(type, edgeAt(bin))); });
  return writer.bins();
}

// The edges of numpy.histogram, rounding included: those of numpy.linspace, in f32 if the keys are.
Bins roundedBins(Type type, double min, double max, const Array& room) {
  if (!std::isfinite(min) || !std::isfinite(max) || min > max)
    refuse("bins.min and bins.max must be finite, and ascend.");
  if (min == max) {
    min -= 0.5;
    max += 0.5;
  }
  const auto narrowed = [type](double edge) {
    const bool narrows = type == Type::kF32 && std::abs(edge) <= std::numeric_limits<float>::max();
    return narrows ? double{static_cast<float>(edge)} : edge;
  };
  // The range may overflow, and then its half does not.
  const double factor = std::isfinite(max - min) ? 1 : 2;
  const double range = max / factor - min / factor;
  const auto count = static_cast<double>(room.length);
  const double step = range / count;
  BinWriter writer(type, room, greatestKeyUpTo(type, narrowed(max)));
  cpu::forEachStep({0, room.length}, [&](size_t bin) {
    const auto index = static_cast<double>(bin);
    const double edge = ((step == 0 ? index / count * range : index * step) + min / factor) * factor;
    writer.add(leastKeyFrom(type, narrowed(std::min(edge, max))));
  });
  return writer.bins();
}

Ordinal exactBound(double high, size_t low) {
  if (std::isnan(high)) refuse("bins.min and bins.max must be integers.");
  return ordinalOfWhole(std::floor(high) * kWordRange) + low;
}

// Edge b is min + b * (max - min) / count, which is kept as a whole number and a remainder.
Bins exactBins(Type type, Ordinal min, Ordinal max, const Array& room) {
  if (isFloat(type) || min > max) refuse("exact bins need integer keys, and bounds that ascend.");
  const uint64_t count = room.length;
  BinWriter writer(type, room, max);
  if (min == max) {
    // The range is widened by a half on each side, as it is for numbers.
    cpu::forEachStep({0, count}, [&](size_t bin) { writer.add(2 * bin > count ? min + 1 : min); });
    return writer.bins();
  }
  const auto high = static_cast<uint64_t>((max - min) >> 32);
  const uint64_t low = (high % count) << 32 | static_cast<uint32_t>(max - min);
  const Ordinal wholeStep = (Ordinal{high / count} << 32) + low / count;
  const uint64_t remainderStep = low % count;
  Ordinal whole = min;
  uint64_t remainder = 0;
  cpu::forEachStep({0, count}, [&](size_t) {
    writer.add(remainder == 0 ? whole : whole + 1);
    whole += wholeStep;
    remainder += remainderStep;
    if (remainder < count) return;
    remainder -= count;
    ++whole;
  });
  return writer.bins();
}

}  // namespace

size_t binCountOf(const operands::Histogram& given) {
  if (given.rounded) return given.rounded->count;
  if (given.exact) return given.exact->count;
  if (!given.edges) refuse("bins is missing.");
  const size_t length = given.edges->length;
  if (length < 2) refuse(given.edges->name, " has ", length, " elements, but one bin needs 2.");
  return length - 1;
}

Bins binsOf(Device& device, Workspace& hostMemory, const operands::Histogram& given) {
  const Type type = given.keys.type;
  const Array room = hostMemory.take(widthOf(type) == 8 ? Type::kU64 : Type::kU32, binCountOf(given));
  if (hostMemory.isRehearsal()) return {.count = room.length, .starts = room};
  if (const auto& even = given.rounded) return roundedBins(type, even->min, even->max, room);
  if (const auto& even = given.exact) {
    return exactBins(type, exactBound(even->minHigh, even->minLow), exactBound(even->maxHigh, even->maxLow), room);
  }
  const NamedArray named = given.edges.value_or(NamedArray{});
  const Array edges = device.isHost() ? Array(named) : hostMemory.take(named.type, named.length);
  if (!device.isHost()) device.download(named, edges.data());
  return isFloat(edges.type) ? binsBetween<double>(type, edges, named.name, room)
                             : binsBetween<Ordinal>(type, edges, named.name, room);
}

}  // namespace cakesort::ops
