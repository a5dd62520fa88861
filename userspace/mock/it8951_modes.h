// SPDX-License-Identifier: GPL-2.0-or-later
// The IT8951's waveform modes: what each does to a pixel, given what it last made of that pixel.
#pragma once

#include <functional>

#include "mock/assembly.h"

namespace epaper::mock {

struct Mode {
    enum class Reach { White, AnyGrey, FourGreys, BlackOrWhite, BetweenBlackAndWhite };

    std::string_view name;
    Waveform kind;
    Reach reach;
    int ms;
    // Libraries disagree on its number, or on whether it works.
    bool doubtful = false;
};

// The mode with this number in the panel's LUT, if there is one.
std::optional<Mode> mode_of(const Panel& panel, unsigned number);

class Painter {
public:
    // Writes the wanted greys, 0 to 15, of a row of the area.
    using Source = std::function<void(int y, std::uint8_t* greys)>;

    explicit Painter(Assembly& assembly);

    // The chip no longer knows what is on the glass.
    void forget();
    // `area` is in the chip's coordinates, and the patch in those of the glass.
    Patch paint(const Mode& mode, const Rect& area, const Source& source);

private:
    Assembly& assembly_;
    // The grey that each pixel was last driven to.
    Grid<std::uint8_t> shown_;
};

}  // namespace epaper::mock
