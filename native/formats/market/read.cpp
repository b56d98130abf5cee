// Threads count the entries of each chunk of the file, and then read them to their final positions. So the memory
// follows from the lines that are there, whatever the header claims.

#include "formats/market/read.h"

#include <cmath>
#include <span>
#include <vector>

#include "cpu/runtime/stretches.h"
#include "formats/market/fault.h"
#include "formats/market/read_number.h"

namespace cakesort::market {
namespace {

// Whole lines of a file's body, for one thread. It starts with the end of the line before.
struct Chunk {
  std::string_view text;
  Interval entries = {};  // The numbers of its entries among those of the file.
  Place firstPlace = {};  // Only an array file uses it.

  // Reading the chunk fills these in. The pointers are to its first line on each side of the diagonal.
  size_t kept = 0;
  size_t offDiagonal = 0;
  const char* firstBelow = nullptr;
  const char* firstAbove = nullptr;
};

using Lanes = int8_t __attribute__((vector_size(16)));

// A block is whole vectors, and few enough of them that a count of their lines fits a lane.
constexpr size_t kBlockBytes = 32 * sizeof(Lanes);

Lanes lanesAt(const char* text) {
  Lanes lanes;
  std::memcpy(&lanes, text, sizeof lanes);
  return lanes;
}

// Counts the entries that start within the block after `before`. The first byte of a line tells an entry from a
// comment, unless the line is indented. There is no count for a block with such a line.
std::optional<size_t> countUnindented(const char* before) {
  const auto endsLine = [](Lanes bytes) { return (bytes == '\n') | (bytes == '\r'); };
  Lanes entries = {};
  Lanes indented = {};
  for (size_t at = 0; at < kBlockBytes; at += sizeof(Lanes)) {
    const Lanes first = lanesAt(before + at + 1);
    const Lanes starts = endsLine(lanesAt(before + at)) & ~endsLine(first);
    entries -= starts & (first != '%');
    indented |= starts & (first <= ' ');
  }
  const auto halves = std::bit_cast<std::array<uint64_t, 2>>(indented);
  if ((halves[0] | halves[1]) != 0) return std::nullopt;
  size_t count = 0;
  for (const uint8_t lane : std::bit_cast<std::array<uint8_t, sizeof(Lanes)>>(entries)) count += lane;
  return count;
}

size_t countEntries(std::string_view text) {
  size_t count = 0;
  for (; text.size() > kBlockBytes; text.remove_prefix(kBlockBytes)) {
    cpu::cancellationPointAt(text.size() / kBlockBytes, cpu::kStretchBytes / kBlockBytes);
    const auto inBlock = countUnindented(text.data());
    if (!inBlock) break;
    count += *inBlock;
  }
  Cursor cursor(text);
  for (cursor.skipLine(); cursor.seekWord(); cursor.skipLine()) ++count;
  return count;
}

// Cuts at the first line end after every `chunkBytes` bytes, and counts the entries. There is at least one chunk.
std::vector<Chunk> cutIntoChunks(Team team, std::string_view body, size_t chunkBytes) {
  std::vector<Chunk> chunks;
  do {
    cancellationPoint();
    Cursor cursor(body.substr(std::min(chunkBytes, body.size())));
    cursor.skipLine();
    chunks.push_back({.text = {body.data(), cursor.at()}});
    body.remove_prefix(chunks.back().text.size());
  } while (!body.empty());

  team.forEach(chunks.size(), [&](size_t at, unsigned) { chunks[at].entries.end = countEntries(chunks[at].text); });

  for (size_t at = 1; at < chunks.size(); ++at) {
    const size_t before = chunks[at - 1].entries.end;
    chunks[at].entries = {before, before + chunks[at].entries.end};
  }
  return chunks;
}

// Finds where each chunk of an array file starts in the matrix.
void placeChunks(const Header& header, std::span<Chunk> chunks) {
  chunks[0].firstPlace = header.firstPlace();
  for (size_t at = 1; at < chunks.size() && chunks[at].entries.begin < header.entries; ++at) {
    chunks[at].firstPlace = header.placeAfter(chunks[at - 1].firstPlace, chunks[at - 1].entries.size());
  }
}

// Entries in host memory.
template <class T>
struct Triples {
  uint32_t* rows;
  uint32_t* cols;
  T* values;
  bool isComplex;

  Value<T> valueAt(size_t at) const {
    return isComplex ? Value<T>{values[2 * at], values[2 * at + 1]} : Value<T>{values[at]};
  }

  void put(size_t at, Place place, Value<T> value) const {
    rows[at] = place.row;
    cols[at] = place.col;
    values[isComplex ? 2 * at : at] = value.re;
    if (isComplex) values[2 * at + 1] = value.im;
  }
};

[[noreturn]] void failForSurplus(std::string_view word, const Header& header) {
  const char* value = header.isComplex() ? "a real and an imaginary part" : "one value";
  const bool isPattern = header.field == Field::kPattern;
  const char* place = header.isVector ? "an index" : isPattern ? "a row and a column" : "a row, a column";
  const std::string parts = header.isArray() ? value : isPattern ? place : concat(place, " and ", value);
  failAt(word.data(), "a line of this ", nameOf(header.format), " ", nameOf(header.field), " file has ", parts,
         ", but this one goes on with ", inQuotes(word), ".",
         isPattern ? " If the entries have values, the field is real." : "");
}

template <class T>
[[gnu::always_inline]] inline Value<T> readValue(Cursor& cursor, Field field) {
  if (field == Field::kPattern) return {1};
  const bool isComplex = field == Field::kComplex;
  const T re = readNumber<T>(cursor, isComplex ? "the real part" : "the value", field == Field::kInteger);
  return {re, isComplex ? readNumber<T>(cursor, "the imaginary part", false) : 0};
}

template <class T>
bool isPositiveZero(Value<T> value) {
  return value.re == 0 && value.im == 0 && !std::signbit(value.re) && !std::signbit(value.im);
}

// Stores the entries of a chunk from position chunk.entries.begin on, or throws a Fault.
template <class T>
void readEntries(const Header& header, Chunk& chunk, Triples<T> triples) {
  Cursor cursor(chunk.text);
  Place nextPlace = chunk.firstPlace;
  size_t target = chunk.entries.begin;
  size_t offDiagonal = 0;
  for (size_t entry = chunk.entries.begin; cursor.seekWord(); ++entry) {
    const char* line = cursor.at();
    Place place = nextPlace;
    if (header.isArray()) {
      nextPlace = header.placeAfter(place);
    } else {
      place.row = readIndex(cursor, "the row", header.rows);
      place.col = header.isVector ? 0 : readIndex(cursor, "the column", header.cols);
    }
    const Value<T> value = readValue<T>(cursor, header.field);
    if (!isLineEnd(cursor.peek())) {
      if (const std::string_view word = cursor.word(); !word.empty()) failForSurplus(word, header);
    }
    if (entry >= header.entries) failAt(line, "this entry is one too many.");
    if (header.isArray() && isPositiveZero(value)) continue;

    if (header.isMirrored() && place.row != place.col) {
      const char*& first = place.row > place.col ? chunk.firstBelow : chunk.firstAbove;
      if (first == nullptr) first = line;
      ++offDiagonal;
    } else if (const char* rule = diagonalFault(value, header.symmetry)) {
      failAt(line, rule, ", but the entry in row and column ", place.row + 1, " is not.");
    }
    triples.put(target++, place, value);
  }
  chunk.kept = target - chunk.entries.begin;
  chunk.offDiagonal = offDiagonal;
}

// Lines count from 1.
size_t lineOf(std::string_view text, const char* at) {
  size_t line = 1;
  char previous = 0;
  cpu::forEachStep({0, static_cast<size_t>(at - text.data())}, [&](size_t index) {
    const char byte = text[index];
    if (byte == '\r' || (byte == '\n' && previous != '\r')) ++line;
    previous = byte;
  });
  return line;
}

// A file with both triangles may be a general one that is mislabelled, or may mean each entry to be mirrored.
std::optional<Fault> secondTriangle(std::string_view text, const Header& header, std::span<const Chunk> chunks) {
  const char* below = nullptr;
  const char* above = nullptr;
  for (const Chunk& chunk : chunks) {
    if (below == nullptr) below = chunk.firstBelow;
    if (above == nullptr) above = chunk.firstAbove;
  }
  if (below == nullptr || above == nullptr) return std::nullopt;
  const auto [first, second] = std::minmax(below, above);
  return Fault(second, concat("a ", nameOf(header.symmetry), " file stores one triangle, but this entry is ",
                              second == above ? "above" : "below", " the diagonal and that of line ",
                              lineOf(text, first), " is not.", kGeneralHint));
}

// Reads all chunks, and throws the fault that comes first in the file.
template <class T>
void readChunks(Team team, std::string_view text, const Outline& outline, std::span<Chunk> chunks, Triples<T> triples) {
  const Header& header = outline.header;
  const std::exception_ptr failure =
      firstFailure(team, chunks.size(), [&](size_t at) { readEntries(header, chunks[at], triples); });
  std::optional<Fault> first = secondTriangle(text, header, chunks);
  try {
    if (failure) std::rethrow_exception(failure);
  } catch (const Fault& fault) {
    if (!first || fault.at() < first->at()) first = fault;
  }

  const size_t found = chunks.back().entries.end;
  if (found == header.entries) {
    if (first) failAt(first->at(), first->what());
    return;
  }
  const std::string counts = concat("size line calls for ", header.entries, header.entries == 1 ? " entry" : " entries",
                                    ", but the file has ", found, ".");
  const bool isWhole = header.isArray() && header.isMirrored() && found == uint64_t{header.rows} * header.cols;
  if (first) failAt(first->at(), first->what(), " The ", counts, isWhole ? kGeneralHint : "");
  failAt(outline.sizeLine, "the ", counts, " It may have been cut short.");
}

// Closes the gaps that the zeros of an array file have left. Returns the number of entries.
template <class T>
size_t closeGaps(std::span<Chunk> chunks, Triples<T> triples) {
  size_t count = 0;
  for (Chunk& chunk : chunks) {
    const size_t source = chunk.entries.begin;
    const auto moveDown = [&](auto* elements, size_t width) {
      std::copy_n(elements + source * width, chunk.kept * width, elements + count * width);
    };
    if (source != count) {
      cancellationPoint();
      moveDown(triples.rows, 1);
      moveDown(triples.cols, 1);
      moveDown(triples.values, triples.isComplex ? 2 : 1);
    }
    chunk.entries = {count, count + chunk.kept};
    count += chunk.kept;
  }
  return count;
}

// Mirror images follow all other entries, so that the rows of a lower triangle come out sorted, whether the file goes
// by rows or by columns. Returns the new count.
template <class T>
size_t appendMirrors(Team team, Symmetry symmetry, std::span<const Chunk> chunks, Triples<T> triples) {
  std::vector<size_t> starts = {chunks.back().entries.end};
  for (const Chunk& chunk : chunks) starts.push_back(starts.back() + chunk.offDiagonal);
  team.forEach(chunks.size(), [&](size_t index, unsigned) {
    size_t target = starts[index];
    for (size_t at = chunks[index].entries.begin; at < chunks[index].entries.end; ++at) {
      const Place mirrored = {triples.cols[at], triples.rows[at]};
      if (mirrored.row != mirrored.col) triples.put(target++, mirrored, mirrorOf(triples.valueAt(at), symmetry));
    }
  });
  return starts.back();
}

void requireFewRows(const Outline& outline, size_t textLength, std::optional<size_t> maxRows) {
  const size_t most = maxRows.value_or(kFreeRows + kRowsPerByte * textLength);
  if (outline.header.rows <= most) return;
  throw Fault(outline.sizeLine,
              concat("the matrix has ", outline.header.rows, " rows, but options.maxRows is ", most,
                     maxRows ? "" : " by default for a file of this length", ". Each row takes memory, even if empty."),
              Code::kInsufficientResources);
}

// MATLAB's mmwrite and some versions of SciPy list the diagonal of a skew-symmetric array. Only the count shows it.
void allowZeroDiagonal(Header& header, size_t found) {
  if (!header.omitsDiagonal() || found != header.entries + header.rows) return;
  header.listsZeroDiagonal = true;
  header.entries = found;
}

template <class T>
Contents readText(Workspace& workspace, std::string_view text, const ReadOptions& options) {
  const Team team = workspace.team();
  Outline outline = readHeader(text);
  Header& header = outline.header;
  std::vector<Chunk> chunks = cutIntoChunks(team, outline.body, options.chunkBytes);
  if (header.isArray()) {
    allowZeroDiagonal(header, chunks.back().entries.end);
    placeChunks(header, chunks);
  }

  const size_t capacity = std::min<uint64_t>(chunks.back().entries.end, header.entries) * (header.isMirrored() ? 2 : 1);
  const size_t parts = header.isComplex() ? 2 : 1;
  Buffer rows(workspace.device(), capacity * sizeof(uint32_t));
  Buffer cols(workspace.device(), capacity * sizeof(uint32_t));
  Buffer values(workspace.device(), capacity * parts * sizeof(T));
  const Triples<T> triples = {rows.view(Type::kU32, capacity).data<uint32_t>(),
                              cols.view(Type::kU32, capacity).data<uint32_t>(),
                              values.view(options.type, capacity * parts).data<T>(), header.isComplex()};

  readChunks(team, text, outline, chunks, triples);
  requireFewRows(outline, text.size(), options.maxRows);
  size_t count = closeGaps(chunks, triples);
  if (header.isMirrored()) count = appendMirrors(team, header.symmetry, chunks, triples);
  return {header, count, std::move(rows), std::move(cols), std::move(values)};
}

// A file that fails is tried again without no-break spaces, so that a sound one does not pay for the search.
Contents readLeniently(Workspace& workspace, std::string_view text, const ReadOptions& options) {
  try {
    return (options.type == Type::kF32 ? readText<float> : readText<double>)(workspace, text, options);
  } catch (const Fault& fault) {
    if (const auto plain = withPlainSpaces(workspace, text)) return readLeniently(workspace, *plain, options);
    fail(fault.code(), "line ", lineOf(text, fault.at()), ": ", fault.what());
  }
}

}  // namespace

Contents read(Device& host, std::string_view file, const ReadOptions& options) {
  Workspace workspace(host);
  return readLeniently(workspace, decodeText(workspace, file), options);
}

}  // namespace cakesort::market
