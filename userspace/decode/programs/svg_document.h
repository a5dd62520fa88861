// SPDX-License-Identifier: GPL-2.0-or-later
// Prepares an SVG file for librsvg, which is never told where the file is, and so can open no
// other. What the file links to is put into it as data: URLs, CSS variables are filled in, and all
// that will not be drawn is noted.
#pragma once

#include <string>
#include <string_view>

#include "decode/decoders.h"
#include "decode/programs/svg_omissions.h"

namespace epaper::decode {

struct PreparedSvg {
    // In UTF-8.
    std::string text;
    // The CSS background colour of the outermost element, which librsvg ignores. It may be empty.
    std::string background;
};

PreparedSvg prepare_svg(std::string_view file, const Links& links, Omissions& omissions);

}  // namespace epaper::decode
