// The run-length encoding that comes before the transforms: kRunHead equal bytes are followed by the count of further
// ones.

#include <algorithm>
#include <array>

#include "cpu/runtime/stretches.h"
#include "cpu/text/words.h"
#include "formats/bzip2/block.h"
#include "formats/bzip2/checksum.h"

namespace cakesort::bzip2 {
namespace {

// A count may reach 255, but the bzip2 program writes no more than this, so every reader is known to accept it.
constexpr size_t kMaxWrittenCount = 251;

// Where the first kRunHead equal bytes end, or 0 if there are none.
size_t endOfRunHead(Bytes bytes) {
  size_t at = 0;
  for (; at + 8 + kRunHead <= bytes.size(); at += 8) {
    const uint64_t word = cpu::loadWord(&bytes[at]);
    uint64_t differences = 0;
    for (size_t ahead = 1; ahead < kRunHead; ++ahead) differences |= word ^ cpu::loadWord(&bytes[at + ahead]);
    if (const uint64_t mark = cpu::markFirstZero(differences)) return at + std::countr_zero(mark) / 8 + kRunHead;
  }
  for (; at + kRunHead <= bytes.size(); ++at) {
    if (std::equal(&bytes[at], &bytes[at + kRunHead - 1], &bytes[at + 1])) return at + kRunHead;
  }
  return 0;
}

size_t countLeading(Bytes bytes, uint8_t byte) {
  size_t count = 0;
  while (count + 8 <= bytes.size() && cpu::loadWord(&bytes[count]) == cpu::inEveryByte(byte)) count += 8;
  while (count < bytes.size() && bytes[count] == byte) ++count;
  return count;
}

// Calls emit(piece) for the pieces that make up the text.
template <class Emit>
void encode(Bytes bytes, const Emit& emit) {
  cpu::Pacer pacer;
  while (const size_t end = endOfRunHead(bytes)) {
    pacer.pass(1);
    const Bytes rest = bytes.subspan(end);
    const auto count =
        static_cast<uint8_t>(countLeading(rest.first(std::min(rest.size(), kMaxWrittenCount)), bytes[end - 1]));
    emit(bytes.first(end));
    emit(Bytes(&count, 1));
    bytes = rest.subspan(count);
  }
  emit(bytes);
}

// Calls emit(piece) for the pieces that make up the bytes, and returns whether the text was whole.
template <class Emit>
bool decode(Bytes text, const Emit& emit) {
  std::array<uint8_t, 256> run;
  cpu::Pacer pacer;
  while (const size_t end = endOfRunHead(text)) {
    pacer.pass(1);
    if (end == text.size()) return false;
    run.fill(text[end - 1]);
    emit(text.first(end));
    emit(Bytes(run).first(text[end]));
    text = text.subspan(end + 1);
  }
  emit(text);
  return true;
}

}  // namespace

size_t encodedRunsLength(Bytes bytes) {
  size_t length = 0;
  encode(bytes, [&](Bytes piece) { length += piece.size(); });
  return length;
}

size_t encodeRuns(Bytes bytes, uint8_t* text) {
  uint8_t* next = text;
  encode(bytes, [&](Bytes piece) { next = std::copy(piece.begin(), piece.end(), next); });
  return next - text;
}

std::optional<Decoded> measureDecoded(Bytes text) {
  size_t length = 0;
  Checksum checksum;
  const bool isWhole = decode(text, [&](Bytes piece) {
    length += piece.size();
    checksum.add(piece);
  });
  if (!isWhole) return std::nullopt;
  return Decoded{length, checksum.value()};
}

void decodeRuns(Bytes text, uint8_t* bytes) {
  decode(text, [&](Bytes piece) { bytes = std::copy(piece.begin(), piece.end(), bytes); });
}

}  // namespace cakesort::bzip2
