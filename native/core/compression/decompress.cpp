// Nothing but reading a block tells where it ends. So threads read from the next few block marks on a guess, and the
// guesses are then confirmed in order. Faults are thrown in that order too, so the first in the file is the one
// reported.

#include "core/compression/decompress.h"

#include <exception>

#include "core/compression/framing.h"
#include "core/compression/read_block.h"
#include "core/compression/restore_text.h"
#include "core/compression/runs.h"
#include "core/compression/tuning.h"
#include "core/device.h"
#include "core/error.h"
#include "cpu/team.h"

namespace cakesort::bzip2 {
namespace {

// No block is shorter than its fixed fields.
constexpr size_t kLeastBlockBytes = 20;

size_t waveSize(cpu::Team team) { return team.size() == 1 ? 1 : team.size() * kWaveBlocksPerThread; }

// A longer text breaks either the format or the limit.
size_t longestText(size_t limit) { return std::min(capacityOf(kMaxLevel), longestTextOf(limit)); }

// Arrays of one length, each taken when it is first needed.
template <class T>
void takeUpTo(Workspace& workspace, std::vector<std::span<T>>& arrays, size_t count, size_t length) {
  while (arrays.size() < count) arrays.push_back(workspace.take<T>(length));
}

class Decoder {
 public:
  Decoder(Workspace& workspace, Bytes input, size_t limit)
      : workspace_(workspace), team_(cpu::teamOf(workspace)), input_(input), limit_(limit), framing_(input) {}

  void run(const Output& output) {
    while (!framing_.isAtEnd()) decodeWave();
    auto* bytes = output(length_).data<uint8_t>();
    team_.forEach(texts_.size(), [&](size_t at, unsigned) { expandRuns(texts_[at].text, bytes + texts_[at].offset); });
  }

 private:
  struct Text {
    std::span<uint8_t> text;
    std::optional<Expansion> expansion = {};
    size_t offset = 0;  // In the result.
  };

  void decodeWave() {
    const std::vector<ReadBlock> guesses = readAhead();
    std::vector<ReadBlock> blocks;
    std::exception_ptr laterFault;
    try {
      for (const ReadBlock& guess : guesses) {
        if (guess.begin != framing_.position()) continue;
        requireSound(guess);
        blocks.push_back(guess);
        framing_.passBlock(guess.end, guess.checksum);
      }
    } catch (const Error&) {
      laterFault = std::current_exception();
    }
    const std::span<Text> texts = restore(blocks, laterFault || framing_.isAtEnd());
    for (size_t at = 0; at < blocks.size(); ++at) accept(blocks[at], texts[at]);
    if (laterFault) std::rethrow_exception(laterFault);
  }

  std::vector<ReadBlock> readAhead() {
    std::vector<size_t> marks{framing_.position()};
    while (marks.size() < waveSize(team_)) {
      const std::optional mark = findBlockMark(input_, marks.back() + 1);
      if (!mark) break;
      marks.push_back(*mark);
    }
    takeUpTo(workspace_, ranks_, marks.size(), longestText(limit_) + 1);
    std::vector<ReadBlock> guesses(marks.size());
    team_.forEach(marks.size(), [&](size_t at, unsigned) { guesses[at] = readBlock(input_, marks[at], ranks_[at]); });
    return guesses;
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
    std::span<uint8_t> room = workspace_.take<uint8_t>(total);
    for (const ReadBlock& block : blocks) {
      texts_.push_back({room.first(block.ranks.size())});
      room = room.subspan(block.ranks.size());
    }

    const std::span texts = std::span(texts_).last(blocks.size());
    const ListWalk recallBytes = workspace_.device().families().compression.recallBytes;
    cpu::Team(members).forEach(blocks.size(), [&](size_t at, unsigned member) {
      const ReadBlock& block = blocks[at];
      recallBytes(block.alphabet, block.ranks, block.ranks.data());
      restoreText(block.ranks, block.origin, links_[member].data(), texts[at].text.data());
      texts[at].expansion = measureExpansion(texts[at].text);
    });
    return texts;
  }

  void accept(const ReadBlock& block, Text& text) {
    // Randomising leaves a short block as it is, and then the checksum vouches for it.
    if (block.isRandomised && (!text.expansion || text.expansion->checksum != block.checksum)) {
      fail(Code::kUnsupported, "the block at byte ", block.begin / 8,
           " is randomised, which is obsolete. Recompress the file with a current bzip2.");
    }
    if (!text.expansion) failAt(block.begin, "this block ends where the length of a run is due");
    requireChecksum(block.begin + kMarkBits, "block", block.checksum, text.expansion->checksum);
    text.offset = length_;
    length_ += text.expansion->length;
    if (length_ > limit_) failForLength(block);
  }

  [[noreturn]] void failForLength(const ReadBlock& block) const {
    fail(Code::kInsufficientResources, "the block at byte ", block.begin / 8,
         " takes the result past options.maxOutputLength (", limit_, ").");
  }

  Workspace& workspace_;
  cpu::Team team_;
  Bytes input_;
  size_t limit_;
  Framing framing_;
  std::vector<std::span<uint8_t>> ranks_;   // For each guess of a wave.
  std::vector<std::span<uint32_t>> links_;  // For each thread.
  std::vector<Text> texts_;                 // For each block so far.
  size_t length_ = 0;
};

}  // namespace

void decompress(Workspace& workspace, Bytes input, size_t limit, const Output& output) {
  Decoder(workspace, input, limit).run(output);
}

void rehearseDecompress(Workspace& workspace, size_t inputLength, size_t limit) {
  const cpu::Team team = cpu::teamOf(workspace);
  for (size_t block = 0; block < std::min(waveSize(team), inputLength / kLeastBlockBytes); ++block) {
    workspace.take<uint8_t>(longestText(limit) + 1);
    if (block < team.size()) workspace.take<uint32_t>(longestText(limit));
  }
}

}  // namespace cakesort::bzip2
