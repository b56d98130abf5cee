#include "ops/table/columns.h"

#include <algorithm>

#include "cpu/table/text.h"
#include "enums/chunk_field.h"

namespace cakesort::ops {
namespace {

constexpr size_t kChunkFields = countOf(ChunkField{});
// Far more than any buffer has, and small enough that no sum or product of sizes overflows.
constexpr size_t kMostStart = size_t{1} << 52;

bool isElement(Format format) { return static_cast<size_t>(format) < countOf(Type{}); }

bool suits(Format format, Reading reading) {
  const bool isOtherInteger = format == Format::kBit || format == Format::kWide || format == Format::kNull;
  switch (reading) {
    case Reading::kIntegers:
      return isOtherInteger || format == Format::kRow || (isElement(format) && !isFloat(static_cast<Type>(format)));
    case Reading::kNumbers: return isOtherInteger || format == Format::kF16 || isElement(format);
    case Reading::kStrings:
      return format == Format::kBytes || format == Format::kViews || format == Format::kFixed ||
             format == Format::kNull;
    case Reading::kValues: return format == Format::kFixed;
    case Reading::kBits: return format == Format::kBit || format == Format::kRow || format == Format::kNull;
    default: return format == Format::kList || format == Format::kFixedList || format == Format::kMember;
  }
}

// How many bytes of its values the rows of a chunk reach, as far as no offsets say so.
size_t reachOf(const table::Chunk& chunk) {
  const auto strided = [&](size_t width) { return chunk.start + (chunk.length - 1) * chunk.stride + width; };
  if (isElement(chunk.format)) return strided(widthOf(static_cast<Type>(chunk.format)));
  switch (chunk.format) {
    case Format::kF16: return strided(2);
    case Format::kViews: return strided(table::kViewBytes);
    case Format::kFixed:
    case Format::kWide: return strided(chunk.width);
    case Format::kBit: return ceilDiv(chunk.start + chunk.length, 8);
    case Format::kMember: return chunk.length;
    default: return 0;
  }
}

size_t offsetCountOf(const table::Chunk& chunk) {
  if (chunk.format == Format::kMember) return chunk.length;
  return chunk.format == Format::kBytes || chunk.format == Format::kList ? chunk.length + 1 : 0;
}

table::Chunk readChunk(const double* fields, std::span<const Array> arrays) {
  const auto integer = [&](ChunkField field, size_t most) {
    return checkedInteger(fields[static_cast<size_t>(field)], "has a chunk whose every field", most);
  };
  const auto array = [&](ChunkField field) {
    const size_t number = integer(field, arrays.size());
    return number == 0 ? Array{} : arrays[number - 1];
  };
  const Array validity = array(ChunkField::kValidity);
  const Array values = array(ChunkField::kValues);
  const size_t firstBuffer = integer(ChunkField::kFirstBuffer, arrays.size());
  const table::Chunk chunk{
      .first = 0,
      .length = integer(ChunkField::kLength, table::kMostRows),
      .format = static_cast<Format>(integer(ChunkField::kFormat, countOf(Format{}) - 1)),
      .width = integer(ChunkField::kWidth, INT32_MAX),
      .stride = integer(ChunkField::kStride, INT32_MAX),
      .start = integer(ChunkField::kStart, kMostStart),
      .base = integer(ChunkField::kBase, table::kMostRows),
      .limit = integer(ChunkField::kLimit, table::kMostRows),
      .scale = fields[static_cast<size_t>(ChunkField::kScale)],
      .validity = validity.length == 0 ? nullptr : validity.data<uint8_t>(),
      .validityStart = integer(ChunkField::kValidityStart, kMostStart),
      .values = {values.data<uint8_t>(), values.bytes()},
      .offsets = array(ChunkField::kOffsets),
      .buffers = arrays.subspan(firstBuffer, integer(ChunkField::kBuffers, arrays.size() - firstBuffer))};
  if (chunk.length == 0) return chunk;
  const bool hasOffsets =
      offsetCountOf(chunk) == 0 || (chunk.offsets.length >= offsetCountOf(chunk) && chunk.offsets.width() >= 4);
  const bool hasValidity = chunk.validity == nullptr || (chunk.format != Format::kNull &&
                                                         8 * validity.bytes() >= chunk.validityStart + chunk.length);
  if (values.bytes() < reachOf(chunk) || !hasOffsets || !hasValidity) {
    fail(Code::kCorruptData, "has a buffer that is too short for its ", chunk.length, " rows.");
  }
  if (chunk.format == Format::kWide && (chunk.width == 0 || chunk.width % 8 != 0))
    refuse("has integers of ", chunk.width, " bytes.");
  return chunk;
}

}  // namespace

Team hostTeam(Call& call) {
  if (!call.device().isHost()) fail(Code::kUnsupported, "columns are read and written on the CPU only.");
  return call.workspace().team();
}

table::Words wordsOf(const NamedArray& array) {
  requireType(array, array.name, Type::kU32);
  return {array.data<uint32_t>(), array.length};
}

table::Column readColumn(Call& call, const operands::Chunks& given, Reading reading) {
  hostTeam(call);
  requireType(given.fields, given.fields.name, Type::kF64);
  if (given.count != 0 && !call.has(given.first + given.count - 1)) refuse("lacks its buffers.");
  const std::span arrays = call.workspace().take<Array>(given.count);
  for (size_t index = 0; index < arrays.size(); ++index) arrays[index] = call.input({given.first + index, "a buffer"});

  std::vector<table::Chunk> chunks;
  size_t length = 0;
  for (size_t at = 0; at + kChunkFields <= given.fields.length; at += kChunkFields) {
    const table::Chunk chunk = readChunk(given.fields.data<double>() + at, arrays);
    if (chunk.length == 0) continue;
    if (!suits(chunk.format, reading)) refuse("has a chunk of the wrong format.");
    const bool isFactor = chunk.scale >= 1 && chunk.scale < 0x1p63;
    if (reading == Reading::kIntegers && !isFactor) {
      refuse("has a value that does not fit 64 bits, in the unit in which it must be compared.");
    }
    length += chunks.emplace_back(chunk).length;
  }
  if (length > table::kMostRows) refuse("has ", length, " rows, but the limit is ", table::kMostRows, ".");
  return table::Column(std::move(chunks));
}

}  // namespace cakesort::ops
