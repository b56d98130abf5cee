#pragma once

#include "core/list.h"
#include "cpu/team.h"

namespace cakesort::cpu {

Thresholds listThresholds(Workspace& workspace);
bool listRank(Team team, Workspace& workspace, const ListJob& job);

}  // namespace cakesort::cpu
