// SPDX-License-Identifier: GPL-2.0-or-later
// The recordings of other libraries, which are not part of this project.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "common/system.h"

namespace epaper::test {

inline std::filesystem::path captures_folder() {
    const char* given = std::getenv("EPAPER_CAPTURES");
    return given != nullptr ? given : EPAPER_SOURCE_DIR "/../shared/captures";
}

// The folders in `parent` that have a wire.txt.
inline std::vector<std::filesystem::path> captures_in(const std::filesystem::path& parent) {
    std::vector<std::filesystem::path> found = list_folder(parent);
    std::erase_if(found,
                  [](const auto& entry) { return !std::filesystem::exists(entry / "wire.txt"); });
    return found;
}

// Those at the top level.
inline std::vector<std::filesystem::path> captures() { return captures_in(captures_folder()); }

struct UnsoundCapture {
    std::string_view name;
    std::string_view reason;
};

// Recordings in the catalogue that show their pictures only under a rule made for their bug.
inline constexpr auto kUnsoundCaptures = std::to_array<UnsoundCapture>({
    {"waveshare-epd2in9d.partial",
     "it sends the negative as the new picture, under the tables and polarity with which "
     "gdew029t5.waveshare sends the positive to the same module"},
    {"waveshare-epd7in5b_HD",
     "it does not set the row counter between the planes, although the window is 160 rows longer "
     "than the picture"},
});

// Its header says that its library misplaces the picture, and it expects none.
inline bool has_fault_header(const std::filesystem::path& folder) {
    std::ifstream wire(folder / "wire.txt");
    for (std::string line; std::getline(wire, line) && !line.starts_with("cmd ");) {
        if (line.starts_with("# fault:")) {
            return true;
        }
    }
    return false;
}

// Every sound recording, those of captures() included. Those of the IT8951 have tests of their own,
// and the mock has no 12.48" glass with its four controllers.
inline std::vector<std::filesystem::path> catalogue_captures() {
    std::vector<std::filesystem::path> found = captures();
    std::ranges::copy(captures_in(captures_folder() / "catalogue"), std::back_inserter(found));
    std::erase_if(found, [](const std::filesystem::path& folder) {
        const std::string name = folder.filename();
        return name.starts_with("it8951") || name.starts_with("gdew1248") ||
               name.starts_with("gdey1248") ||
               std::ranges::count(kUnsoundCaptures, name, &UnsoundCapture::name) != 0 ||
               has_fault_header(folder);
    });
    return found;
}

inline bool in_ci() {
    const char* ci = std::getenv("CI");
    return ci != nullptr && std::string_view(ci) == "true";
}

}  // namespace epaper::test
