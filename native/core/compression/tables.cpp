// Clusters the groups as k-means does: each table is fitted to its groups, and each group moves to the table that
// spells it in the fewest bits. It is all in integers, so that every machine makes the same choices.

#include "core/compression/tables.h"

#include "core/compression/code_lengths.h"

namespace cakesort::bzip2 {
namespace {

// A lane for each table, so that one addition prices a symbol in all of them.
using Prices [[gnu::vector_size(16)]] = uint16_t;

// A guess at how hard a group is to code, from the bits of its symbols.
constexpr size_t kMaxHardness = kGroupLength * std::bit_width(kMaxSymbols);

size_t hardnessOf(Symbols group) {
  static constexpr auto kWidths = [] {
    std::array<uint8_t, kMaxSymbols> widths{};
    for (size_t symbol = 0; symbol < kMaxSymbols; ++symbol) widths[symbol] = std::bit_width(symbol);
    return widths;
  }();
  size_t hardness = 0;
  for (const uint16_t symbol : group) hardness += kWidths[symbol];
  return hardness;
}

class Clustering {
 public:
  Clustering(Symbols symbols, size_t codeCount, Tables& tables)
      : symbols_(symbols), groupCount_(groupCountOf(symbols)), codeCount_(codeCount), tables_(tables) {}

  // The first table gets the easiest groups, and so on in even shares.
  void deal() {
    std::array<uint32_t, kMaxHardness + 2> easier{};
    for (size_t group = 0; group < groupCount_; ++group) ++easier[hardnessOf(groupOf(symbols_, group)) + 1];
    for (size_t hardness = 1; hardness < easier.size(); ++hardness) easier[hardness] += easier[hardness - 1];
    for (size_t group = 0; group < groupCount_; ++group) {
      join(group, easier[hardnessOf(groupOf(symbols_, group))] * tables_.count / groupCount_);
    }
  }

  void fit() {
    for (size_t table = 0; table < tables_.count; ++table) {
      tables_.lengths[table] = bestCodeLengths(std::span(counts_[table]).first(codeCount_));
    }
  }

  // Returns whether any group has moved.
  bool regroup() {
    std::array<Prices, kMaxSymbols> prices{};
    for (size_t table = 0; table < tables_.count; ++table) {
      for (size_t symbol = 0; symbol < codeCount_; ++symbol) prices[symbol][table] = tables_.lengths[table][symbol];
    }
    bool hasMoved = false;
    size_t previous = 0;
    for (size_t group = 0; group < groupCount_; ++group) {
      Prices sums{};
#pragma GCC unroll 10
      for (const uint16_t symbol : groupOf(symbols_, group)) sums += prices[symbol];
      previous = cheapest(sums, previous);
      if (previous == tables_.ofGroup[group]) continue;
      leave(group);
      join(group, previous);
      hasMoved = true;
    }
    return hasMoved;
  }

 private:
  size_t cheapest(Prices sums, size_t previous) const {
    size_t best = SIZE_MAX;
    for (size_t table = 0; table < tables_.count; ++table) {
      best = std::min(best, (sums[table] + (table == previous ? 0 : kSwitchBits)) * 8 + table);
    }
    return best % 8;
  }

  void join(size_t group, size_t table) {
    tables_.ofGroup[group] = table;
    for (const uint16_t symbol : groupOf(symbols_, group)) ++counts_[table][symbol];
  }

  void leave(size_t group) {
    auto& counts = counts_[tables_.ofGroup[group]];
    for (const uint16_t symbol : groupOf(symbols_, group)) --counts[symbol];
  }

  Symbols symbols_;
  size_t groupCount_;
  size_t codeCount_;
  Tables& tables_;
  std::array<std::array<uint32_t, kMaxSymbols>, kMaxTables> counts_{};
};

}  // namespace

Tables chooseTables(Symbols symbols, size_t codeCount) {
  Tables tables;
  tables.count = std::min(kMinTables + symbols.size() / (kSymbolsPerCode * codeCount), kMaxTables);
  Clustering clustering(symbols, codeCount, tables);
  clustering.deal();
  clustering.fit();
  for (int round = 0; round < kTableRounds && clustering.regroup(); ++round) clustering.fit();
  return tables;
}

}  // namespace cakesort::bzip2
