// Each row of the sorted rotations links to the row that starts one byte later, and following the links gives the text.
// That is one long chain of cache misses, so sublists of it are first walked side by side, from evenly spaced rows.
//
// cpu/text/suffixes/inverse.cpp does the same for a text of any length, on a team and with scratch memory. A block is
// short enough for a link to hold its byte too, which spares each step a search, and its sublists reuse `last`.

#include <algorithm>
#include <array>
#include <utility>

#include "cpu/runtime/stretches.h"
#include "formats/bzip2/block.h"
#include "formats/bzip2/tuning.h"

namespace cakesort::bzip2 {
namespace {

// A link holds the next row, and below it the first byte of its own row.
static_assert(capacityOf(kMaxLevel) < size_t{1} << 24);
constexpr uint32_t rowOf(uint32_t link) { return link >> 8; }
constexpr uint8_t byteOf(uint32_t link) { return static_cast<uint8_t>(link); }

// The last column is full of runs, in which each increment of a counter would wait for the one before. So the quarters
// of the column take turns, each with counters of its own.
constexpr size_t kQuarters = 4;

template <class Visit>
void forEachRowByQuarters(size_t rows, const Visit& visit) {
  const size_t length = rows / kQuarters;
  for (size_t step = 0; step < length; ++step) {
#pragma GCC unroll 4
    for (size_t quarter = 0; quarter < kQuarters; ++quarter) visit(quarter, quarter * length + step);
  }
  for (size_t row = kQuarters * length; row < rows; ++row) visit(kQuarters - 1, row);
}

void linkRows(Bytes last, uint32_t* links) {
  std::array<std::array<uint32_t, 256>, kQuarters> places{};
  forEachRowByQuarters(last.size(), [&](size_t quarter, size_t row) { ++places[quarter][last[row]]; });
  uint32_t sum = 0;
  for (size_t byte = 0; byte < 256; ++byte) {
    for (auto& own : places) sum += std::exchange(own[byte], sum);
  }
  forEachRowByQuarters(last.size(), [&](size_t quarter, size_t row) {
    const uint8_t byte = last[row];
    links[places[quarter][byte]++] = row << 8 | byte;
  });
}

// A stretch of the walk that starts at a multiple of kSublistRows. Its bytes are from `begin` to `end` in the trail.
struct Sublist {
  uint32_t begin;
  uint32_t end;
  uint32_t nextRow;
};

constexpr size_t kMaxSublists = ceilDiv(capacityOf(kMaxLevel), kSublistRows);

// It stops once a walk finds no new sublist to start. No row is passed twice, so each walk needs only an even share of
// the trail.
void walkSublists(const uint32_t* links, std::span<uint8_t> trail, std::span<Sublist> sublists) {
  const size_t share = trail.size() / kWalks;
  std::array<uint32_t, kWalks> rows;
  std::array<Sublist*, kWalks> current;
  size_t started = 0;
  const auto start = [&](size_t walk, size_t step) {
    rows[walk] = started * kSublistRows;
    current[walk] = &sublists[started++];
    current[walk]->begin = walk * share + step;
  };
  const auto end = [&](size_t walk, size_t step) {
    current[walk]->end = walk * share + step;
    current[walk]->nextRow = rows[walk];
  };

  for (size_t walk = 0; walk < kWalks; ++walk) start(walk, 0);
  size_t step = 0;
  for (bool isFull = true; isFull; ++step) {
    cpu::cancellationPointAt(step);
    for (size_t walk = 0; walk < kWalks; ++walk) {
      const uint32_t link = links[rows[walk]];
      trail[walk * share + step] = byteOf(link);
      rows[walk] = rowOf(link);
      __builtin_prefetch(links + rowOf(link));
      if (rowOf(link) % kSublistRows != 0) [[likely]] {
        continue;
      }
      if (started == sublists.size()) {
        isFull = false;
      } else {
        end(walk, step + 1);
        start(walk, step + 1);
      }
    }
  }
  for (size_t walk = 0; walk < kWalks; ++walk) end(walk, step);
}

// A randomised text is cut into stretches of these lengths, over and over.
constexpr std::array<uint16_t, 512> kStretches = {
    619, 720, 127, 481, 931, 816, 813, 233, 566, 247, 985, 724, 205, 454, 863, 491, 741, 242, 949, 214, 733, 859, 335,
    708, 621, 574, 73,  654, 730, 472, 419, 436, 278, 496, 867, 210, 399, 680, 480, 51,  878, 465, 811, 169, 869, 675,
    611, 697, 867, 561, 862, 687, 507, 283, 482, 129, 807, 591, 733, 623, 150, 238, 59,  379, 684, 877, 625, 169, 643,
    105, 170, 607, 520, 932, 727, 476, 693, 425, 174, 647, 73,  122, 335, 530, 442, 853, 695, 249, 445, 515, 909, 545,
    703, 919, 874, 474, 882, 500, 594, 612, 641, 801, 220, 162, 819, 984, 589, 513, 495, 799, 161, 604, 958, 533, 221,
    400, 386, 867, 600, 782, 382, 596, 414, 171, 516, 375, 682, 485, 911, 276, 98,  553, 163, 354, 666, 933, 424, 341,
    533, 870, 227, 730, 475, 186, 263, 647, 537, 686, 600, 224, 469, 68,  770, 919, 190, 373, 294, 822, 808, 206, 184,
    943, 795, 384, 383, 461, 404, 758, 839, 887, 715, 67,  618, 276, 204, 918, 873, 777, 604, 560, 951, 160, 578, 722,
    79,  804, 96,  409, 713, 940, 652, 934, 970, 447, 318, 353, 859, 672, 112, 785, 645, 863, 803, 350, 139, 93,  354,
    99,  820, 908, 609, 772, 154, 274, 580, 184, 79,  626, 630, 742, 653, 282, 762, 623, 680, 81,  927, 626, 789, 125,
    411, 521, 938, 300, 821, 78,  343, 175, 128, 250, 170, 774, 972, 275, 999, 639, 495, 78,  352, 126, 857, 956, 358,
    619, 580, 124, 737, 594, 701, 612, 669, 112, 134, 694, 363, 992, 809, 743, 168, 974, 944, 375, 748, 52,  600, 747,
    642, 182, 862, 81,  344, 805, 988, 739, 511, 655, 814, 334, 249, 515, 897, 955, 664, 981, 649, 113, 974, 459, 893,
    228, 433, 837, 553, 268, 926, 240, 102, 654, 459, 51,  686, 754, 806, 760, 493, 403, 415, 394, 687, 700, 946, 670,
    656, 610, 738, 392, 760, 799, 887, 653, 978, 321, 576, 617, 626, 502, 894, 679, 243, 440, 680, 879, 194, 572, 640,
    724, 926, 56,  204, 700, 707, 151, 457, 449, 797, 195, 791, 558, 945, 679, 297, 59,  87,  824, 713, 663, 412, 693,
    342, 606, 134, 108, 571, 364, 631, 212, 174, 643, 304, 329, 343, 97,  430, 751, 497, 314, 983, 374, 822, 928, 140,
    206, 73,  263, 980, 736, 876, 478, 430, 305, 170, 514, 364, 692, 829, 82,  855, 953, 676, 246, 369, 970, 294, 750,
    807, 827, 150, 790, 288, 923, 804, 378, 215, 828, 592, 281, 565, 555, 710, 82,  896, 831, 547, 261, 524, 462, 293,
    465, 502, 56,  661, 821, 976, 991, 658, 869, 905, 758, 745, 193, 768, 550, 608, 933, 378, 286, 215, 979, 792, 961,
    61,  688, 793, 644, 986, 403, 106, 366, 905, 644, 372, 567, 466, 434, 645, 210, 389, 550, 919, 135, 780, 773, 635,
    389, 707, 100, 626, 958, 165, 504, 920, 176, 193, 713, 857, 265, 203, 50,  668, 108, 645, 990, 626, 197, 510, 357,
    358, 850, 858, 364, 936, 638};

}  // namespace

void invertBwt(std::span<uint8_t> last, size_t origin, uint32_t* links, uint8_t* text) {
  linkRows(last, links);
  cancellationPoint();
  const std::span trail = last;
  std::array<Sublist, kMaxSublists> sublists;
  const size_t sublistCount = ceilDiv(last.size(), kSublistRows);
  const bool hasSublists = sublistCount >= kWalks;
  if (hasSublists) walkSublists(links, trail, std::span(sublists).first(sublistCount));

  cancellationPoint();

  // The links of a periodic text form several cycles, and this goes round one of them again and again.
  size_t row = origin;
  for (size_t done = 0; done < last.size();) {
    const Sublist* sublist = hasSublists && row % kSublistRows == 0 ? &sublists[row / kSublistRows] : nullptr;
    if (sublist != nullptr && sublist->end > sublist->begin) {
      const size_t length = std::min<size_t>(sublist->end - sublist->begin, last.size() - done);
      std::copy_n(&trail[sublist->begin], length, text + done);
      done += length;
      row = sublist->nextRow;
    } else {
      cpu::cancellationPointAt(done);
      const uint32_t link = links[row];
      text[done++] = byteOf(link);
      row = rowOf(link);
    }
  }
}

// The lowest bit of the last byte but one in each stretch is flipped.
void derandomise(std::span<uint8_t> text) {
  size_t stretch = 0;
  for (size_t at = kStretches[0] - 2; at < text.size(); at += kStretches[++stretch % kStretches.size()]) text[at] ^= 1;
}

}  // namespace cakesort::bzip2
