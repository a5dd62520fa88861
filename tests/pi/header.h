// SPDX-License-Identifier: GPL-2.0-or-later
// A Pi's pin header: turns writes to the GPIO and SPI registers into what mock panels see.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "mock/board.h"

namespace epaper::test::pi {

// From "BCM2835 ARM Peripherals", at the addresses that a Pi 2 or 3 has them.
inline constexpr std::uint32_t kGpio = 0x3f200000;
inline constexpr std::uint32_t kGpset0 = 0x1c;
inline constexpr std::uint32_t kGpclr0 = 0x28;
inline constexpr std::uint32_t kGplev0 = 0x34;

// As the register GPPUD has them.
enum class Pull { None, Down, Up };

// A panel, and the GPIOs that it is really on.
struct Wires {
    std::string panel;
    std::vector<unsigned> selects;
    unsigned dc;
    unsigned reset;
    unsigned busy;
    std::optional<unsigned> power = {};
};

struct Attached {
    explicit Attached(Wires given);

    Wires wires;
    mock::Board board;
    // The pull resistor of BUSY.
    Pull busy_pull = Pull::Down;
    // The chip selects that were low for each command code, as masks.
    std::map<std::uint8_t, std::set<unsigned>> selects_by_command;
    // The glass after each refresh.
    std::vector<Image> pictures;
    // The controller's state each time that its supply was cut.
    std::vector<std::string> cut_in;
    // Bytes since CS# fell, and how often it has fallen since the last command.
    std::size_t bytes_in_frame = 0;
    std::size_t frames_in_command = 0;
};

class Header {
public:
    explicit Header(const std::vector<Wires>& panels);

    void set_core_clock(int hz) { core_hz_ = hz; }
    void advance(mock::Time now);
    // Any write of the processor; those to other devices are ignored.
    void write(std::uint32_t address, std::uint32_t value);

    // The pins that the panels hold high.
    [[nodiscard]] std::uint32_t inputs() const;
    // A long plane is going out with a chip select pulse for every byte.
    [[nodiscard]] bool in_bytewise_plane() const;
    [[nodiscard]] std::deque<Attached>& panels() { return panels_; }
    // What is wrong on the bus, as against at one panel.
    [[nodiscard]] const std::set<std::string>& faults() const { return faults_; }

private:
    [[nodiscard]] unsigned function(unsigned pin) const;
    [[nodiscard]] bool level(unsigned pin, bool undriven) const;
    [[nodiscard]] unsigned selected(const Attached& panel) const;
    void set_pull(std::uint32_t pins);
    void pass_on_pins();
    void shift_out(std::uint8_t byte);

    std::deque<Attached> panels_;
    std::set<std::string> faults_;
    std::array<std::uint32_t, 3> functions_{};
    std::uint32_t outputs_ = 0;
    Pull next_pull_ = Pull::None;
    std::uint32_t spi_control_ = 0;
    std::uint32_t divider_ = 0;
    int core_hz_ = 0;
};

}  // namespace epaper::test::pi
