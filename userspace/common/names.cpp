// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/names.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <tuple>

namespace epaper {
namespace {

// The fewest edits that turn `word` into some part of `name`, and into all of it.
std::pair<std::size_t, std::size_t> edits(std::string_view word, std::string_view name) {
    const auto last_row = [&](std::vector<std::size_t> row) {
        for (const char letter : word) {
            std::size_t diagonal = row[0]++;
            for (std::size_t i = 1; i < row.size(); ++i) {
                const std::size_t replaced = diagonal + (letter == name[i - 1] ? 0 : 1);
                diagonal = row[i];
                row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
            }
        }
        return row;
    };
    std::vector<std::size_t> start(name.size() + 1);
    const std::size_t to_part = std::ranges::min(last_row(start));
    std::iota(start.begin(), start.end(), 0);
    return {to_part, last_row(start).back()};
}

}  // namespace

std::string lower_case(std::string_view word) {
    std::string lower(word);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::vector<std::string> nearest_names(std::string_view word, std::span<const std::string> known) {
    constexpr std::size_t kMostNames = 5;
    constexpr std::size_t kLongestWord = 64;
    const std::string wanted = lower_case(word.substr(0, kLongestWord));
    std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> ranks;
    for (std::size_t i = 0; i < known.size(); ++i) {
        const auto [to_part, to_whole] = edits(wanted, lower_case(known[i]));
        ranks.emplace_back(to_part, to_whole, i);
    }
    std::sort(ranks.begin(), ranks.end());
    std::vector<std::string> names(std::min(kMostNames, ranks.size()));
    for (std::size_t i = 0; i < names.size(); ++i) {
        names[i] = known[std::get<2>(ranks[i])];
    }
    return names;
}

bool is_named_as_another_format(std::string_view file) {
    constexpr std::array<std::string_view, 18> kEndings{
        ".avif", ".bmp", ".gif", ".heic", ".heif", ".jpeg", ".jpg", ".jxl",  ".pam",
        ".pbm",  ".pdf", ".pgm", ".pnm",  ".ppm",  ".svg",  ".tif", ".tiff", ".webp"};
    const std::string name = lower_case(file);
    return std::ranges::any_of(kEndings,
                               [&](std::string_view ending) { return name.ends_with(ending); });
}

}  // namespace epaper
