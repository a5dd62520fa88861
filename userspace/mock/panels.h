// SPDX-License-Identifier: GPL-2.0-or-later
// The panels that the mock can stand in for. Nothing here comes from the driver.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <span>
#include <string_view>

#include "mock/command.h"

namespace epaper::mock {

using Time = std::chrono::nanoseconds;

// Each stands for all the parts that behave as it does.
enum class Controller {
    // UltraChip and its kin, with two planes of one bit a pixel.
    IL0373,
    UC8171,
    UC8175,
    UC8176,
    UC8179,
    UC8253,
    UC8276,
    JD79653,
    JD79686,
    EK79686,
    IL91874,
    // The same commands, with other pixel formats.
    IL0376,
    UC8159,
    // One plane of ink codes. The last four have no published part number.
    JD7966x,
    SSD2677,
    Key66,        // small four-ink glass, unlocked by command 66
    Key66Narrow,  // the same with a one-byte width
    KeyAA,        // four, six and seven inks, unlocked by command aa
    KeyF0,        // each half of the 13.3" six-ink glass
    // Words with a preamble in place of D/C#, and 16 greys.
    IT8951,
    // Solomon. The first three have a single RAM command.
    IL3829,
    IL3895,
    SSD1608,
    SSD1619,
    SSD1675A,
    SSD1675B,
    SSD1677,
    SSD1680,
    SSD1681,
    SSD1683,
    SSD1685
};

enum class Pigments {
    BlackWhite,
    BlackWhiteRed,
    SevenColours,
    BlackWhiteYellow,
    FourColours,  // black, white, yellow and red
    SixColours,   // Spectra 6
    SixteenGreys,
};

// How the host tells apart two controllers behind one glass. The first has the left half.
enum class Pairing {
    None,
    ChipSelects,
    CommandBit,     // bit 7 of a command about RAM picks the second
    SelectCommand,  // command a2 picks those that listen
};

// A few bytes, written as a list.
class ByteList {
public:
    constexpr ByteList() = default;
    constexpr ByteList(std::initializer_list<std::uint8_t> bytes) : size_(bytes.size()) {
        std::copy(bytes.begin(), bytes.end(), bytes_.begin());
    }

    [[nodiscard]] std::span<const std::uint8_t> bytes() const { return {bytes_.data(), size_}; }
    [[nodiscard]] bool contains(unsigned byte) const {
        return std::ranges::count(bytes(), byte) != 0;
    }

private:
    std::array<std::uint8_t, 7> bytes_{};
    std::size_t size_ = 0;
};

// What belongs to one glass and its OTP, and does not follow from the controller.
struct Traits {
    // The part's name, where it is not that of its Controller.
    std::string_view chip = {};
    Pairing pairing = Pairing::None;

    // The rows of RAM, where the glass is run with more than its controller is known to have.
    int ram_rows = 0;
    // The RAM column at the left edge while command 21 has not chosen the sources.
    int first_source = 0;
    // The first source is at the right, or the first gate at the bottom.
    bool sources_reversed = false;
    bool gates_reversed = false;
    // Solomon: wired for the SM gate order.
    bool gates_interlaced = false;
    // The gates run outwards from the middle row, upwards and downwards in turn.
    bool gates_folded = false;
    // The recordings hold the glass the other way up than all of the above says.
    bool upside_down = false;

    // Without command 61 the resolution is that of the glass.
    bool preset_resolution = false;
    // Command 50 after a reset, which sets the polarity of the planes; 0 for the usual value.
    std::uint8_t data_interval = 0;
    // Red is in plane 10, and black and white in plane 13.
    bool planes_exchanged = false;
    // The planes change places at each refresh, but tables 22 and 23 do not follow them.
    bool tables_alternate = false;
    // A three- or seven-ink refresh of less than the whole glass goes wrong.
    bool no_window_refresh = false;
    // The last row in command 83 is the first that is not in the window.
    bool window_end_exclusive = false;
    // Solomon: the OTP has the full waveform for display mode 2 as well.
    bool mode_two_is_full = false;

    // The forced temperatures that select each waveform of the OTP.
    ByteList full_at = {};
    ByteList fast_at = {};
    ByteList partial_at = {};
    ByteList grey_at = {};
    // An uploaded full waveform of no more frames than this is the fast one.
    int fast_frames = 0;
    // How far a frame moves the ink, in percent of the way that is left.
    int ink_step = 20;

    // The command, with its first parameters, that must come before the set-up.
    ByteList key = {};
    std::span<const VendorCommand> vendor = {};
    // Commands that a library misuses on this glass with no harm done: sent although unknown, too
    // short, or with pixels beyond the RAM. That is a warning here, and an error elsewhere.
    ByteList slips = {};

    // IT8951: what its device info says.
    std::string_view lut = {};
    std::uint32_t image_buffer = 0;
};

struct Panel {
    std::string_view name;
    Controller controller;
    std::string_view chip_name;
    int width;
    int height;
    Pigments pigments;
    // How long BUSY lasts, in ms; 0 where the glass has no such waveform.
    int power_on_ms;
    int power_off_ms;
    int full_ms;
    int fast_ms;
    int partial_ms;
    int write_hz = 0;
    int read_hz;
    bool busy_high;
    int chip_selects;
    Traits traits;
    // No source has a shorter pulse on RES# for this panel.
    Time least_reset = {};
    // After power-off BUSY stays at the busy level, until the next reset or power-on.
    bool rests_busy = false;
    // Both controllers must get the refresh command at the same instant.
    bool refreshes_together = false;
};

std::span<const Panel> panels();
// Letter case does not count, and "waveshare-" may be left out where that is no other's name.
// Throws, offering the nearest names, if there is no such panel.
const Panel& find_panel(std::string_view name);
// The entry for a module that is also sold with an UltraChip controller, or null.
const Panel* ultrachip_variant(const Panel& panel);

bool is_solomon(const Panel& panel);
bool is_ite(const Panel& panel);
int controllers_of(const Panel& panel);
std::string_view to_string(Pigments pigments);

}  // namespace epaper::mock
