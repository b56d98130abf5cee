#pragma once

// The steps on a single block, each of which runs on the calling thread. format.h explains the words.

#include <array>
#include <optional>

#include "core/text/move_to_front.h"
#include "formats/bzip2/format.h"

namespace cakesort::bzip2 {

// Run-length encoding, which lies between the bytes of a block and its text.

// Both return the length of the text.
size_t encodedRunsLength(Bytes bytes);
size_t encodeRuns(Bytes bytes, uint8_t* text);

struct Decoded {
  size_t length = 0;
  uint32_t checksum = 0;
};

// Returns the length and the checksum of the bytes that the text stands for, or nothing if it ends where a count is
// due.
std::optional<Decoded> measureDecoded(Bytes text);
void decodeRuns(Bytes text, uint8_t* bytes);

// The encoder's steps before and after the two transforms.

struct BlockHeader {
  uint32_t checksum = 0;
  size_t length = 0;  // The length of the text.
  size_t origin = 0;  // The row of the sorted rotations that holds the text.
  std::array<bool, 256> isInAlphabet = {};
};

// Encodes the runs, and replaces each byte by its place in the alphabet. That keeps the order of the bytes, and lets
// move-to-front start from the ascending list.
BlockHeader prepareText(Bytes bytes, uint8_t* text);

// The most bytes that so many blocks can take, given the sum of the lengths of their texts.
size_t writtenBound(size_t blocks, size_t textLength);

// Returns the number of bits. `symbols` is scratch memory for kSpareSymbols more than there are ranks.
constexpr size_t kSpareSymbols = 4;
size_t writeBlock(const BlockHeader& header, Bytes ranks, uint16_t* symbols, std::span<uint8_t> target);

// The decoder's steps.

// What the bits after a block mark say. They need not be a block at all.
struct ReadBlock {
  size_t begin = 0;             // Where the mark starts, in bits.
  size_t end = 0;               // Where reading stopped, which may be past the end of the input.
  const char* fault = nullptr;  // Why it stopped early.

  uint32_t checksum = 0;
  bool isRandomised = false;
  size_t origin = 0;       // The row of the sorted rotations that holds the text.
  ByteList alphabet = {};  // The list from which move-to-front starts.
  std::span<uint8_t> ranks = {};
};

constexpr size_t kNoBound = SIZE_MAX;

// Reading stops with no fault once the ranks fill `buffer`, so make it one longer than the longest acceptable block. It
// also gives up soon after the bit at `bound`. If `end` is past that, the other fields mean nothing.
ReadBlock readBlock(Bytes input, size_t begin, size_t bound, std::span<uint8_t> buffer);

// Inverts the Burrows-Wheeler transform. It is safe on any last column, whether or not that comes from a text. `last`
// is overwritten, `origin` is less than its length, and `links` and `text` are at least as long.
void invertBwt(std::span<uint8_t> last, size_t origin, uint32_t* links, uint8_t* text);

// Early versions of bzip2 flipped scattered bits in a repetitive text, so that its rotations would sort faster. Hadoop
// still does. This flips them back, before the runs are decoded.
void derandomise(std::span<uint8_t> text);

}  // namespace cakesort::bzip2
