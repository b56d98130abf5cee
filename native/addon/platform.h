#pragma once

namespace cakesort::addon {

// Node unloads an addon with the last worker that uses it, but the pool's threads live on in its code.
void stayLoaded();

}  // namespace cakesort::addon
