#pragma once

#include "core/split.h"
#include "cpu/team.h"

namespace cakesort::cpu::CAKESORT_ISA {

void multiSplit(Team team, Workspace& workspace, const SplitJob& job);

}  // namespace cakesort::cpu::CAKESORT_ISA
