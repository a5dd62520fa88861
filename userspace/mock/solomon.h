// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "mock/chip.h"

namespace epaper::mock {

// SSD1677, SSD1680, SSD1681, SSD1683 and SSD1685.
std::unique_ptr<Chip> make_solomon(const Panel& panel, const ChipOptions& options);

}  // namespace epaper::mock
