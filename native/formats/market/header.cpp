// Reads the banner and the size line.

#include "formats/market/fault.h"
#include "formats/market/read.h"
#include "formats/market/read_number.h"

namespace cakesort::market {
namespace {

constexpr std::string_view kExample = "'%%MatrixMarket matrix coordinate real general'";

// Returns advice for the things that people pass by mistake.
const char* adviceFor(std::string_view text) {
  constexpr size_t kTarMagicOffset = 257;
  if (text.substr(std::min(text.size(), kTarMagicOffset)).starts_with("ustar")) {
    return " This is a tar archive: pass the .mtx file in it.";
  }
  if (text.starts_with("PK\3\4")) return " This is a zip archive: pass the .mtx file in it.";
  if (text.starts_with("\3757zXZ")) return " This is xz: unpack it first.";
  if (text.starts_with("(\xb5/\xfd")) return " This is Zstandard: unpack it first.";
  if (text.starts_with("BZh") || text.starts_with('\x1f')) {
    return " This is compressed. Read the file without an encoding, or unpack it first if it is compressed twice.";
  }
  const bool isPath = std::ranges::any_of(std::array{".mtx", ".mm", ".gz", ".bz2"},
                                          [&](const char* extension) { return text.ends_with(extension); });
  return isPath ? " Pass the contents of a file, not its path." : "";
}

// Goes past the banner's first word. Comments may come before it, and some collections write it with one percent sign.
void seekBanner(Cursor& cursor, std::string_view text) {
  while (cursor.skipSpace() && cursor.peek() == '%') {
    while (cursor.peek() == '%') cursor.advance();
    if (spells(cursor.word(), "matrixmarket")) return;
    cursor.skipLine();
  }
  const char* begin = cursor.at();
  if (begin == cursor.end()) failAt(begin, "the file ends before its banner, which is a line such as ", kExample, ".");
  cursor.skipLine();
  failAt(begin, "a banner such as ", kExample, " must come before ", inQuotes({begin, cursor.at()}), ".",
         adviceFor(text));
}

template <class Choice, size_t kCount>
Choice choiceFrom(std::string_view word, const char* role, const std::array<std::string_view, kCount>& names,
                  std::string_view hintIfMissing = {}) {
  std::string expected;
  for (size_t index = 0; index < kCount; ++index) {
    if (spells(word, names[index])) return static_cast<Choice>(index);
    expected += concat(index == 0 ? "" : index + 1 == kCount ? " or " : ", ", names[index]);
  }
  if (word.empty()) failAt(word.data(), role, " is missing: ", expected, ".", hintIfMissing);
  failAt(word.data(), role, " must be ", expected, ", but is ", inQuotes(word), ".");
}

// Real files have words for the field and the symmetry that the specification lacks. STARsolo writes float, and SciPy
// unsigned-integer.
Field fieldFrom(std::string_view word) {
  if (spells(word, "double") || spells(word, "float")) return Field::kReal;
  if (spells(word, "unsigned-integer")) return Field::kInteger;
  return choiceFrom<Field>(word, "the banner's field", namesOf(Field{}));
}

Symmetry symmetryFrom(std::string_view word) {
  if (spells(word, "asymmetric") || spells(word, "unsymmetric")) return Symmetry::kGeneral;
  // Without the word, a triangle could be the whole matrix or half of it.
  return choiceFrom<Symmetry>(word, "the banner's symmetry", namesOf(Symmetry{}), kGeneralHint);
}

void requireLineEnd(Cursor& cursor, std::string_view after) {
  const std::string_view word = cursor.word();
  if (!word.empty()) failAt(word.data(), "the line must end after ", after, ", but goes on with ", inQuotes(word), ".");
  cursor.skipLine();
}

Header readBanner(Cursor& cursor) {
  constexpr std::array<std::string_view, 2> kObjectNames = {"matrix", "vector"};
  Header header;
  header.isVector = choiceFrom<size_t>(cursor.word(), "the banner's object", kObjectNames) == 1;
  header.format = choiceFrom<Format>(cursor.word(), "the banner's format", namesOf(Format{}));
  header.field = fieldFrom(cursor.word());
  header.symmetry = symmetryFrom(cursor.word());
  requireLineEnd(cursor, "the banner's symmetry");
  if (const char* contradiction = header.contradiction()) {
    failAt(cursor.at(), contradiction, ".",
           header.isArray() ? "" : " For entries of 1 on both sides, write symmetric.");
  }
  if (header.isVector && header.isMirrored()) failAt(cursor.at(), "the symmetry of a vector must be general.");
  return header;
}

size_t readExtent(Cursor& cursor, const char* role) {
  const uint64_t extent = countFrom(cursor.word(), role);
  if (extent <= kMaxExtent) return extent;
  throw Fault(cursor.at(), concat(role, " is ", extent, ", but the limit is ", kMaxExtent, "."), Code::kUnsupported);
}

// The library Lis gives only the length of a coordinate vector, and lists every entry. An array needs no count, but may
// have one.
uint64_t readEntryCount(Cursor& cursor, const Header& header) {
  const std::string_view word = cursor.word();
  if (word.empty() && (header.isArray() || header.isVector)) return header.arrayEntries();
  const uint64_t count = countFrom(word, "the number of entries");
  if (!header.isArray()) return count;
  if (count != header.arrayEntries() && count != uint64_t{header.rows} * header.cols) {
    failAt(word.data(), "an array of this size has ", header.arrayEntries(), " entries, but the line goes on with ",
           inQuotes(word), ". If the entries have indices, the format is coordinate.");
  }
  return header.arrayEntries();
}

void readSizes(Cursor& cursor, Header& header) {
  header.rows = readExtent(cursor, "the number of rows");
  header.cols = header.isVector ? 1 : readExtent(cursor, "the number of columns");
  header.entries = readEntryCount(cursor, header);
  requireLineEnd(cursor, "the number of entries");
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
