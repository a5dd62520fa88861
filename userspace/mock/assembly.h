// SPDX-License-Identifier: GPL-2.0-or-later
// What the controllers behind one glass have in common: the glass, the time and the books.
#pragma once

#include <optional>
#include <random>
#include <string>
#include <vector>

#include "mock/glass.h"
#include "mock/panels.h"
#include "mock/waveform.h"

namespace epaper::mock {

// What a refresh leaves in the two RAM planes. No source settles it.
enum class Planes { Copy, Swap, Keep };
std::optional<Planes> planes_named(std::string_view name);

struct ChipOptions {
    Planes planes = Planes::Copy;
    // Solomon only. Some recordings need them to survive; no datasheet says that they do.
    bool registers_survive_reset = false;
    // UC8179 only: glass whose OTP lacks the waveforms that a forced temperature selects.
    bool early_glass = false;
    bool silent_power_on = false;
    bool low_supply = false;
    // The booster does not come up, which only a Solomon controller can tell.
    bool no_high_voltage = false;
    int celsius = 23;
    // Refreshes take this many times as long, as in the cold.
    int slowdown = 1;
    // All BUSY times are divided by this.
    int speed = 1;
    unsigned seed = 1;
    // The glass starts white, not with noise.
    bool white_glass = false;

    // The rest is for the IT8951. HRDY stays low through an update; else only LUTAFSR shows it.
    bool hrdy_through_update = false;
    // So many requests for the device info are answered with zeros.
    int zero_infos = 0;
    bool vcom_ignored = false;
    // LUTAFSR does not clear after an update.
    bool status_stuck = false;
    // The grey modes that do not flash leave white one level short.
    bool dim_whites = false;
};

struct Refresh {
    Time start;  // the command that set it off
    Time end;    // the glass is finished
    Waveform kind;
    Rect window;
    std::size_t bytes;
    // When high voltage went off, unless another refresh came first.
    std::optional<Time> unpowered = {};
    // IT8951 only: the name of the waveform mode, and the VCOM that it ran with.
    std::string_view mode = {};
    int vcom_mv = 0;
    // Seven-ink glass only: every pixel had the cleaning code, and the glass is blank afterwards.
    bool cleaning = false;
};

struct Violation {
    Time time;
    std::string text;
    // Against the datasheet, but libraries do it on real glass and get away with it.
    bool tolerated;
};

struct Assembly {
    Assembly(const Panel& model, const ChipOptions& chosen);

    void report(const std::string& text, bool tolerated);
    // One controller has begun. With its partner's, that is one refresh of the glass.
    void book_refresh(int die, Waveform kind, const Rect& window, Time end);
    // The controller that has begun a refresh goes on to something else.
    void give_up_on_partner();
    // Books the bytes since the last refresh on that refresh, not on the next.
    void charge_last_refresh();

    const Panel& panel;
    ChipOptions options;
    std::mt19937 random;
    Glass glass;
    Time now{};
    std::vector<Refresh> refreshes;
    std::vector<Violation> violations;
    std::size_t bytes = 0;
    std::size_t bytes_charged = 0;
    // How many controllers have high voltage on.
    int powered = 0;
    // How often high voltage came on while no controller had it on.
    std::size_t booster_starts = 0;
    // The controller whose partner has yet to begin the last refresh.
    std::optional<int> ahead;
};

}  // namespace epaper::mock
