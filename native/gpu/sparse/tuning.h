#pragma once

#include <cstddef>

namespace cakesort::gpu {

// Steps of spmv's path for each thread. With complex f64, their products and the partial sums take 80 bytes a thread,
// which is less than the sort's tiles do. As PATH_TILE in kernels/sparse/spmv.cl.
constexpr size_t kPathItems = 4;

}  // namespace cakesort::gpu
