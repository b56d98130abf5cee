#pragma once

#include <optional>
#include <span>
#include <vector>

#include "enums/access.h"
#include "ops/runtime/call.h"

namespace cakesort {

// The private copies on which a job works, in place of host arrays that may change or vanish while it runs.
//
// They are filled and written back in slices. JavaScript may run between two slices, so each takes `current`, the
// caller's operands as they are by then, and keeps no pointer into them.
class Copies {
 public:
  // `operands` are the job's, and must outlive this.
  Copies(Device& host, std::span<Operand> operands) : operands_(operands), isolation_{Workspace(host)} {}

  // Points the operand at a copy, which is not filled yet.
  void add(size_t operand, Access access);
  // Null if there are no copies.
  Isolation* isolation() { return copies_.empty() ? nullptr : &isolation_; }

  // These two move about `budget` bytes, and return whether they are done.
  //
  // An array that is lost is marked so, and the call then refuses it by its name.
  bool load(std::span<const Operand> current, size_t budget);
  // If an array is lost, it puts back what the others held, and then lost() names it.
  bool store(std::span<const Operand> current, size_t budget);
  const HostArray* lost() const { return lost_; }
  bool hasStored() const { return stored_.elements != 0; }

 private:
  struct Copy {
    size_t operand;
    Access access;
  };

  // A place in the parts of the copies, one after another.
  struct Cursor {
    size_t copy = 0;
    size_t part = 0;
    size_t offset = 0;    // Within the part.
    size_t elements = 0;  // All that lie before.
  };

  HostArray& arrayOf(const Copy& copy) const { return std::get<HostArray>(operands_[copy.operand]); }
  std::optional<Array> callersArray(const Copy& copy, std::span<const Operand> current) const;
  size_t partCount(const Copy& copy) const;
  Interval partToStore(const Copy& copy, size_t part) const;
  size_t costToStore() const;
  template <class Move>
  bool walk(Cursor& cursor, size_t budget, size_t mostElements, const Move& move);
  void exchange(const Array& one, const Array& other) const;

  std::span<Operand> operands_;
  Isolation isolation_;
  // The copy of a one-element result, which a plan must not have to allocate.
  std::optional<uint64_t> scalar_;
  std::vector<Copy> copies_;
  Cursor loaded_;
  Cursor stored_;
  Cursor undone_;
  const HostArray* lost_ = nullptr;
};

// How much of an array the thread of the event loop moves in one go: what takes the team half a millisecond.
size_t sliceBytes(const Device& host);

}  // namespace cakesort
