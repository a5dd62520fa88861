// SPDX-License-Identifier: GPL-2.0-or-later
#include "mock/waveform.h"

#include <algorithm>
#include <cmath>

namespace epaper::mock {

std::string_view to_string(Waveform waveform) {
    constexpr std::array<std::string_view, 3> kNames{"full", "fast", "partial"};
    return kNames.at(static_cast<int>(waveform));
}

Phase phase_of(std::uint8_t levels, int n, int frames) {
    constexpr std::array kDirections{0, -1, +1, 0};
    return {kDirections.at(levels >> (6 - 2 * n) & 3), frames};
}

// Each frame moves the ink a fifth of the way that is left. Crude, but it gives every
// recorded table, the four-grey ones included, the result that its authors meant.
Response::Response(std::span<const Phase> phases) {
    constexpr double kLeftAfterFrame = 0.8;
    for (int start = 0; start < 4; ++start) {
        double whiteness = start / 3.0;
        for (const Phase& phase : phases) {
            if (phase.direction != 0 && phase.frames != 0) {
                const double goal = phase.direction > 0 ? 1 : 0;
                whiteness = goal + (whiteness - goal) * std::pow(kLeftAfterFrame, phase.frames);
                drives_ = true;
            }
        }
        result_.at(start) = static_cast<Ink>(std::lround(whiteness * 3));
    }
}

Tables tables_of(std::vector<Response> responses) {
    const bool full = std::all_of(responses.begin(), responses.end(),
                                  [](const Response& r) { return r.erases(); });
    return {full ? Waveform::Full : Waveform::Partial, std::move(responses)};
}

Tables ideal_tables(Waveform kind) {
    const Response black(std::array{Phase{-1, 50}});
    const Response white(std::array{Phase{+1, 50}});
    const Response rest(std::array{Phase{0, 50}});
    if (kind == Waveform::Partial) {
        return {kind, {rest, white, black, rest}};
    }
    return {kind, {black, white, black, white}};
}

}  // namespace epaper::mock
