// SPDX-License-Identifier: GPL-2.0-or-later
// What a waveform does to black-and-white ink.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "mock/glass.h"

namespace epaper::mock {

enum class Waveform { Full, Fast, Partial };
std::string_view to_string(Waveform waveform);

// A stretch of a waveform: towards white (+1), towards black (-1) or at rest (0).
struct Phase {
    int direction;
    int frames;
};

// The n-th of the four 2-bit levels in a table byte. Both makers use 1 for black, 2 for white.
Phase phase_of(std::uint8_t levels, int n, int frames);

// The effect of one table.
class Response {
public:
    explicit Response(std::span<const Phase> phases);

    [[nodiscard]] bool drives() const { return drives_; }
    // Whether the result is the same whatever was there before, as after a full refresh.
    [[nodiscard]] bool erases() const { return result_.front() == result_.back(); }
    [[nodiscard]] Ink applied_to(Ink ink) const {
        if (ink <= Ink::White) {
            return result_[static_cast<int>(ink)];
        }
        return erases() ? result_.front() : Ink::Smeared;
    }

private:
    std::array<Ink, 4> result_{};
    bool drives_ = false;
};

// A whole waveform: a response for each value of 2 * (old is white) + (new is white).
struct Tables {
    Waveform kind;
    std::vector<Response> responses;
};

// Uploaded tables are a full waveform if all four erase, and otherwise a partial one.
Tables tables_of(std::vector<Response> responses);
// Stands in for a waveform in OTP, whose figures are not known.
Tables ideal_tables(Waveform kind);

}  // namespace epaper::mock
