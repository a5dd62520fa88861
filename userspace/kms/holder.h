// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <optional>
#include <string>

#include "kms/card.h"

namespace epaper::kms {

// The program that holds the display, such as "labwc (process 412)". The card is not opened.
std::optional<std::string> holder_of(const CardInfo& card);

}  // namespace epaper::kms
