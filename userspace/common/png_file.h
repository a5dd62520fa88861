// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <filesystem>

#include "common/image.h"

namespace epaper {

Image read_png(const std::filesystem::path& path);
void write_png(const std::filesystem::path& path, const Image& image);
// Whether the name ends as those of another picture format do, such as .jpg.
bool is_named_as_another_format(const std::filesystem::path& path);

}  // namespace epaper
