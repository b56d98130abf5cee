// Reads a `Segments` argument. Its operands are the form, then the entries, size or handle, and then the ends.

#include <algorithm>

#include "core/sort/sort.h"
#include "cpu/runtime/stretches.h"
#include "ops/runtime/call.h"

namespace cakesort {
namespace {

Array uploaded(Workspace& memory, const Array& source) {
  const Array target = memory.take(source.type, source.length);
  memory.device().upload(target, source.data());
  return target;
}

const uint32_t* wordsOnHost(Device& device, Workspace& hostMemory, const Array& source) {
  if (device.isHost()) return source.data<uint32_t>();
  uint32_t* words = hostMemory.take<uint32_t>(source.length).data();
  device.download(source, words);
  return words;
}

std::vector<Interval> coveredParts(Device& device, const Layout& layout) {
  if (layout.slots.length == 0) return {layout.covered};
  Workspace hostMemory(device.host());
  const uint32_t* offsets = wordsOnHost(device, hostMemory, layout.offsets);
  const uint32_t* slots = wordsOnHost(device, hostMemory, layout.slots);
  std::vector<Interval> parts;
  // A gap lies between each two. Growing the vector would copy it with no cancellation point.
  parts.reserve(ceilDiv(layout.slots.length, 2));
  for (size_t piece = 0; piece < layout.slots.length; ++piece) {
    cpu::cancellationPointAt(piece);
    if (slots[piece] == kGap) continue;
    if (parts.empty() || parts.back().end != offsets[piece]) parts.push_back({offsets[piece], 0});
    parts.back().end = offsets[piece + 1];
  }
  return parts;
}

}  // namespace

SegmentForm Segments::form() const { return call_->choice<SegmentForm>({slot_.at, "the form of segments"}); }

Layout Segments::of(const NamedArray& data) const {
  Call& call = *call_;
  if (call.workspace_.isRehearsal()) return rehearsed(data.length);
  const std::string lengthName = concat(data.name, ".length");
  Layout layout = form() == SegmentForm::kPrepared ? prepared(data.length, lengthName)
                                                   : described(call.workspace_, data.length, lengthName);
  if (call.plan_ != nullptr && layout.count > call.plan_->maxSegments) {
    refuse("there are ", layout.count, " segments, but the plan's maxSegments is ", call.plan_->maxSegments, ".");
  }
  if (call.changesInPlace_) call.changesOnly([&] { return coveredParts(call.device_, layout); });
  return layout;
}

Layout Segments::keep(Workspace& memory, size_t length) const {
  if (form() == SegmentForm::kPrepared) refuse("segments are prepared already.");
  Layout layout = described(memory, length, "length");
  layout.layers = primitives::stackLayers(call_->queue(), memory, layout);
  return layout;
}

const Layout& Segments::prepared(size_t length, std::string_view lengthName) const {
  const auto* handle = std::get_if<std::shared_ptr<PreparedSegments>>(&call_->operandAt({slot_.at + 1, "segments"}));
  if (handle == nullptr) refuse("segments must be PreparedSegments.");
  const PreparedSegments& prepared = **handle;
  if (prepared.device.get() != &call_->device_)
    refuse("segments were prepared on another device than that of the call.");
  if (prepared.length != length) {
    refuse("segments were prepared for ", prepared.length, " elements, but ", lengthName, " is ", length, ".");
  }
  return prepared.layout;
}

Layout Segments::described(Workspace& memory, size_t length, std::string_view lengthName) const {
  const SegmentForm form = this->form();
  SegmentDescription description{.form = form, .length = length, .lengthName = lengthName};
  if (form == SegmentForm::kSize) {
    description.size = call_->integer({slot_.at + 1, "segments.size"}, 1, kMaxLength);
    return primitives::layOut(call_->workspace_, memory, description);
  }

  const Operand& entries = call_->arrayAt({slot_.at + 1, entriesName(form)});
  const Operand& ends = form == SegmentForm::kRanges ? call_->arrayAt({slot_.at + 2, "segments.ends"}) : entries;
  description.entries = arrayOf(entries);
  description.ends = arrayOf(ends);
  if (form != SegmentForm::kIds) {
    requireIntegers(description.entries, entriesName(form));
    requireIntegers(description.ends, "segments.ends");
  }
  if (form == SegmentForm::kFlags || form == SegmentForm::kIds) {
    requireLength(description.entries, entriesName(form), length, lengthName);
  }
  requireLength(description.ends, "segments.ends", description.entries.length, "segments.begins.length");

  const bool onHost = std::holds_alternative<HostArray>(entries) && std::holds_alternative<HostArray>(ends);
  if (onHost && !call_->device_.isHost()) {
    // Checked where they are, segments need no answer from the device, and only their offsets travel.
    Workspace hostMemory(call_->device_.host());
    description.mayBorrow = true;
    Layout layout = primitives::layOut(hostMemory, hostMemory, description);
    layout.offsets = uploaded(memory, layout.offsets);
    layout.slots = uploaded(memory, layout.slots);
    return layout;
  }

  const Extent extent(entries);
  const auto isAlias = [&](const Operand& other) { return &other != &entries && extent.overlaps(Extent(other)); };
  description.mayBorrow =
      &memory == &call_->workspace_ && std::none_of(call_->operands_.begin(), call_->operands_.end(), isAlias);
  description.entries = call_->bringToDevice(entries);
  description.ends = &ends == &entries ? description.entries : call_->bringToDevice(ends);
  return primitives::layOut(call_->workspace_, memory, description);
}

// Any form may come, so take what the greediest needs. The layout of ranges is the largest: it has gaps.
Layout Segments::rehearsed(size_t length) const {
  const size_t count = call_->plan_->maxSegments;
  Layout layout;
  const auto rehearse = [&](SegmentForm form, Type type, size_t entries) {
    return [=, this, &layout] {
      const Array array{nullptr, 0, entries, type};
      const SegmentDescription description{
          .form = form, .entries = array, .ends = array, .length = length, .mostSegments = count};
      layout = primitives::layOut(call_->workspace_, call_->workspace_, description);
    };
  };
  call_->workspace_.rehearseEach(
      rehearse(SegmentForm::kIds, Type::kU8, length), rehearse(SegmentForm::kIds, Type::kU32, length),
      rehearse(SegmentForm::kIds, Type::kU64, length), rehearse(SegmentForm::kLengths, Type::kU32, count),
      rehearse(SegmentForm::kRanges, Type::kU32, count));
  return layout;
}

}  // namespace cakesort
