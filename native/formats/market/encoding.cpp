// Brings UTF-16, UTF-32 and the marks that editors add down to the plain bytes that the reader parses.

#include "core/error.h"
#include "cpu/runtime/stretches.h"
#include "formats/market/read.h"

namespace cakesort::market {
namespace {

constexpr uint32_t kByteOrderMark = 0xfeff;
constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";
// DOS ends a text with Ctrl-Z, and `copy` on Windows still does.
constexpr char kEndMark = '\x1a';
// A no-break space is the first of these bytes in Latin-1. UTF-8 puts the second in front of it.
constexpr char kNoBreakSpace = '\xa0';
constexpr char kNoBreakLead = '\xc2';
// This stands for any character of a wide encoding that Latin-1 lacks.
constexpr char kOther = '\xff';

template <size_t kWidth, bool kIsBigEndian>
uint32_t unitAt(const char* bytes, size_t index) {
  uint32_t unit = 0;
  for (size_t byte = 0; byte < kWidth; ++byte) {
    unit = unit << 8 | static_cast<uint8_t>(bytes[index * kWidth + (kIsBigEndian ? byte : kWidth - 1 - byte)]);
  }
  return unit;
}

// A file starts with a mark or with ASCII, so its first unit tells whether it has this encoding.
template <size_t kWidth, bool kIsBigEndian>
std::optional<std::string_view> narrow(Workspace& workspace, std::string_view file) {
  constexpr auto kUnitAt = unitAt<kWidth, kIsBigEndian>;
  if (file.size() < kWidth) return std::nullopt;
  const uint32_t first = kUnitAt(file.data(), 0);
  if (first != kByteOrderMark && (first == 0 || first >= 0x80)) return std::nullopt;
  if (file.size() % kWidth != 0) {
    fail(Code::kCorruptData, "the file starts as UTF-", 8 * kWidth, ", but its ", file.size(),
         " bytes end within a character.");
  }
  while (!file.empty() && kUnitAt(file.data(), 0) == kByteOrderMark) {
    cpu::cancellationPointAt(file.size() / kWidth);
    file.remove_prefix(kWidth);
  }
  if (file.empty()) return file;

  const std::span text = workspace.take<char>(file.size() / kWidth);
  const Team team = workspace.team().sizedFor(text.size(), kChunkBytes);
  team.forEachPart({0, text.size()}, [&](Interval part, size_t) {
    const char* source = file.data();
    char* target = text.data();
    for (size_t index = part.begin; index < part.end; ++index) {
      const uint32_t unit = kUnitAt(source, index);
      target[index] = unit <= 0xff ? static_cast<char>(unit) : kOther;
    }
  });
  return std::string_view(text.data(), text.size());
}

}  // namespace

std::string_view decodeText(Workspace& workspace, std::string_view file) {
  std::string_view text = file;
  // The widest encodings are tried first, because little-endian UTF-32 starts as UTF-16 does.
  for (const auto attempt : {narrow<4, false>, narrow<4, true>, narrow<2, false>, narrow<2, true>}) {
    if (const auto narrowText = attempt(workspace, file)) {
      text = *narrowText;
      break;
    }
  }
  while (text.starts_with(kUtf8Mark)) {
    cpu::cancellationPointAt(text.size() / kUtf8Mark.size());
    text.remove_prefix(kUtf8Mark.size());
  }
  if (text.ends_with(kEndMark)) text.remove_suffix(1);
  return text;
}

std::optional<std::string_view> withPlainSpaces(Workspace& workspace, std::string_view text) {
  bool hasAny = false;
  cpu::inStretches({0, text.size()}, cpu::kStretchBytes, [&](Interval part) {
    hasAny = hasAny || text.substr(0, part.end).find(kNoBreakSpace, part.begin) != std::string_view::npos;
  });
  if (!hasAny) return std::nullopt;
  const std::span copy = workspace.take<char>(text.size());
  cpu::inStretches({0, text.size()}, kChunkBytes, [&](Interval part) {
    const std::string_view known = text.substr(0, part.end);
    std::ranges::copy(known.substr(part.begin), &copy[part.begin]);
    for (size_t at = known.find(kNoBreakSpace, part.begin); at != std::string_view::npos;
         at = known.find(kNoBreakSpace, at + 1)) {
      copy[at] = ' ';
      if (at > 0 && text[at - 1] == kNoBreakLead) copy[at - 1] = ' ';
    }
  });
  return std::string_view(copy.data(), copy.size());
}

}  // namespace cakesort::market
