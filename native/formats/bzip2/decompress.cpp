// Only reading a block tells where it ends. So threads read from the next few block marks on a guess, and the guesses
// are then confirmed in order. Faults are thrown in that order too, so the first in the file is the one reported.

#include <array>
#include <exception>
#include <optional>
#include <string>

#include "core/error.h"
#include "cpu/runtime/stretches.h"
#include "formats/bzip2/bits.h"
#include "formats/bzip2/block.h"
#include "formats/bzip2/bzip2.h"
#include "formats/bzip2/tuning.h"

namespace cakesort::bzip2 {
namespace {

// Positions are in bits.
[[noreturn]] void failAt(size_t position, std::string_view fault) {
  fail(Code::kCorruptData, "the data is damaged at byte ", position / 8, ", bit ", position % 8, ": ", fault, ".");
}

void requireChecksum(size_t position, std::string_view owner, uint32_t stored, uint32_t found) {
  if (stored != found)
    failAt(position, concat("the checksum of a ", owner, " is ", found, ", but is given as ", stored));
}

// However a mark is shifted, it covers one of the pairs of bytes that start this far apart.
constexpr size_t kProbeStride = 4;
static_assert(8 * kProbeStride + 16 <= kMarkBits);

// A bit for each pair of bytes, set if the pair occurs in the mark.
template <uint64_t kMark>
constexpr auto kPairsOfMark = [] {
  std::array<uint64_t, (1 << 16) / 64> flags{};
  for (size_t lead = 0; lead < 8 * kProbeStride; ++lead) {
    const auto pair = static_cast<uint16_t>(kMark >> (kMarkBits - 16 - lead));
    flags[pair / 64] |= uint64_t{1} << pair % 64;
  }
  return flags;
}();

// Returns the first mark from `position` on. Its bits may also occur by chance within a block.
template <uint64_t kMark>
std::optional<size_t> findMark(Bytes input, size_t position) {
  for (size_t probe = ceilDiv(position, 8); probe + 2 <= input.size(); probe += kProbeStride) {
    cpu::cancellationPointAt(probe / kProbeStride);
    const unsigned pair = input[probe] << 8 | input[probe + 1];
    if ((kPairsOfMark<kMark>[pair / 64] >> pair % 64 & 1) == 0) continue;
    const size_t earliest = 8 * probe - std::min(8 * probe - position, 8 * kProbeStride - 1);
    for (size_t begin = earliest; begin <= 8 * probe; ++begin) {
      if (BitReader(input, begin).read(kMarkBits) == kMark) return begin;
    }
  }
  return std::nullopt;
}

// A part of the signature counts too, if the input ends there.
bool startsLikeStream(Bytes bytes) {
  const Bytes start = bytes.first(std::min(bytes.size(), kSignature.size()));
  return !start.empty() && std::equal(start.begin(), start.end(), kSignature.begin());
}

// Padding or a newline may follow the last stream, which ends at `end`. But a mark there shows that data would be lost.
void requireHarmlessTail(Bytes input, size_t end) {
  const std::optional block = findMark<kBlockMark>(input, end);
  const std::optional mark = block ? block : findMark<kEndMark>(input, end);
  if (!mark) return;
  failAt(roundUp(end, 8), concat("no stream starts here, but ", block ? "a block" : "the end of a stream",
                                 " follows at byte ", *mark / 8));
}

// Follows the streams of a file from block to block, and throws at the first thing that is wrong.
class Framing {
 public:
  explicit Framing(Bytes input) : input_(input) {
    enterStream();
    seekBlock();
  }

  bool isAtEnd() const { return isAtEnd_; }
  // These two describe the next block.
  size_t position() const { return position_; }
  size_t capacity() const { return capacity_; }

  void requireWithinInput(size_t position) const {
    if (position <= 8 * input_.size()) return;
    fail(Code::kCorruptData, "the data is cut short at byte ", input_.size(), ", before the end of ", nameOfStream(),
         ".");
  }

  void passBlock(size_t end, uint32_t checksum) {
    position_ = end;
    checksum_ = extendStreamChecksum(checksum_, checksum);
    seekBlock();
  }

 private:
  // What looks like a broken stream may be trailing bytes, so errors say where it starts.
  std::string nameOfStream() const { return concat("the stream that starts at byte ", streamBegin_ / 8); }

  void enterStream() {
    streamBegin_ = position_;
    const auto nextByte = [&] {
      requireWithinInput(position_ += 8);
      return input_[position_ / 8 - 1];
    };
    for (const char letter : kSignature) {
      if (nextByte() != static_cast<uint8_t>(letter)) failAt(streamBegin_, "a bzip2 stream must start with BZh");
    }
    const size_t level = nextByte() - '0';
    if (level == 0 || level > kMaxLevel) {
      failAt(position_ - 8, concat("the level of ", nameOfStream(), " must be a digit from 1 to 9"));
    }
    capacity_ = capacityOf(level);
    checksum_ = 0;
  }

  void seekBlock() {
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
      isAtEnd_ = !startsLikeStream(input_.subspan(position_ / 8));
      if (isAtEnd_) return requireHarmlessTail(input_, bits.position());
      cancellationPoint();
      enterStream();
    }
  }

  Bytes input_;
  size_t position_ = 0;
  size_t streamBegin_ = 0;
  size_t capacity_ = 0;
  uint32_t checksum_ = 0;
  bool isAtEnd_ = false;
};

// No block is shorter than its fixed fields.
constexpr size_t kLeastBlockBytes = 20;

size_t waveSize(Team team) { return team.size() == 1 ? 1 : team.size() * kWaveBlocksPerThread; }

// A longer text breaks either the format or the limit.
size_t longestText(size_t limit) { return std::min(capacityOf(kMaxLevel), longestTextOf(limit)); }

// Makes sure that there are `count` arrays, so that each is taken only when it is first needed.
template <class T>
void takeUpTo(Workspace& workspace, std::vector<std::span<T>>& arrays, size_t count, size_t length) {
  while (arrays.size() < count) arrays.push_back(workspace.take<T>(length));
}

class Decoder {
 public:
  Decoder(Workspace& workspace, Bytes input, size_t limit)
      : workspace_(workspace), team_(workspace.team()), input_(input), limit_(limit), framing_(input) {}

  void run(const Output& output) {
    while (!framing_.isAtEnd()) decodeWave();
    auto* bytes = output(length_).data<uint8_t>();
    team_.forEach(texts_.size(), [&](size_t at, unsigned) { decodeRuns(texts_[at].text, bytes + texts_[at].offset); });
  }

 private:
  struct Text {
    std::span<uint8_t> text;
    std::optional<Decoded> decoded = {};
    size_t offset = 0;  // Where its bytes start in the result.
  };

  struct Guess {
    ReadBlock block;
    size_t bound = kNoBound;
    std::span<uint8_t> buffer;
  };

  void decodeWave() {
    const std::vector<Guess> guesses = readAhead();
    std::vector<ReadBlock> blocks;
    std::exception_ptr laterFault;
    try {
      for (const Guess& guess : guesses) {
        if (guess.block.begin != framing_.position()) continue;
        const ReadBlock block = complete(guess);
        requireSound(block);
        blocks.push_back(block);
        framing_.passBlock(block.end, block.checksum);
      }
    } catch (const Error&) {
      laterFault = std::current_exception();
    }
    const std::span<Text> texts = restore(blocks, laterFault || framing_.isAtEnd());
    for (size_t at = 0; at < blocks.size(); ++at) accept(blocks[at], texts[at]);
    if (laterFault) std::rethrow_exception(laterFault);
  }

  // The first mark is known to start a block. Each of the others is read only up to the next, or a false one could lead
  // far into the blocks that follow.
  std::vector<Guess> readAhead() {
    std::vector<Guess> guesses;
    const size_t most = waveSize(team_);
    for (size_t mark = framing_.position(); mark != kNoBound && guesses.size() < most;) {
      const size_t next = most == 1 ? kNoBound : findMark<kBlockMark>(input_, mark + 1).value_or(kNoBound);
      takeUpTo(workspace_, ranks_, guesses.size() + 1, longestText(limit_) + 1);
      guesses.push_back({{.begin = mark}, guesses.empty() ? kNoBound : next, ranks_[guesses.size()]});
      mark = next;
    }
    team_.forEach(guesses.size(), [&](size_t at, unsigned) {
      Guess& guess = guesses[at];
      guess.block = readBlock(input_, guess.block.begin, guess.bound, guess.buffer);
    });
    return guesses;
  }

  // Finishes a guess that has been confirmed. If it ran into its bound, the mark there was false or the block is
  // damaged.
  ReadBlock complete(const Guess& guess) const {
    return guess.block.end <= guess.bound ? guess.block : readBlock(input_, guess.block.begin, kNoBound, guess.buffer);
  }

  void requireSound(const ReadBlock& block) const {
    framing_.requireWithinInput(block.end);
    if (block.fault != nullptr) failAt(block.end, block.fault);
    if (block.ranks.size() > framing_.capacity()) failAt(block.begin, "this block is longer than its level allows");
    if (block.ranks.size() > longestText(limit_)) failForLength(block);
    if (block.origin >= block.ranks.size()) failAt(block.begin, "the text of this block starts past its end");
  }

  std::span<Text> restore(std::span<const ReadBlock> blocks, bool isLastWave) {
    size_t longest = 0;
    size_t total = 0;
    for (const ReadBlock& block : blocks) {
      longest = std::max(longest, block.ranks.size());
      total += block.ranks.size();
    }
    const size_t members = std::min<size_t>(team_.size(), blocks.size());
    takeUpTo(workspace_, links_, members, isLastWave ? longest : longestText(limit_));
    std::span<uint8_t> rest = takeTexts(total);
    for (const ReadBlock& block : blocks) {
      texts_.push_back({rest.first(block.ranks.size())});
      rest = rest.subspan(block.ranks.size());
    }

    const std::span texts = std::span(texts_).last(blocks.size());
    const MoveToFrontCoder decodeMoveToFront = by_level::decodeMoveToFront[workspace_.device().simdLevel()];
    Team(members).forEach(blocks.size(), [&](size_t at, unsigned member) {
      const ReadBlock& block = blocks[at];
      decodeMoveToFront(block.alphabet, block.ranks, block.ranks.data());
      invertBwt(block.ranks, block.origin, links_[member].data(), texts[at].text.data());
      if (block.isRandomised) derandomise(texts[at].text);
      texts[at].decoded = measureDecoded(texts[at].text);
    });
    return texts;
  }

  std::span<uint8_t> takeTexts(size_t length) {
    if (length >= kLoneWaveBytes) return workspace_.take<uint8_t>(length);
    if (length > chunk_.size() - chunkUsed_) {
      chunk_ = workspace_.take<uint8_t>(std::clamp(kChunkGrowth * chunk_.size(), length, kLongestChunk));
      chunkUsed_ = 0;
    }
    chunkUsed_ += length;
    return chunk_.subspan(chunkUsed_ - length, length);
  }

  void accept(const ReadBlock& block, Text& text) {
    if (!text.decoded) failAt(block.begin, "this block ends where the length of a run is due");
    requireChecksum(block.begin + kMarkBits, "block", block.checksum, text.decoded->checksum);
    text.offset = length_;
    length_ += text.decoded->length;
    if (length_ > limit_) failForLength(block);
  }

  [[noreturn]] void failForLength(const ReadBlock& block) const {
    fail(Code::kInsufficientResources, "the block at byte ", block.begin / 8,
         " takes the result past options.maxOutputLength (", limit_, ").");
  }

  Workspace& workspace_;
  Team team_;
  Bytes input_;
  size_t limit_;
  Framing framing_;
  std::vector<std::span<uint8_t>> ranks_;   // For each guess of a wave.
  std::vector<std::span<uint32_t>> links_;  // For each thread.
  std::vector<Text> texts_;                 // For each block so far.
  std::span<uint8_t> chunk_;                // For the texts of short waves.
  size_t chunkUsed_ = 0;
  size_t length_ = 0;
};

}  // namespace

void decompress(Workspace& workspace, Bytes input, size_t limit, const Output& output) {
  Decoder(workspace, input, limit).run(output);
}

void rehearseDecompress(Workspace& workspace, size_t inputLength, size_t limit) {
  const Team team = workspace.team();
  for (size_t block = 0; block < std::min(waveSize(team), inputLength / kLeastBlockBytes); ++block) {
    workspace.take<uint8_t>(longestText(limit) + 1);
    if (block < team.size()) workspace.take<uint32_t>(longestText(limit));
  }
}

}  // namespace cakesort::bzip2
