// SPDX-License-Identifier: GPL-2.0-or-later
// The ink, which changes only when a waveform drives it.
#pragma once

#include <array>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "common/image.h"
#include "mock/panels.h"

namespace epaper::mock {

// Smeared is what an interrupted or meaningless drive leaves. It is drawn in magenta.
enum class Ink : std::uint8_t {
    Black,
    DarkGrey,
    LightGrey,
    White,
    Red,
    Green,
    Blue,
    Yellow,
    Orange,
    Smeared
};

Rgb colour_of(Ink ink);

// One pixel that a refresh drives.
struct Stroke {
    Stroke(int column, int row, Ink result)
        : x(static_cast<std::int16_t>(column)), y(static_cast<std::int16_t>(row)), ink(result) {}

    std::int16_t x;
    std::int16_t y;
    Ink ink;
};

class Glass {
public:
    // New glass shows noise: nobody knows what was last on it.
    Glass(const Panel& panel, std::mt19937& random);

    [[nodiscard]] Ink at(int x, int y) const { return ink_.at(x, y); }
    [[nodiscard]] Image image() const;
    // The most partial drives that any pixel has ever had between two full ones.
    [[nodiscard]] int worst_ghosting() const { return worst_ghosting_; }

    void drive_fully(std::span<const Stroke> strokes);
    void drive_partly(std::span<const Stroke> strokes);
    void smear(std::span<const Stroke> strokes);

private:
    Grid<Ink> ink_;
    Grid<int> partial_drives_;
    int worst_ghosting_ = 0;
};

}  // namespace epaper::mock
