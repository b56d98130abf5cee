// The input is cut into blocks. Those are written apart, each from a whole byte on, and then joined bit to bit.

#include <optional>
#include <vector>

#include "core/round_scratch.h"
#include "core/text/suffixes.h"
#include "cpu/runtime/stretches.h"
#include "cpu/text/suffixes/bwt.h"
#include "formats/bzip2/bits.h"
#include "formats/bzip2/block.h"
#include "formats/bzip2/bzip2.h"
#include "formats/bzip2/tuning.h"

namespace cakesort::bzip2 {
namespace {

// The input of one block.
struct Cut {
  Interval input;
  size_t textBound = 0;  // Its text is no longer than this.
};

// What the memory for an input depends on.
struct Sizes {
  size_t blocks = 0;
  size_t longestText = 0;
  size_t totalText = 0;
};

// Strips are measured apart. Where two meet, their ends may make up a run whose count takes one more byte.
constexpr size_t kSeam = 1;
constexpr size_t kLongestStripText = longestTextOf(kStripLength) + kSeam;

std::span<uint16_t> takeStripBounds(Workspace& host, size_t inputLength) {
  return host.take<uint16_t>(ceilDiv(inputLength, kStripLength));
}

Interval stripOf(Bytes input, size_t strip) {
  return {strip * kStripLength, std::min((strip + 1) * kStripLength, input.size())};
}

// The cuts depend on the input and the level alone, so every device writes the same stream.
std::vector<Cut> cutIntoBlocks(Workspace& host, Bytes input, size_t level) {
  const std::span stripBounds = takeStripBounds(host, input.size());
  host.team().sizedFor(input.size(), kMeasureGrain).forEachPart({0, stripBounds.size()}, [&](Interval part, size_t) {
    for (size_t strip = part.begin; strip < part.end; ++strip) {
      cpu::cancellationPointAt(strip, kMeasureGrain / kStripLength);
      const Interval bytes = stripOf(input, strip);
      stripBounds[strip] = encodedRunsLength(input.subspan(bytes.begin, bytes.size())) + kSeam;
    }
  });

  // Even blocks would keep more threads busy, but cost text up to 4% in size.
  std::vector<Cut> cuts;
  for (size_t strip = 0; strip < stripBounds.size(); ++strip) {
    cpu::cancellationPointAt(strip);
    const Interval bytes = stripOf(input, strip);
    if (cuts.empty() || cuts.back().textBound + stripBounds[strip] > capacityOf(level)) cuts.push_back({bytes});
    cuts.back().input.end = bytes.end;
    cuts.back().textBound += stripBounds[strip];
  }
  return cuts;
}

Sizes sizesOf(std::span<const Cut> cuts) {
  Sizes sizes{.blocks = cuts.size()};
  for (const Cut& cut : cuts) {
    sizes.longestText = std::max(sizes.longestText, cut.textBound);
    sizes.totalText += cut.textBound;
  }
  return sizes;
}

// No input of that length has greater sizes.
Sizes greatestSizes(size_t inputLength, size_t level) {
  const size_t total = longestTextOf(inputLength) + ceilDiv(inputLength, kStripLength) * kSeam;
  return {ceilDiv(total, capacityOf(level) - kLongestStripText), std::min(total, capacityOf(level)), total};
}

// The Burrows-Wheeler transform and move-to-front on a device, for one block after another in the same memory.
class DeviceTransforms {
 public:
  // It takes all the memory, so a rehearsal only has to construct one.
  DeviceTransforms(Workspace& workspace, const Sizes& sizes) : workspace_(workspace) {
    // The scratch comes first, because it rehearses with text_ and ranks_, which must have no memory yet.
    if (sizes.blocks > 1 || (sizes.blocks == 1 && workspace.isRehearsal())) {
      scratch_.emplace(workspace, [&](Workspace& rehearsal) { transform(rehearsal, sizes.longestText); });
    }
    text_ = workspace.take(Type::kU8, sizes.longestText);
    ranks_ = workspace.take(Type::kU8, sizes.longestText);
  }

  // Replaces a text in host memory by its ranks, and returns its origin.
  size_t run(std::span<uint8_t> text) {
    Device& device = workspace_.device();
    device.upload(text_.first(text.size()), text.data());
    const size_t origin = transform(scratch_ ? scratch_->fresh() : workspace_, text.size());
    device.download(ranks_.first(text.size()), text.data());
    return origin;
  }

 private:
  size_t transform(Workspace& scratch, size_t length) const {
    const Array ranks = ranks_.first(length);
    const size_t origin = primitives::bwt(scratch, text_.first(length), ranks);
    primitives::moveToFront(scratch, ranks, ranks);
    return origin;
  }

  Workspace& workspace_;
  Array text_;
  Array ranks_;
  std::optional<RoundScratch> scratch_;  // A single block has nothing to share it with.
};

struct Block {
  Bytes input;
  std::span<uint8_t> target;
  BlockHeader header = {};
  size_t bits = 0;
};

// The memory in which a thread works on one block.
struct ThreadScratch {
  uint8_t* text;
  uint8_t* last;              // It exists only if the thread transforms the block too.
  std::span<std::byte> work;  // The transform uses it, and then the symbols do.

  void write(Block& block, const uint8_t* ranks) const {
    auto* symbols = reinterpret_cast<uint16_t*>(work.data());
    block.bits = writeBlock(block.header, {ranks, block.header.length}, symbols, block.target);
  }
};

// The CPU gives each thread a block to itself. A single block goes to the primitives instead, which share it among all
// threads.
bool hasBlockPerThread(Device& device, const Sizes& sizes) { return device.isHost() && sizes.blocks > 1; }

std::vector<ThreadScratch> takeThreadScratch(Workspace& host, const Sizes& sizes, bool forTransforms) {
  const size_t symbolBytes = (sizes.longestText + kSpareSymbols) * sizeof(uint16_t);
  std::vector<ThreadScratch> scratch(std::min<size_t>(host.team().size(), sizes.blocks));
  for (ThreadScratch& own : scratch) {
    own = {host.take<uint8_t>(sizes.longestText).data(),
           host.take<uint8_t>(forTransforms ? sizes.longestText : 0).data(),
           host.take<std::byte>(
               std::max(symbolBytes, forTransforms ? cpu::suffixes::rotationScratchBytes(sizes.longestText) : 0))};
  }
  return scratch;
}

std::span<uint8_t> takeTargets(Workspace& host, const Sizes& sizes) {
  return host.take<uint8_t>(writtenBound(sizes.blocks, sizes.totalText));
}

void writePerThread(MoveToFrontCoder encodeMoveToFront, std::span<const ThreadScratch> scratch,
                    std::span<Block> blocks) {
  Team(scratch.size()).forEach(blocks.size(), [&](size_t at, unsigned member) {
    Block& block = blocks[at];
    const ThreadScratch& own = scratch[member];
    block.header = prepareText(block.input, own.text);
    const std::span last(own.last, block.header.length);
    block.header.origin = cpu::suffixes::sortRotations(Team(1), {own.text, last.size()}, last, own.work.data());
    encodeMoveToFront(kAscendingBytes, last, own.last);
    own.write(block, own.last);
  });
}

// The threads prepare a block each, the device transforms those in turn, and the threads write them.
void writeInWaves(DeviceTransforms transforms, std::span<const ThreadScratch> scratch, std::span<Block> blocks) {
  const Team team(scratch.size());
  for (size_t begin = 0; begin < blocks.size(); begin += scratch.size()) {
    const std::span wave = blocks.subspan(begin, std::min(scratch.size(), blocks.size() - begin));
    team.forEach(wave.size(),
                 [&](size_t at, unsigned) { wave[at].header = prepareText(wave[at].input, scratch[at].text); });
    for (size_t at = 0; at < wave.size(); ++at) {
      wave[at].header.origin = transforms.run({scratch[at].text, wave[at].header.length});
    }
    team.forEach(wave.size(), [&](size_t at, unsigned) { scratch[at].write(wave[at], scratch[at].text); });
  }
}

void writeStream(std::span<const Block> blocks, size_t level, const Output& output) {
  size_t length = 8 * (kSignature.size() + 1) + kMarkBits + kChecksumBits;
  for (const Block& block : blocks) length += block.bits;
  const Array stream = output(ceilDiv(length, 8));

  BitWriter bits({stream.data<uint8_t>(), stream.length});
  for (const char letter : kSignature) bits.write(letter, 8);
  bits.write('0' + level, 8);
  uint32_t checksum = 0;
  for (const Block& block : blocks) {
    cancellationPoint();
    bits.append(block.target, block.bits);
    checksum = extendStreamChecksum(checksum, block.header.checksum);
  }
  bits.write(kEndMark, kMarkBits);
  bits.write(checksum, kChecksumBits);
}

}  // namespace

void compress(Workspace& workspace, Workspace& host, Bytes input, size_t level, const Output& output) {
  const std::vector<Cut> cuts = cutIntoBlocks(host, input, level);
  const Sizes sizes = sizesOf(cuts);
  const bool isPerThread = hasBlockPerThread(workspace.device(), sizes);
  const std::vector<ThreadScratch> scratch = takeThreadScratch(host, sizes, isPerThread);
  std::span<uint8_t> targets = takeTargets(host, sizes);
  std::vector<Block> blocks;
  for (const Cut& cut : cuts) {
    blocks.push_back({input.subspan(cut.input.begin, cut.input.size()), targets.first(writtenBound(1, cut.textBound))});
    targets = targets.subspan(blocks.back().target.size());
  }

  if (isPerThread) {
    writePerThread(by_level::encodeMoveToFront[host.device().simdLevel()], scratch, blocks);
  } else {
    writeInWaves(DeviceTransforms(workspace, sizes), scratch, blocks);
  }
  writeStream(blocks, level, output);
}

void rehearseCompress(Workspace& workspace, size_t inputLength, size_t level) {
  const auto rehearse = [&](const Sizes& sizes) {
    const bool isPerThread = hasBlockPerThread(workspace.device(), sizes);
    if (workspace.device().isHost()) {
      takeStripBounds(workspace, inputLength);
      takeThreadScratch(workspace, sizes, isPerThread);
      takeTargets(workspace, sizes);
    }
    if (!isPerThread) const DeviceTransforms transforms(workspace, sizes);
  };
  const Sizes greatest = greatestSizes(inputLength, level);
  const Sizes single{std::min<size_t>(greatest.blocks, 1), greatest.longestText, greatest.longestText};
  workspace.rehearseEach([&] { rehearse(greatest); }, [&] { rehearse(single); });
}

}  // namespace cakesort::bzip2
