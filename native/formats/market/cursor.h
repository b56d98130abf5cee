#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "cpu/runtime/stretches.h"

namespace cakesort::market {

// The functions of <cctype> will not do, because they depend on the locale.
constexpr bool isLineEnd(char byte) { return byte == '\n' || byte == '\r'; }
constexpr bool isSpace(char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); }
constexpr bool isDigit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr char lowerCase(char byte) { return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte; }

// Compares without regard to case. `name` is in lower case.
constexpr bool spells(std::string_view word, std::string_view name) {
  return std::equal(word.begin(), word.end(), name.begin(), name.end(),
                    [](char found, char wanted) { return lowerCase(found) == wanted; });
}

// Walks the words of some lines. The end of the text counts as the end of a line. The steps of the hot loops
// are always inlined, because a single call would move the cursor from registers to memory.
class Cursor {
 public:
  explicit Cursor(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

  const char* at() const { return at_; }
  const char* end() const { return end_; }
  char peek() const { return at_ < end_ ? *at_ : '\n'; }
  void moveTo(const char* at) { at_ = at; }
  bool isAtWordEnd() const { return isSpace(peek()); }
  bool isAtFraction() const { return end_ - at_ >= 2 && at_[0] == '.' && isDigit(at_[1]); }

  // A line, a word or a gap can be as long as the file, so the loops over them go by this step.
  [[gnu::always_inline]] void advance() { cpu::cancellationPointAt(reinterpret_cast<uintptr_t>(at_++)); }

  bool skip(char byte) {
    const bool isThere = peek() == byte;
    at_ += isThere ? 1 : 0;
    return isThere;
  }

  // Goes to the next word or comment of this line, or else to its end.
  [[gnu::always_inline]] void skipBlanks() {
    if (peek() == ' ') ++at_;
    while (peek() <= ' ' && isSpace(peek()) && !isLineEnd(peek())) advance();
  }

  // Returns whether any text is left.
  [[gnu::always_inline]] bool skipSpace() {
    while (at_ < end_ && isSpace(*at_)) advance();
    return at_ < end_;
  }

  [[gnu::always_inline]] void skipLine() {
    while (!isLineEnd(peek())) advance();
  }

  // Goes past blank lines and comments. Returns whether there is a word.
  [[gnu::always_inline]] bool seekWord() {
    while (skipSpace()) {
      if (*at_ != '%') return true;
      skipLine();
    }
    return false;
  }

  // The next word of this line. It is empty if there is none.
  [[gnu::always_inline]] std::string_view word() {
    skipBlanks();
    const char* begin = at_;
    if (peek() != '%') {
      while (!isAtWordEnd()) advance();
    }
    return {begin, static_cast<size_t>(at_ - begin)};
  }

  // Takes the digits that come next, and returns how many they are. Each extends `number`, which may wrap around.
  [[gnu::always_inline]] size_t takeDigits(uint64_t& number) {
    const char* begin = at_;
    while (std::endian::native == std::endian::little && end_ - at_ >= 8) {
      if (takeUpToEight(number) < 8) return at_ - begin;
      cpu::cancellationPointAt(reinterpret_cast<uintptr_t>(at_) / 8);
    }
    for (; isDigit(peek()); ++at_) number = 10 * number + (*at_ - '0');
    return at_ - begin;
  }

 private:
  // Converts the digits together in one register, since a loop would mispredict its end whenever the length changes.
  [[gnu::always_inline]] unsigned takeUpToEight(uint64_t& number) {
    constexpr uint64_t kEachByte = 0x0101'0101'0101'0101;
    static constexpr uint32_t kScales[] = {1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
    uint64_t lanes = 0;
    std::memcpy(&lanes, at_, sizeof lanes);
    lanes ^= kEachByte * '0';
    const uint64_t others = ((lanes + kEachByte * (0x80 - 10)) | lanes) & kEachByte * 0x80;
    unsigned count = 8;
    if (others != 0) {
      count = std::countr_zero(others) / 8;
      lanes = lanes << 8 << (56 - 8 * count);
    }
    lanes = (lanes * (10 << 8 | 1) >> 8) & 0x00ff'00ff'00ff'00ff;
    lanes = (lanes * (100 << 16 | 1) >> 16) & 0x0000'ffff'0000'ffff;
    number = number * kScales[count] + (lanes * (uint64_t{10'000} << 32 | 1) >> 32);
    at_ += count;
    return count;
  }

  const char* at_;
  const char* end_;
};

}  // namespace cakesort::market
