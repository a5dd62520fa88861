// SPDX-License-Identifier: GPL-2.0-or-later
// The panels that the mock can stand in for. Nothing here comes from the driver.
#pragma once

#include <chrono>
#include <span>
#include <string_view>

namespace epaper::mock {

using Time = std::chrono::nanoseconds;

enum class Controller {
    IL0373,
    UC8176,
    UC8179,
    UC8159,
    SSD1677,
    SSD1680,
    SSD1681,
    SSD1683,
    SSD1685
};
enum class Pigments { BlackWhite, BlackWhiteRed, SevenColours };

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
    int write_hz;
    int read_hz;
    // Solomon: the glass is wired with the last gate at the top, and with the SM gate order.
    bool gates_reversed = false;
};

std::span<const Panel> panels();
// Throws, listing the known names, if there is no such panel.
const Panel& find_panel(std::string_view name);

bool is_solomon(const Panel& panel);
std::string_view to_string(Pigments pigments);

}  // namespace epaper::mock
