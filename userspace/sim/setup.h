// SPDX-License-Identifier: GPL-2.0-or-later
// The simulated hardware: which panel, on which board, described how, and broken how.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "description/description.h"
#include "mock/board.h"

namespace epaper::sim {

// GPIO numbers as on a Raspberry Pi.
struct Wiring {
    std::string_view name;
    std::string_view overlay;
    std::optional<unsigned> dc;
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

// The compatible and the SPI device name of a panel that a property names.
inline const std::string kGenericName = "panel-epaper-spi";

// A flag, a number or a string.
using Property = std::variant<std::monostate, std::uint32_t, std::string>;

inline const std::string kVcomProperty = "epaper-vcom-millivolt";

// Each method throws for bad input, and returns *this.
struct Setup {
    explicit Setup(const std::string& panel_name);
    // A panel that the driver gets as a firmware file.
    explicit Setup(description::Description own);

    Setup& on_board(std::string_view name);
    // KEY or KEY=VALUE; the KEY of a setting may go without its "epaper-".
    Setup& with(const std::string& property);
    Setup& without(const std::string& property);
    Setup& with_fault(const std::string& fault);
    Setup& at_speed(int factor);

    [[nodiscard]] unsigned rotation() const;

    // What the driver is told, and what is really there.
    std::shared_ptr<const description::Description> named;
    std::shared_ptr<const mock::Panel> panel;
    bool from_firmware = false;
    const Wiring* wiring;
    mock::BoardOptions board;
    std::map<std::string, Property> properties;
    std::set<std::string> omitted;
    // The GPIOs that are the chip selects, or none if the SPI host drives them itself.
    std::vector<unsigned> select_lines;
    std::uint32_t max_transfer = 0;
    bool interrupt = true;
    bool nine_bit_words = true;
    bool has_faults = false;
};

}  // namespace epaper::sim
