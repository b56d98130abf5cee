#include "ops/sparse/arguments.h"

#include "cpu/runtime/stretches.h"

namespace cakesort::ops {
namespace {

struct MatrixHandle final : Structure {
  MatrixHandle(Device& device, Matrix matrix) : Structure(device), matrix(std::move(matrix)) {}

  size_t bytes() const override {
    return matrix.values.bytes() + matrix.pattern.offsets.bytes() + matrix.pattern.blocks.indices.bytes();
  }

  Matrix matrix;
};

std::string describe(const ValueKind& kind) { return concat(kind.isComplex ? "complex " : "real ", nameOf(kind.type)); }

// Lists partAt(index) for each index below `count`, and joins those that touch. They are counted first, because a long
// list cannot be cancelled while it moves to more memory.
template <class PartAt>
std::vector<Interval> joinedParts(size_t count, const PartAt& partAt) {
  size_t gaps = 0;
  size_t end = SIZE_MAX;
  cpu::forEachStep({0, count}, [&](size_t index) {
    const Interval part = partAt(index);
    gaps += part.begin != end ? 1 : 0;
    end = part.end;
  });
  std::vector<Interval> parts;
  parts.reserve(gaps);
  cpu::forEachStep({0, count}, [&](size_t index) {
    const Interval part = partAt(index);
    if (parts.empty() || parts.back().end != part.begin) parts.push_back(part);
    parts.back().end = part.end;
  });
  return parts;
}

}  // namespace

const Matrix& matrixOf(const NamedStructure& given) { return given.as<MatrixHandle>().matrix; }

const Matrix* matrixOf(const std::optional<NamedStructure>& given) { return given ? &matrixOf(*given) : nullptr; }

std::shared_ptr<const Structure> handleOf(Device& device, const Matrix& matrix) {
  return std::make_shared<MatrixHandle>(device, matrix);
}

void replyWith(Call& call, const operands::MatrixReply& reply, const Matrix& matrix) {
  const Pattern& pattern = matrix.pattern;
  reply.handle(handleOf(call.device(), matrix));
  reply.rows(pattern.size.rows);
  reply.cols(pattern.size.cols);
  reply.nnz(pattern.entries);
  reply.blockRows(pattern.block.rows);
  reply.blockCols(pattern.block.cols);
  reply.type(static_cast<size_t>(matrix.values.type));
  reply.complex(matrix.parts() - 1);
}

Size blockOf(size_t rows, size_t cols) {
  if (rows * cols <= kMaxCount) return {rows, cols};
  refuse("a block of ", rows, " by ", cols, " has more elements than the limit of ", kMaxCount, ".");
}

GivenIndices indicesOf(const NamedArray& array, size_t base) {
  requireIntegers(array, array.name);
  return {array, std::string(array.name), base};
}

std::pair<GivenIndices, GivenIndices> coordinatesOf(const operands::Coordinates& given, size_t base) {
  if (given.indices) return interleaved(indicesOf(*given.indices, base));
  if (!given.rowIndices || !given.colIndices) refuse(given.name, " must have rowIndices and colIndices.");
  std::pair both(indicesOf(*given.rowIndices, base), indicesOf(*given.colIndices, base));
  requireSameLength(*given.colIndices, *given.rowIndices);
  return both;
}

std::string shown(Size size) { return concat(size.rows, " by ", size.cols); }

void requireSize(Size size, std::string_view name, Size expected, std::string_view expectedName) {
  if (size != expected) refuse(name, " is ", shown(size), ", but ", expectedName, " is ", shown(expected), ".");
}

Size sizeOfProduct(Size a, Size b) {
  if (a.cols != b.rows) {
    refuse("a matrix of ", shown(a), " cannot be multiplied by one of ", shown(b),
           ". These are a and b, after any op.");
  }
  return {a.rows, b.cols};
}

void ValueKind::require(const ValueKind& other) const {
  if (other.type == type && other.isComplex == isComplex) return;
  refuse(other.source, " is ", describe(other), ", but ", source, " is ", describe(*this), ".");
}

Items ValueKind::require(const NamedArray& values, size_t count, std::string_view reason) const {
  const std::string_view name = values.name;
  if (values.type != type) refuse(name, " holds ", nameOf(values.type), ", but ", source, " holds ", nameOf(type), ".");
  const size_t length = cappedProduct(count, parts());
  if (values.length != length) {
    refuse(name, " has ", values.length, " elements, but must have ", length, ": ", isComplex ? "two" : "one",
           " for each ", reason, ".");
  }
  return {values, parts()};
}

ValueKind kindOf(Call& call, const Array& values, bool isComplex, std::string_view name) {
  if (!isFloat(values.type)) refuse(name, " holds ", nameOf(values.type), ", but must hold f32 or f64.");
  const DeviceInfo& device = call.device().info();
  if (values.type == Type::kF64 && !device.supportsFloat64) {
    fail(Code::kUnsupported, name, " holds f64, with which ", device.name,
         " cannot compute. Use f32, or another device.");
  }
  return {values.type, isComplex, name};
}

Factor factorOf(const operands::FactorParts& given, const ValueKind& kind) {
  if (given.im != 0 && !kind.isComplex) refuse(given.name, " has an imaginary part, but ", kind.source, " is real.");
  return {given.re, given.im};
}

Scaling scalingOf(const operands::Scales& given, const ValueKind& kind) {
  return {factorOf(given.alpha, kind), factorOf(given.beta, kind)};
}

Dense applied(Op op, const Dense& dense) {
  Dense result = op == Op::kNone ? dense : dense.transposed();
  result.isConjugated = op == Op::kConjugateTranspose;
  return result;
}

Dense layoutOf(const operands::DenseLayout& given) {
  const bool isColumnMajor = given.order == Order::kColumn;
  if (given.stride < (isColumnMajor ? given.rows : given.cols)) {
    refuse(given.name, ".stride is shorter than a row or column.");
  }
  return {.values = {},
          .size = {given.rows, given.cols},
          .rowStride = isColumnMajor ? 1 : given.stride,
          .colStride = isColumnMajor ? given.stride : 1,
          .batches = given.batches,
          .batchStride = given.batchStride,
          .isComplex = given.complex};
}

void attachValues(Dense& dense, const Array& values, std::string_view name) {
  const size_t one = std::min(dense.extent(), kMaxLength + 1);
  const size_t needed = one == 0 ? 0 : cappedProduct((dense.batches - 1) * dense.batchStride + one, dense.parts());
  if (values.length < needed) {
    refuse(name, ".values has ", values.length, " elements, but its shape and strides need at least ", needed, ".");
  }
  dense.values = values;
}

Dense denseOf(const operands::DenseMatrix& given, bool mayHaveBatches) {
  Dense dense = layoutOf(given.layout);
  if (dense.batches != 1 && !mayHaveBatches) {
    refuse(given.name, ".batches is ", dense.batches, ", but only spmm takes batches.");
  }
  attachValues(dense, given.values, given.name);
  return dense;
}

NamedArray valuesOf(const Result& out, const ValueKind& kind, size_t count) {
  if (out.origin() == ResultOrigin::kUpdated) return out.updated();
  return {out.exactly(kind.type, cappedProduct(count, kind.parts())), out.name()};
}

Array vectorOf(const Result& out, const ValueKind& kind, size_t rows) {
  return kind.require(valuesOf(out, kind, rows), rows, "row of the product").numbers;
}

void changesOnlyAt(Call& call, const Array& indices, size_t unitLength, size_t length) {
  call.changesOnly([&] {
    Workspace host(call.device().host());
    const Array listed = call.device().isHost() ? indices : host.take(Type::kU32, indices.length);
    if (!call.device().isHost()) call.device().download(indices, listed.data());
    return joinedParts(listed.length, [&](size_t at) {
      const size_t index = listed.data<uint32_t>()[at];
      return Interval{index * unitLength, std::min((index + 1) * unitLength, length)};
    });
  });
}

void changesOnlyElements(Call& call, const Dense& dense) {
  call.changesOnly([&] {
    const Dense lined = dense.colStride == 1 ? dense : dense.transposed();
    // Lines with no gaps between them count as one.
    const Size size = lined.rowStride == lined.size.cols ? Size{1, lined.size.area()} : lined.size;
    return joinedParts(size.area() == 0 ? 0 : lined.batches * size.rows, [&](size_t line) {
      const size_t first = line / size.rows * lined.batchStride + line % size.rows * lined.rowStride;
      return Interval{first * lined.parts(), (first + size.cols) * lined.parts()};
    });
  });
}

}  // namespace cakesort::ops
