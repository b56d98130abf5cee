#pragma once

#include <cuda.h>

#include <cstdint>
#include <string>

namespace stand_in {

// From words such as "memory=4096 seed=7", in $CUDA_STAND_IN or through the control addon.
struct Settings {
  uint64_t driver = CUDA_VERSION;
  uint64_t devices = 1;
  uint64_t capability = 75;
  uint64_t memory = uint64_t{4} << 30;
  // How much of that memory other programs have taken.
  uint64_t taken = 0;
  uint64_t seed = 1;
  // Unless it is 0, every copy to the host of at least this many bytes has one wrong bit.
  uint64_t wrong = 0;
  // A barrier that does nothing, as in "group/scan.h:17".
  std::string skip;

  // Each call of this function takes over SIGUSR1, SIGUSR2, SIGINT and SIGTERM, and swallows them.
  std::string grab;
  // Unless it is empty, a call that gives something back waits until a file of this name exists.
  std::string gate;
  // Calls of this function wait there instead, and first make a file with ".reached" after that name.
  std::string hold;
  // Larger blocks are refused, as those of a kernel with many registers are.
  uint64_t threads = 1024;

  // Call number `nth`, from 1, of the function `fail` returns `status`. With "any", all functions count.
  std::string fail;
  uint64_t nth = 1;
  uint64_t status = CUDA_ERROR_UNKNOWN;
};

Settings parseSettings(const std::string& words);

}  // namespace stand_in
