// SPDX-License-Identifier: GPL-2.0-or-later
// The recordings of other libraries, which are not part of this project.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <vector>

#include "common/system.h"

namespace epaper::test {

inline std::filesystem::path captures_folder() {
    const char* given = std::getenv("EPAPER_CAPTURES");
    return given != nullptr ? given : EPAPER_SOURCE_DIR "/../shared/captures";
}

// The folders, each of which has a wire.txt.
inline std::vector<std::filesystem::path> captures() {
    std::vector<std::filesystem::path> found = list_folder(captures_folder());
    std::erase_if(found,
                  [](const auto& entry) { return !std::filesystem::exists(entry / "wire.txt"); });
    return found;
}

inline bool in_ci() {
    const char* ci = std::getenv("CI");
    return ci != nullptr && std::string_view(ci) == "true";
}

}  // namespace epaper::test
