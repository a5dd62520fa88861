// SPDX-License-Identifier: GPL-2.0-or-later
#include "mock/glass.h"

#include <algorithm>

namespace epaper::mock {

Rgb colour_of(Ink ink) {
    static constexpr std::array<Rgb, 10> kColours{0x000000, 0x555555, 0xaaaaaa, 0xffffff, 0xff0000,
                                                  0x00ff00, 0x0000ff, 0xffff00, 0xff8000, 0xff00ff};
    return kColours[static_cast<int>(ink)];
}

Glass::Glass(const Panel& panel, std::mt19937& random)
    : ink_(panel.width, panel.height), partial_drives_(panel.width, panel.height) {
    std::uint32_t bits = 0;
    for (Ink& ink : ink_.cells()) {
        bits = bits > 1 ? bits : random() | 0x8000'0000;
        ink = (bits & 1) != 0 ? Ink::White : Ink::Black;
        bits >>= 1;
    }
}

Image Glass::image() const {
    Image image(ink_.width(), ink_.height());
    std::transform(ink_.cells().begin(), ink_.cells().end(), image.cells().begin(), colour_of);
    return image;
}

void Glass::drive_fully(std::span<const Stroke> strokes) {
    for (const Stroke& s : strokes) {
        ink_.at(s.x, s.y) = s.ink;
        partial_drives_.at(s.x, s.y) = 0;
    }
}

void Glass::drive_partly(std::span<const Stroke> strokes) {
    for (const Stroke& s : strokes) {
        ink_.at(s.x, s.y) = s.ink;
        worst_ghosting_ = std::max(worst_ghosting_, ++partial_drives_.at(s.x, s.y));
    }
}

void Glass::smear(std::span<const Stroke> strokes) {
    for (const Stroke& s : strokes) {
        ink_.at(s.x, s.y) = Ink::Smeared;
    }
}

}  // namespace epaper::mock
