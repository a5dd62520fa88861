// SPDX-License-Identifier: GPL-2.0-or-later
// Why a panel stays blank.
#pragma once

#include <string>
#include <vector>

#include "epaperctl/machine.h"

namespace epaper::ctl {

struct Finding {
    std::string problem;
    std::string remedy;
};

// Nothing is changed.
std::vector<Finding> diagnose(const Machine& machine);

}  // namespace epaper::ctl
