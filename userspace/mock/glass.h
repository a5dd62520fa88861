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
    Smeared,
    Undriven,  // only in a Patch
    Clean,     // only in a Patch: code 7 of seven-ink glass, see resolve_cleaning()
    // The greys that have no name follow from here; see grey_ink().
    Greys = 16,
};
inline constexpr int kInks = 32;

// From 0, which is black, to 15.
constexpr Ink grey_ink(int level) {
    return static_cast<Ink>(level % 5 == 0 ? level / 5 : static_cast<int>(Ink::Greys) + level);
}

Rgb colour_of(Ink ink);
// The ink beside black and white on glass that has three.
Ink third_ink(Pigments pigments);

void fill_with_noise(std::span<std::uint8_t> bytes, std::mt19937& random);

// What a refresh makes of a part of the glass.
struct Patch {
    Rect area;
    Grid<Ink> inks;
    // No pixel is Undriven.
    bool solid = false;
};

// Code 7 of seven-ink glass is no colour. Sent for every pixel, it cleans the glass and leaves it
// blank. Returns whether the patch is such a cleaning, and replaces Ink::Clean: with white if it
// is, and otherwise with Smeared, because a picture that holds the code is drawn wrongly.
bool resolve_cleaning(Patch& patch);

class Glass {
public:
    // New glass shows noise: nobody knows what was last on it.
    Glass(const Panel& panel, std::mt19937& random);

    [[nodiscard]] Ink at(int x, int y) const { return ink_.at(x, y); }
    [[nodiscard]] const Ink* row(int y) const { return &ink_.at(0, y); }
    [[nodiscard]] const Grid<Ink>& inks() const { return ink_; }
    [[nodiscard]] Image image() const;
    // The most partial drives that any pixel has ever had between two full ones.
    [[nodiscard]] int worst_ghosting() const { return worst_ghosting_; }

    void drive_fully(const Patch& patch);
    void drive_partly(const Patch& patch);
    void smear(const Patch& patch);

private:
    Grid<Ink> ink_;
    // Empty until the first partial refresh.
    Grid<int> partial_drives_;
    int worst_ghosting_ = 0;
};

}  // namespace epaper::mock
