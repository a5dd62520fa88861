// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "decode/colours.h"
#include "decode/decoders.h"

namespace epaper::decode {

// Scales a part of a picture that arrives in pieces, in any order, so that the whole is never in
// memory. Each result pixel is the mean of the area that it covers. A pixel comes at most once,
// and one that never comes is transparent.
class Resampler {
public:
    explicit Resampler(const Request& request, Colours colours = Colours());

    // Every `step`th pixel of row `y`, from `x` on. Overwrites `pixels`.
    void add(int x, int y, std::span<Pixel> pixels, int step = 1);
    // Ends the work.
    [[nodiscard]] Image result();

private:
    [[nodiscard]] std::array<int, 3> change_by(const Pixel& pixel) const;
    void copy(int x, int y, std::span<const Pixel> pixels, int step);

    Rect part_;
    Colours colours_;
    std::array<int, 3> background_;
    // Both sum the difference from the background.
    std::vector<std::array<std::int32_t, 3>> row_;
    Grid<std::array<std::int64_t, 3>> area_;
    // In place of those, if the part keeps its size.
    Image unscaled_;
};

// How many times a library may shrink the picture and still give a pixel for each of the result.
int spare_factor(const Request& request);
// The same request, of a picture that a library delivers at another size.
Request resized(Request request, int width, int height);

}  // namespace epaper::decode
