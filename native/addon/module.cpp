#include "addon/exports.h"
#include "addon/platform.h"

namespace {

Napi::Object initialise(Napi::Env /*env*/, Napi::Object exports) {
  cakesort::addon::stayLoaded();
  cakesort::addon::exportBoxes(exports);
  cakesort::addon::exportCalls(exports);
  cakesort::addon::exportDevices(exports);
  cakesort::addon::exportEnding(exports);
  cakesort::addon::exportPromises(exports);
  return exports;
}

}  // namespace

NODE_API_MODULE(cakesort, initialise)
