// SPDX-License-Identifier: GPL-2.0-or-later
// Why a panel stays blank.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace epaper::ctl {

struct Finding {
    std::string problem;
    std::string remedy;
};

// `sys` is where sysfs is mounted. Nothing is changed.
std::vector<Finding> diagnose(const std::filesystem::path& sys = "/sys");

}  // namespace epaper::ctl
