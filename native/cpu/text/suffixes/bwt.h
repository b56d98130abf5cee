#pragma once

// The Burrows-Wheeler transform in memory that the caller provides, so that each thread can take a block of its own.

#include <cstdint>
#include <span>

#include "core/team.h"

namespace cakesort::cpu::suffixes {

size_t rotationScratchBytes(size_t length);

// Writes the last column of the sorted rotations, and returns the first row that holds the text. It allocates
// nothing. `scratch` is aligned to eight bytes.
size_t sortRotations(Team team, std::span<const uint8_t> text, std::span<uint8_t> last, std::byte* scratch);

}  // namespace cakesort::cpu::suffixes
