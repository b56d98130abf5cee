#include "core/market/header.h"

#include "core/market/fault.h"
#include "core/market/read_number.h"

namespace cakesort::market {
namespace {

constexpr std::string_view kExample = "'%%MatrixMarket matrix coordinate real general'";

// What people pass by mistake.
const char* guessAt(std::string_view text) {
  constexpr size_t kTarMagicOffset = 257;
  if (text.substr(std::min(text.size(), kTarMagicOffset)).starts_with("ustar")) {
    return " This is a tar archive: pass the .mtx file in it.";
  }
  if (text.starts_with("PK\3\4")) return " This is a zip archive: pass the .mtx file in it.";
  if (text.starts_with("BZh")) return " This is bzip2: pass it through decompress() of 'cakesort/text' first.";
  const bool isPath = text.ends_with(".mtx") || text.ends_with(".gz");
  return isPath ? " Pass the contents of a file, not its path." : "";
}

// Goes past the banner's first word. Comments may come before it, and some collections write it with one percent sign.
void seekBanner(Cursor& cursor, std::string_view text) {
  while (cursor.skipSpace() && cursor.peek() == '%') {
    while (cursor.peek() == '%') cursor.skip('%');
    if (spells(cursor.word(), "matrixmarket")) return;
    cursor.skipLine();
  }
  const char* begin = cursor.at();
  if (begin == cursor.end()) failAt(begin, "the file ends before its banner, which is a line such as ", kExample, ".");
  cursor.skipLine();
  failAt(begin, "a banner such as ", kExample, " must come before ", inQuotes({begin, cursor.at()}), ".",
         guessAt(text));
}

template <class Choice, size_t kCount>
Choice choiceFrom(std::string_view word, const char* role, const std::array<std::string_view, kCount>& names) {
  std::string expected;
  for (size_t index = 0; index < kCount; ++index) {
    if (spells(word, names[index])) return static_cast<Choice>(index);
    expected += concat(index == 0 ? "" : index + 1 == kCount ? " or " : ", ", names[index]);
  }
  if (word.empty()) failAt(word.data(), role, " is missing: ", expected, ".");
  failAt(word.data(), role, " must be ", expected, ", but is ", inQuotes(word), ".");
}

Field fieldFrom(std::string_view word) {
  // Not in the specification, but in use. SciPy writes the second.
  if (spells(word, "double")) return Field::kReal;
  if (spells(word, "unsigned-integer")) return Field::kInteger;
  return choiceFrom<Field>(word, "the banner's field", kFieldNames);
}

void requireLineEnd(Cursor& cursor, std::string_view after) {
  const std::string_view word = cursor.word();
  if (!word.empty()) failAt(word.data(), "the line must end after ", after, ", but goes on with ", inQuotes(word), ".");
  cursor.skipLine();
}

Header readBanner(Cursor& cursor) {
  choiceFrom<size_t>(cursor.word(), "the banner's object", std::array<std::string_view, 1>{"matrix"});
  Header header;
  header.format = choiceFrom<Format>(cursor.word(), "the banner's format", kFormatNames);
  header.field = fieldFrom(cursor.word());
  header.symmetry = choiceFrom<Symmetry>(cursor.word(), "the banner's symmetry", kSymmetryNames);
  requireLineEnd(cursor, "the banner's symmetry");
  if (const char* contradiction = header.contradiction()) failAt(cursor.at(), contradiction, ".");
  return header;
}

size_t readExtent(Cursor& cursor, const char* role) {
  const uint64_t extent = countFrom(cursor.word(), role);
  if (extent <= kMaxExtent) return extent;
  throw Fault(cursor.at(), concat(role, " is ", extent, ", but the limit is ", kMaxExtent, "."), Code::kUnsupported);
}

void readSizes(Cursor& cursor, Header& header) {
  header.rows = readExtent(cursor, "the number of rows");
  header.cols = readExtent(cursor, "the number of columns");
  header.entries = header.isArray() ? header.arrayEntries() : countFrom(cursor.word(), "the number of entries");
  requireLineEnd(cursor, header.isArray() ? "the numbers of rows and columns of an array" : "the number of entries");
  if (header.isMirrored() && header.rows != header.cols) {
    failAt(cursor.at(), "a ", nameOf(header.symmetry), " matrix must be square, but this one has ", header.rows,
           " rows and ", header.cols, " columns.");
  }
}

}  // namespace

Outline readHeader(std::string_view text) {
  Cursor cursor(text);
  seekBanner(cursor, text);
  Header header = readBanner(cursor);
  if (!cursor.seekWord()) failAt(cursor.at(), "the file ends before its size line.");
  const char* sizeLine = cursor.at();
  readSizes(cursor, header);
  return {header, sizeLine, {cursor.at(), cursor.end()}};
}

}  // namespace cakesort::market
