#pragma once

#include "core/device.h"
#include "core/workspace.h"

namespace cakesort {

// Runs a step with scratch memory of its own, which is free again for the next.
template <class Step>
void withScratch(Device& device, const Step& step) {
  Workspace scratch(device);
  const Drain drain(device);
  step(scratch);
  device.finish();
}

}  // namespace cakesort
