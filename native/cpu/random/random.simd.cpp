// Each lane hashes one block of the stream, a message of three words, with MD5 (RFC 1321).

#include <array>

#include "core/random/random.h"
#include "cpu/runtime/stretches.h"
#include "cpu/simd/lanes.h"

namespace cakesort::cpu::CAKESORT_ISA {
namespace {

// The vectors of blocks that are hashed side by side. Each step of MD5 waits for the one before, so a single vector
// leaves most of a core idle. Each takes four registers.
constexpr int kDigestChains = kRegisterBytes == 64 ? 6 : 4;

// The least words that repay waking another thread.
constexpr size_t kRandomGrain = size_t{1} << 16;

using Words = Lanes<uint32_t>;
using Message = std::array<Words, 3>;
using Digest = std::array<Words, 4>;

constexpr std::array<uint32_t, 4> kStart{0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476};
constexpr int kRotations[4][4] = {{7, 12, 17, 22}, {5, 9, 14, 20}, {4, 11, 16, 23}, {6, 10, 15, 21}};
// The first 32 bits of the fraction of |sin(step + 1)|.
constexpr std::array<uint32_t, 64> kSines{
    0xD76AA478, 0xE8C7B756, 0x242070DB, 0xC1BDCEEE, 0xF57C0FAF, 0x4787C62A, 0xA8304613, 0xFD469501,
    0x698098D8, 0x8B44F7AF, 0xFFFF5BB1, 0x895CD7BE, 0x6B901122, 0xFD987193, 0xA679438E, 0x49B40821,
    0xF61E2562, 0xC040B340, 0x265E5A51, 0xE9B6C7AA, 0xD62F105D, 0x02441453, 0xD8A1E681, 0xE7D3FBC8,
    0x21E1CDE6, 0xC33707D6, 0xF4D50D87, 0x455A14ED, 0xA9E3E905, 0xFCEFA3F8, 0x676F02D9, 0x8D2A4C8A,
    0xFFFA3942, 0x8771F681, 0x6D9D6122, 0xFDE5380C, 0xA4BEEA44, 0x4BDECFA9, 0xF6BB4B60, 0xBEBFBC70,
    0x289B7EC6, 0xEAA127FA, 0xD4EF3085, 0x04881D05, 0xD9D4D039, 0xE6DB99E5, 0x1FA27CF8, 0xC4AC5665,
    0xF4292244, 0x432AFF97, 0xAB9423A7, 0xFC93A039, 0x655B59C3, 0x8F0CCC92, 0xFFEFF47D, 0x85845DD1,
    0x6FA87E4F, 0xFE2CE6E0, 0xA3014314, 0x4E0811A1, 0xF7537E82, 0xBD3AF235, 0x2AD7D2BB, 0xEB86D391};

// Which of the 16 words of the padded message a step adds.
constexpr int wordOf(int step) { return std::array{step, 5 * step + 1, 3 * step + 5, 7 * step}[step / 16] % 16; }

// A set bit ends the message, and its length in bits ends the block.
constexpr uint32_t paddingAt(int word) { return word == 3 ? 0x80 : word == 14 ? 96 : 0; }

template <int kRound>
Words mixed(Words b, Words c, Words d) {
  if constexpr (kRound == 0) return d ^ (b & (c ^ d));
  if constexpr (kRound == 1) return c ^ (d & (b ^ c));
  if constexpr (kRound == 2) return b ^ c ^ d;
  return c ^ (b | ~d);
}

template <int kStep>
void advance(Digest& state, const Message& message) {
  constexpr int kWord = wordOf(kStep);
  constexpr int kRotation = kRotations[kStep / 16][kStep % 4];
  const auto [a, b, c, d] = state;
  Words sum = a + (kSines[kStep] + paddingAt(kWord));
  if constexpr (kWord < 3) sum += message[kWord];
  sum += mixed<kStep / 16>(b, c, d);
  state = {d, b + (sum << kRotation | sum >> (32 - kRotation)), b, c};
}

// The steps of the messages alternate. They stay in registers only if the caller is flattened.
template <size_t kCount>
std::array<Digest, kCount> digestsOf(const std::array<Message, kCount>& messages) {
  std::array<Digest, kCount> states;
  unrolled<kCount>([&](auto i) { unrolled<4>([&](auto word) { states[i][word] = everyLane(kStart[word]); }); });
  unrolled<64>([&](auto step) { unrolled<kCount>([&](auto i) { advance<step>(states[i], messages[i]); }); });
  unrolled<kCount>([&](auto i) { unrolled<4>([&](auto word) { states[i][word] += kStart[word]; }); });
  return states;
}

constexpr int kLanes = kLanesOf<uint32_t>;
// A batch is the blocks that are hashed at once.
constexpr size_t kBatchWords = size_t{kDigestChains} * kLanes * kWordsPerDigest;

template <int kHalf>
constexpr int zipSource(int lane) {
  return kHalf * kLanes / 2 + lane / 2 + lane % 2 * kLanes;
}

// Interleaves the lanes of the two.
std::array<Words, 2> zipped(Words a, Words b) {
  return {shuffled<uint32_t, zipSource<0>>(a, b), shuffled<uint32_t, zipSource<1>>(a, b)};
}

void storeDigests(const Digest& digests, uint32_t* target) {
  const std::array even = zipped(digests[0], digests[2]);
  const std::array odd = zipped(digests[1], digests[3]);
  unrolled<2>([&](auto half) {
    const std::array words = zipped(even[half], odd[half]);
    storeLanes(target + 2 * half * kLanes, words[0]);
    storeLanes(target + (2 * half + 1) * kLanes, words[1]);
  });
}

[[gnu::flatten, gnu::noinline]] void fillBatch(uint32_t seed, uint64_t firstBlock, uint32_t* target) {
  const Words firstLow = everyLane(static_cast<uint32_t>(firstBlock));
  const Words firstHigh = everyLane(static_cast<uint32_t>(firstBlock >> 32));
  std::array<Message, kDigestChains> messages;
  unrolled<kDigestChains>([&](int chain) {
    const Words low = firstLow + lanesOf<uint32_t>([=](int lane) { return chain * kLanes + lane; });
    messages[chain] = {everyLane(seed), low, low < firstLow ? firstHigh + 1 : firstHigh};
  });
  const std::array digests = digestsOf(messages);
  unrolled<kDigestChains>([&](int chain) { storeDigests(digests[chain], target + chain * kLanes * kWordsPerDigest); });
}

void fillWords(uint32_t seed, uint64_t offset, std::span<uint32_t> words) {
  while (!words.empty()) {
    const size_t skipped = offset % kWordsPerDigest;
    const size_t count = std::min(kBatchWords - skipped, words.size());
    if (count == kBatchWords) {
      fillBatch(seed, offset / kWordsPerDigest, words.data());
    } else {
      std::array<uint32_t, kBatchWords> batch;
      fillBatch(seed, offset / kWordsPerDigest, batch.data());
      std::copy_n(batch.begin() + skipped, count, words.begin());
    }
    offset += count;
    words = words.subspan(count);
  }
}

}  // namespace

[[gnu::cold]] Thresholds randomThresholds(Team /*team*/, Workspace& /*workspace*/) {
  Thresholds all;
  all["random.batch"] = {kWordsPerDigest, kBatchWords, 2 * kBatchWords};
  all["random.threads"] = {2 * kRandomGrain};
  return all;
}

void random(Team team, Workspace& /*workspace*/, uint32_t seed, uint64_t offset, const Array& out) {
  team.sizedFor(out.length, kRandomGrain).forEachPart({0, out.length}, [&](Interval part, size_t) {
    for (const Interval step : Stretches(part)) {
      fillWords(seed, offset + step.begin, {out.data<uint32_t>() + step.begin, step.size()});
    }
  });
}

}  // namespace cakesort::cpu::CAKESORT_ISA
