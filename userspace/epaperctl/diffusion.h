// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "colour/inks.h"

namespace epaper::ctl {

// Set for the pixels that belong to a photograph.
using Mask = Grid<std::uint8_t>;

// Floyd-Steinberg error diffusion of those pixels of `image`. No error passes through the others.
// A pixel that has an ink's pure colour keeps it.
void diffuse(Image& image, const Mask& mask, const colour::Inks& inks);

}  // namespace epaper::ctl
