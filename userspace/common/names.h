// SPDX-License-Identifier: GPL-2.0-or-later
// Names as people type them.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace epaper {

std::string lower_case(std::string_view word);

// The five names, at most, that `word` was most likely meant to be, the best first. Letter case
// does not count, and a name that contains the word is near however long it is.
std::vector<std::string> nearest_names(std::string_view word, std::span<const std::string> known);

// Whether the name ends as those of picture formats other than PNG do, such as .jpg.
bool is_named_as_another_format(std::string_view file);

}  // namespace epaper
