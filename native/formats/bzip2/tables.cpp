// Clusters the groups as k-means does: the groups of a table set the costs of its symbols, and each group moves to the
// table that codes it most cheaply. It is all in integers, so that every machine makes the same choices.

#include "formats/bzip2/tables.h"

#include <numeric>

#include "core/cancellation.h"
#include "formats/bzip2/tuning.h"

namespace cakesort::bzip2 {
namespace {

// Returns the best complete code within kLongestWrittenCode bits for two or more symbols, each counted at least once.
//
// This is Larmore and Hirschberg's package-merge. Each level lists the symbols and the pairs of the level below by
// weight. The lightest 2n - 2 items of the top level are chosen, and a symbol's length is how often it occurs within
// them.
CodeLengths bestCodeLengths(std::span<const uint32_t> counts) {
  const size_t symbols = counts.size();
  const size_t chosen = 2 * symbols - 2;
  // An entry of `sorted` has the symbol below its weight, so that ties fall the same way on every machine.
  constexpr unsigned kSymbolBits = 9;
  static_assert(capacityOf(kMaxLevel) < UINT32_MAX >> kSymbolBits);
  std::array<uint32_t, kMaxSymbols> sorted;
  for (size_t symbol = 0; symbol < symbols; ++symbol)
    sorted[symbol] = std::max(counts[symbol], 1U) << kSymbolBits | symbol;
  std::sort(sorted.begin(), sorted.begin() + symbols);

  // For each level and number of items, how many of them are symbols.
  std::array<std::array<uint16_t, 2 * kMaxSymbols>, kLongestWrittenCode> symbolsAmong;
  std::array<uint32_t, 2 * kMaxSymbols> items;
  std::array<uint32_t, kMaxSymbols> pairs;
  size_t pairCount = 0;
  for (auto& level : symbolsAmong) {
    pairs[pairCount] = UINT32_MAX;
    const size_t itemCount = std::min(symbols + pairCount, chosen);
    level[0] = 0;
    for (size_t item = 0, taken = 0; item < itemCount; ++item) {
      const uint32_t symbol = taken < symbols ? sorted[taken] >> kSymbolBits : UINT32_MAX;
      const uint32_t pair = pairs[item - taken];
      items[item] = std::min(symbol, pair);
      taken += symbol <= pair ? 1 : 0;
      level[item + 1] = taken;
    }
    pairCount = itemCount / 2;
    for (size_t pair = 0; pair < pairCount; ++pair) pairs[pair] = items[2 * pair] + items[2 * pair + 1];
  }

  CodeLengths lengths{};
  for (size_t level = kLongestWrittenCode, wanted = chosen; level-- > 0;) {
    const size_t taken = symbolsAmong[level][wanted];
    for (const uint32_t entry : std::span(sorted).first(taken)) ++lengths[entry % (1U << kSymbolBits)];
    wanted = 2 * (wanted - taken);
  }
  return lengths;
}

// Costs are bits, in fixed point. They have a lane for each table, so that one addition counts a symbol in all tables.
constexpr int kFractionBits = 4;
using Costs [[gnu::vector_size(16)]] = uint16_t;

// Returns the logarithm to base two, in the fixed point of costs. Each squaring of the mantissa gives one more bit.
unsigned logarithmOf(uint32_t number) {
  unsigned logarithm = std::bit_width(number) - 1;
  uint64_t mantissa = uint64_t{number} << (31 - logarithm);
  for (int bit = 0; bit < kFractionBits; ++bit) {
    mantissa = mantissa * mantissa >> 31;
    const unsigned carry = mantissa >> 32;
    logarithm = 2 * logarithm + carry;
    mantissa >>= carry;
  }
  return logarithm;
}

// Estimates how hard a group is to code, by the number of its symbols that are not digits of runs.
size_t hardnessOf(Symbols group) {
  return std::count_if(group.begin(), group.end(), [](uint16_t symbol) { return symbol >= kDigitSymbols; });
}

class Clustering {
 public:
  Clustering(Symbols symbols, size_t codeCount, Tables& tables)
      : symbols_(symbols), groupCount_(groupCountOf(symbols)), codeCount_(codeCount), tables_(tables) {}

  // Makes the first assignment, in even shares: the first table gets the easiest groups, and the last the hardest.
  void assignByHardness() {
    std::array<uint32_t, kGroupLength + 2> easier{};
    for (size_t group = 0; group < groupCount_; ++group) ++easier[hardnessOf(groupOf(symbols_, group)) + 1];
    std::partial_sum(easier.begin(), easier.end(), easier.begin());
    for (size_t group = 0; group < groupCount_; ++group) {
      join(group, easier[hardnessOf(groupOf(symbols_, group))] * tables_.count / groupCount_);
    }
  }

  // Half an occurrence is added to every count, so that an absent symbol has a finite cost.
  void setCostsByEntropy() {
    for (size_t table = 0; table < tables_.count; ++table) {
      const std::span counts = countsOf(table);
      const unsigned whole = logarithmOf(2 * std::accumulate(counts.begin(), counts.end(), 0U) + codeCount_);
      for (size_t symbol = 0; symbol < codeCount_; ++symbol) {
        costs_[symbol][table] = whole - logarithmOf(2 * counts[symbol] + 1);
      }
    }
  }

  void setCostsByCodes() {
    for (size_t table = 0; table < tables_.count; ++table) {
      const CodeLengths& lengths = tables_.lengths[table] = bestCodeLengths(countsOf(table));
      for (size_t symbol = 0; symbol < codeCount_; ++symbol) costs_[symbol][table] = lengths[symbol] << kFractionBits;
    }
  }

  // Returns whether any group has moved.
  bool reassign() {
    cancellationPoint();
    bool hasMoved = false;
    size_t previous = 0;
    for (size_t group = 0; group < groupCount_; ++group) {
      Costs sums{};
#pragma GCC unroll 10
      for (const uint16_t symbol : groupOf(symbols_, group)) sums += costs_[symbol];
      previous = cheapest(sums, previous);
      if (previous == tables_.selectors[group]) continue;
      leave(group);
      join(group, previous);
      hasMoved = true;
    }
    return hasMoved;
  }

 private:
  std::span<const uint32_t> countsOf(size_t table) const { return std::span(counts_[table]).first(codeCount_); }

  size_t cheapest(Costs sums, size_t previous) const {
    constexpr size_t kLanes = sizeof(Costs) / sizeof(uint16_t);
    size_t best = SIZE_MAX;
    for (size_t table = 0; table < tables_.count; ++table) {
      const size_t cost = sums[table] + (table == previous ? 0 : kSwitchBits << kFractionBits);
      best = std::min(best, cost * kLanes + table);
    }
    return best % kLanes;
  }

  void join(size_t group, size_t table) {
    tables_.selectors[group] = table;
    for (const uint16_t symbol : groupOf(symbols_, group)) ++counts_[table][symbol];
  }

  void leave(size_t group) {
    auto& counts = counts_[tables_.selectors[group]];
    for (const uint16_t symbol : groupOf(symbols_, group)) --counts[symbol];
  }

  Symbols symbols_;
  size_t groupCount_;
  size_t codeCount_;
  Tables& tables_;
  std::array<std::array<uint32_t, kMaxSymbols>, kMaxTables> counts_{};
  std::array<Costs, kMaxSymbols> costs_{};
};

}  // namespace

Tables chooseTables(Symbols symbols, size_t codeCount) {
  Tables tables;
  tables.count = std::min(kMinTables + symbols.size() / (kSymbolsPerCode * codeCount), kMaxTables);
  Clustering clustering(symbols, codeCount, tables);
  clustering.assignByHardness();
  for (int round = 0; round < kEntropyRounds; ++round) {
    clustering.setCostsByEntropy();
    if (!clustering.reassign()) break;
  }
  clustering.setCostsByCodes();
  for (int round = 0; round < kCodeRounds && clustering.reassign(); ++round) clustering.setCostsByCodes();
  return tables;
}

}  // namespace cakesort::bzip2
