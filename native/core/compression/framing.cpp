#include "core/compression/framing.h"

#include <array>

#include "core/array.h"
#include "core/compression/bits.h"
#include "core/error.h"

namespace cakesort::bzip2 {
namespace {

// However a mark is shifted, it covers one of the pairs of bytes that start this far apart.
constexpr size_t kProbeStride = 4;
static_assert(8 * kProbeStride + 16 <= kMarkBits);

// A bit for each pair of bytes, set if the pair occurs in the mark.
constexpr auto kPairsOfMark = [] {
  std::array<uint64_t, (1 << 16) / 64> flags{};
  for (size_t lead = 0; lead < 8 * kProbeStride; ++lead) {
    const auto pair = static_cast<uint16_t>(kBlockMark >> (kMarkBits - 16 - lead));
    flags[pair / 64] |= uint64_t{1} << pair % 64;
  }
  return flags;
}();

}  // namespace

void failAt(size_t position, std::string_view fault) {
  fail(Code::kCorruptData, "the data is damaged at byte ", position / 8, ", bit ", position % 8, ": ", fault, ".");
}

void requireChecksum(size_t position, std::string_view owner, uint32_t stored, uint32_t found) {
  if (stored != found)
    failAt(position, concat("the checksum of a ", owner, " is ", found, ", but is given as ", stored));
}

std::optional<size_t> findBlockMark(Bytes input, size_t position) {
  for (size_t probe = ceilDiv(position, 8); probe + 2 <= input.size(); probe += kProbeStride) {
    const unsigned pair = input[probe] << 8 | input[probe + 1];
    if ((kPairsOfMark[pair / 64] >> pair % 64 & 1) == 0) continue;
    const size_t earliest = 8 * probe - std::min(8 * probe - position, 8 * kProbeStride - 1);
    for (size_t begin = earliest; begin <= 8 * probe; ++begin) {
      if (BitReader(input, begin).read(kMarkBits) == kBlockMark) return begin;
    }
  }
  return std::nullopt;
}

Framing::Framing(Bytes input) : input_(input) {
  enterStream();
  seekBlock();
}

void Framing::requireWithinInput(size_t position) const {
  if (position <= 8 * input_.size()) return;
  fail(Code::kCorruptData, "the data is cut short at byte ", input_.size(), ", before the end of ", nameOfStream(),
       ".");
}

void Framing::passBlock(size_t end, uint32_t checksum) {
  position_ = end;
  checksum_ = extendStreamChecksum(checksum_, checksum);
  seekBlock();
}

std::string Framing::nameOfStream() const { return concat("the stream that starts at byte ", streamBegin_ / 8); }

void Framing::enterStream() {
  streamBegin_ = position_;
  const auto nextByte = [&] {
    requireWithinInput(position_ += 8);
    return input_[position_ / 8 - 1];
  };
  for (const char letter : kSignature) {
    if (nextByte() == static_cast<uint8_t>(letter)) continue;
    failAt(streamBegin_, streamBegin_ == 0 ? "a bzip2 stream must start with BZh"
                                           : "only another stream or zeros may follow a stream");
  }
  const size_t level = nextByte() - '0';
  if (level == 0 || level > kMaxLevel) {
    failAt(position_ - 8, concat("the level of ", nameOfStream(), " must be a digit from 1 to 9"));
  }
  capacity_ = capacityOf(level);
  checksum_ = 0;
}

void Framing::seekBlock() {
  for (;;) {
    BitReader bits(input_, position_);
    const uint64_t mark = bits.read(kMarkBits);
    requireWithinInput(bits.position());
    if (mark == kBlockMark) return;
    if (mark != kEndMark) failAt(position_, concat("neither a block nor the end of ", nameOfStream(), " is here"));

    const uint32_t stored = bits.read(kChecksumBits);
    requireWithinInput(bits.position());
    requireChecksum(position_ + kMarkBits, "stream", stored, checksum_);
    position_ = roundUp(bits.position(), 8);
    const Bytes rest = input_.subspan(position_ / 8);
    isAtEnd_ = std::all_of(rest.begin(), rest.end(), [](uint8_t byte) { return byte == 0; });
    if (isAtEnd_) return;
    enterStream();
  }
}

}  // namespace cakesort::bzip2
