// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string>
#include <vector>

#include "common/image.h"

namespace epaper::ctl {

using Palette = std::vector<Rgb>;

// From the words of the driver's "colours" file.
Palette palette_of(const std::string& colours);

// Floyd-Steinberg error diffusion. A pixel that has one of the colours keeps it.
Image diffuse(const Image& image, const Palette& palette);

// What to hand the driver so that its "invert" setting gives back `image`.
Image undo_inversion(Image image);

}  // namespace epaper::ctl
