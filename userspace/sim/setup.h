// SPDX-License-Identifier: GPL-2.0-or-later
// The simulated hardware: which panel, on which board, described how, and broken how.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <variant>

#include "mock/board.h"

namespace epaper::sim {

// GPIO numbers as on a Raspberry Pi.
struct Wiring {
    std::string_view name;
    std::string_view overlay;
    unsigned dc;
    unsigned reset;
    unsigned busy;
    std::optional<unsigned> power;
    bool reset_cuts_supply;
};

std::span<const Wiring> wirings();

struct Fault {
    std::string_view form;
    std::string_view effect;
};

std::span<const Fault> faults();

// A flag, a number or a string.
using Property = std::variant<std::monostate, std::uint32_t, std::string>;

// Each method throws for bad input, and returns *this.
struct Setup {
    explicit Setup(std::string_view panel_name);

    Setup& on_board(std::string_view name);
    // KEY or KEY=VALUE; the KEY of a setting may go without its "epaper-".
    Setup& with(const std::string& property);
    Setup& without(const std::string& property);
    Setup& with_fault(const std::string& fault);
    Setup& at_speed(int factor);

    [[nodiscard]] unsigned rotation() const;

    // What the driver is told, and what is really there.
    std::string named;
    const mock::Panel* panel;
    const Wiring* wiring;
    mock::BoardOptions board;
    std::map<std::string, Property> properties;
    std::set<std::string> omitted;
    std::uint32_t max_transfer = 0;
    bool interrupt = true;
    bool nine_bit_words = true;
    bool has_faults = false;
};

}  // namespace epaper::sim
