// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "mock/chip.h"

namespace epaper::mock {

// IL0373, UC8176 and UC8179 (two 1-bit planes), and IL0371 and UC8159 (4 bits a pixel).
std::unique_ptr<Chip> make_ultrachip(const Panel& panel, const ChipOptions& options);

}  // namespace epaper::mock
