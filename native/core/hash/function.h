#pragma once

#include <cstdint>

namespace cakesort {

// One of a family of hash functions, as in kernels/hash/index.h. Each step can be undone, so hashes are equal only if
// their keys are, and an index stores no keys.
struct HashFunction {
  // Odd in either width.
  static constexpr uint64_t kFirstFactor = 0x9E3779B97F4A7C15;
  static constexpr uint64_t kSecondFactor = 0xD6E8FEB86659FD93;

  uint64_t salt = kFirstFactor;
  uint64_t factor = kFirstFactor;  // Odd.

  static constexpr HashFunction draw(uint32_t seed, uint32_t attempt) {
    const HashFunction scramble;
    const uint64_t salt = scramble(uint64_t{attempt} << 32 | seed);
    return {salt, scramble(salt) | 1};
  }

  // Two fixed rounds break up strides. The product with a random odd number then parts any two keys in its high bits,
  // which are the ones that count, about as often as chance would.
  template <class Word>
  constexpr Word operator()(Word key) const {
    constexpr int kHalf = 4 * sizeof(Word);
    Word word = (key ^ static_cast<Word>(salt)) * static_cast<Word>(kFirstFactor);
    word = (word ^ word >> kHalf) * static_cast<Word>(kSecondFactor);
    return (word ^ word >> kHalf) * static_cast<Word>(factor);
  }
};

}  // namespace cakesort
