// The matrix is first checked against the field and the symmetry of the file. The length of the text shows only in
// writing it, so threads write a wave of parts into buffers that hold any text, each wave is packed, and the waves are
// joined at the end.

#include "formats/market/write.h"

#include <cmath>
#include <utility>

#include "cpu/runtime/stretches.h"
#include "formats/market/cursor.h"
#include "formats/market/fault.h"
#include "formats/market/tuning.h"
#include "formats/market/write_number.h"

namespace cakesort::market {
namespace {

std::string textOf(double number) {
  std::array<char, kLongestNumber> text;
  return {text.data(), writeReal(text.data(), number)};
}

std::string textOf(Place place, Value<double> value) {
  const std::string imaginary = concat(std::signbit(value.im) ? " - " : " + ", textOf(std::abs(value.im)), "i");
  return concat("the entry in row ", place.row, " and column ", place.col, " is ", textOf(value.re),
                value.im == 0 ? "" : imaginary);
}

// Returns the rule of the field that the value breaks, or null.
const char* fieldFault(Value<double> value, Field field) {
  if (field != Field::kComplex && value.im != 0) return "only the field 'complex' has imaginary parts";
  if (field == Field::kPattern && value.re != 1) return "every entry of a pattern is 1";
  // Other readers keep integers in 64 bits.
  const bool isInteger = value.re >= -0x1p63 && value.re < 0x1p63 && value.re == std::trunc(value.re);
  return field == Field::kInteger && !isInteger ? "that is no integer of 64 bits" : nullptr;
}

bool isSame(double left, double right) {
  return left == right || std::bit_cast<uint64_t>(left) == std::bit_cast<uint64_t>(right);
}

void requireSymmetry(const Source& matrix, Symmetry symmetry, Place place, Value<double> value) {
  const auto refuseFor = [&](const std::string& reason) {
    refuse("options.symmetry is '", nameOf(symmetry), "', but ", textOf(place, value), ", and ", reason, ".");
  };
  if (place.row == place.col) {
    if (const char* rule = diagonalFault(value, symmetry)) refuseFor(rule);
    return;
  }
  const Place across = {place.col, place.row};
  const Value<double> found = matrix.valueAt(across);
  const Value<double> expected = mirrorOf(value, symmetry);
  if (!isSame(found.re, expected.re) || !isSame(found.im, expected.im)) refuseFor(textOf(across, found));
}

// Returns how many of `entries` a coordinate file stores.
size_t checkEntries(const Source& matrix, const Header& header, Interval entries) {
  size_t stored = 0;
  matrix.forEach(entries, [&](Place place, Value<double> value) {
    if (const char* rule = fieldFault(value, header.field)) {
      refuse("options.field is '", nameOf(header.field), "', but ", textOf(place, value), ", and ", rule, ".");
    }
    if (header.isMirrored()) requireSymmetry(matrix, header.symmetry, place, value);
    if (place.row >= header.topOf(place.col)) ++stored;
  });
  return stored;
}

size_t checkEntries(Team team, const Source& matrix, const Header& header) {
  const size_t count = matrix.colIndices.size();
  const bool holdsAnyValue = header.isComplex() || (header.field == Field::kReal && !matrix.isComplex);
  if (holdsAnyValue && !header.isMirrored()) return count;
  std::atomic<size_t> stored = 0;
  const std::exception_ptr failure = firstFailure(team, ceilDiv(count, kPartEntries), [&](size_t part) {
    stored += checkEntries(matrix, header, {part * kPartEntries, std::min(count, (part + 1) * kPartEntries)});
  });
  if (failure) std::rethrow_exception(failure);
  return stored;
}

constexpr size_t kLongestLine = 2 * (kLongestIndex + 1) + 2 * (kLongestNumber + 1);

// The format allows lines of 1,024 characters, and its reference reader counts the newline among them.
constexpr size_t kLongestCommentText = 1024 - std::string_view("% \n").size();

// Returns as much as fits a line. It ends after a space if it can, and never within a character of UTF-8.
std::string_view firstLineOf(std::string_view text) {
  if (text.size() <= kLongestCommentText) return text;
  const size_t space = text.rfind(' ', kLongestCommentText - 1);
  if (space != std::string_view::npos) return text.substr(0, space + 1);
  constexpr size_t kMostContinuationBytes = 3;
  size_t length = kLongestCommentText;
  while (length > kLongestCommentText - kMostContinuationBytes && (text[length] & 0xc0) == 0x80) --length;
  return text.substr(0, length);
}

void appendComment(std::string& text, std::string_view paragraph) {
  do {
    cancellationPoint();
    const std::string_view line = firstLineOf(paragraph);
    text += concat(line.empty() ? "%" : "% ", line, "\n");
    paragraph.remove_prefix(line.size());
  } while (!paragraph.empty());
}

std::string headerText(const Header& header, std::string_view comment) {
  std::string text = concat("%%MatrixMarket matrix ", nameOf(header.format), " ", nameOf(header.field), " ",
                            nameOf(header.symmetry), "\n");
  for (Cursor cursor(comment); cursor.at() != cursor.end();) {
    const char* begin = cursor.at();
    cursor.skipLine();
    appendComment(text, {begin, cursor.at()});
    cursor.skip('\r');
    if (cursor.at() != cursor.end()) cursor.skip('\n');
  }
  return text + concat(header.rows, " ", header.cols, header.isArray() ? "" : concat(" ", header.entries), "\n");
}

char* writeLine(char* out, const Header& header, Place place, Value<double> value) {
  const auto endWord = [&out](char* end) {
    *end = ' ';
    out = end + 1;
  };
  if (!header.isArray()) {
    endWord(writeWhole(out, place.row + 1));
    endWord(writeWhole(out, place.col + 1));
  }
  if (header.field == Field::kInteger) endWord(writeInteger(out, value.re));
  if (header.field == Field::kReal || header.isComplex()) endWord(writeReal(out, value.re));
  if (header.isComplex()) endWord(writeReal(out, value.im));
  out[-1] = '\n';
  return out;
}

// The entries that a thread writes at a time. In an array file they include the zeros, and otherwise they are those
// that the matrix stores.
struct Part {
  Interval entries;
  Place firstPlace;
  char* buffer;
  std::string_view text = {};
  char* packed = nullptr;
};

void writePart(const Source& matrix, const Header& header, Part& part) {
  char* out = part.buffer;
  if (header.isArray()) {
    Place place = part.firstPlace;
    for (size_t left = part.entries.size(); left > 0; --left, place = header.placeAfter(place)) {
      out = writeLine(out, header, place, matrix.valueAt(place));
    }
  } else {
    matrix.forEach(part.entries, [&](Place place, Value<double> value) {
      if (place.row >= header.topOf(place.col)) out = writeLine(out, header, place, value);
    });
  }
  part.text = {part.buffer, out};
}

std::string_view pack(Workspace& workspace, std::span<Part> parts) {
  size_t length = 0;
  for (const Part& part : parts) length += part.text.size();
  char* const begin = workspace.take<char>(length).data();
  char* next = begin;
  for (Part& part : parts) part.packed = std::exchange(next, next + part.text.size());
  workspace.team().forEach(parts.size(),
                           [&](size_t at, unsigned) { std::ranges::copy(parts[at].text, parts[at].packed); });
  return {begin, length};
}

[[noreturn]] void failForLength(const Header& header) {
  fail(Code::kInsufficientResources, "the text of ", header.entries, " entries passes the limit of ", kMaxLength,
       " bytes.", header.isArray() ? " An array file lists the zeros too; the format 'coordinate' does not." : "");
}

}  // namespace

Header describe(Team team, const Source& matrix, Format format, Field field, Symmetry symmetry) {
  Header header = {format, field, symmetry, matrix.rows, matrix.cols};
  if (const char* contradiction = header.contradiction())
    refuse("options.field is 'pattern', but ", contradiction, ".");
  if (symmetry == Symmetry::kHermitian && !header.isComplex()) {
    refuse("options.symmetry is 'hermitian', which needs the field 'complex'. For real values, pass 'symmetric'.");
  }
  if (header.isMirrored() && matrix.rows != matrix.cols) {
    refuse("options.symmetry is '", nameOf(symmetry), "', but the matrix has ", matrix.rows, " rows and ", matrix.cols,
           " columns.");
  }
  const size_t stored = checkEntries(team, matrix, header);
  header.entries = header.isArray() ? header.arrayEntries() : stored;
  return header;
}

void write(Workspace& workspace, const Source& matrix, const Header& header, std::string_view comment,
           const Output& output) {
  // No line is shorter than a digit and its end.
  if (header.entries > kMaxLength / 2) failForLength(header);
  const Team team = workspace.team();
  const size_t count = header.isArray() ? header.entries : matrix.colIndices.size();
  const size_t waveEntries = team.size() * kWavePartsPerThread * kPartEntries;
  const std::span buffers = workspace.take<char>(std::min(count, waveEntries) * kLongestLine);

  const std::string head = headerText(header, comment);
  std::vector<std::string_view> pieces = {head};
  std::vector<size_t> offsets = {0, head.size()};
  Place place = header.firstPlace();
  for (size_t wave = 0; wave < count; wave += waveEntries) {
    std::vector<Part> parts;
    for (size_t begin = wave; begin < std::min(count, wave + waveEntries); begin += kPartEntries) {
      if (header.isArray() && begin > 0) place = header.placeAfter(place, kPartEntries);
      parts.push_back({{begin, std::min(count, begin + kPartEntries)}, place, &buffers[(begin - wave) * kLongestLine]});
    }
    team.forEach(parts.size(), [&](size_t at, unsigned) { writePart(matrix, header, parts[at]); });
    pieces.push_back(pack(workspace, parts));
    offsets.push_back(offsets.back() + pieces.back().size());
    if (offsets.back() > kMaxLength) failForLength(header);
  }

  char* const text = output(offsets.back()).data<char>();
  team.sizedFor(offsets.back(), kChunkBytes).forEach(pieces.size(), [&](size_t at, unsigned) {
    cpu::copyInStretches(pieces[at].data(), pieces[at].size(), text + offsets[at]);
  });
}

}  // namespace cakesort::market
