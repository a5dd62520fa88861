// SPDX-License-Identifier: GPL-2.0-or-later
// The conditions under which each refresh of a capture ran: all that acts on the ink but does
// not show in the mock's picture.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "mock/chip.h"
#include "mock/pauses.h"

namespace epaper::mock {

// What is said of the second of two controllers begins with this.
inline const std::string kSecond = "second ";

// A register at the last command to switch high voltage on.
struct Preset {
    std::string value;
    // It was written for this refresh, and is not left over from an earlier one.
    bool fresh;
    // The booster starts with it.
    bool supply;
};

struct Conditions {
    int line;
    Waveform kind;
    Facts at_refresh;
    std::map<std::string, Preset> at_power_on;
    // What led up to it, pixels, addresses and readings aside.
    std::set<std::string> commands;
    // How high voltage went off, and how the chip went to sleep, if that came next.
    std::optional<std::string> power_off;
    std::optional<std::string> sleep;
    // The rest is about the wires, from the reset or refresh before it until the next.
    Pauses pauses = {};
    // For each command to glass with two chip selects, the masks of those that were low.
    std::map<std::string, std::set<unsigned>> selects = {};
    // The shortest pulse on RES#, counted only up to the least that the panel needs.
    std::optional<Time> reset_pulse = {};
};

// Looks on while one controller is driven.
class DieLog {
public:
    void after_reset();
    // `bytes` are a command and its parameters.
    void after_command(const Chip& chip, const Die& die, std::span<const std::uint8_t> bytes,
                       int line);

    [[nodiscard]] const std::vector<Conditions>& refreshes() const { return refreshes_; }

private:
    void note_power_on(const Die& die);
    void note_refresh(const Die& die, Waveform kind, int line);
    void note_power_off(const Die& die, const std::string& command);
    void start_afresh();

    std::vector<Conditions> refreshes_;
    std::vector<std::string> commands_;
    std::set<std::uint8_t> written_;
    std::map<std::string, Preset> at_power_on_;
    Facts at_last_refresh_;
    bool powered_after_picture_ = false;
    bool powered_since_refresh_ = false;
    // No reset has come since the last refresh.
    bool continues_ = false;
    std::size_t power_ons_ = 0;
    std::size_t power_offs_ = 0;
};

// Looks on while a panel is driven. Each controller has a log of its own for its registers.
class ConditionsLog {
public:
    void after_reset(const Chip& chip, Time pulse);
    void after_wait() { pauses_.after_wait(); }
    void after_delay(Time delay) { pauses_.after_delay(delay); }
    void after_command(const Chip& chip, std::span<const std::uint8_t> bytes, int line);

    // One for each refresh of the glass.
    [[nodiscard]] std::vector<Conditions> refreshes() const;

private:
    void note_wires(const Chip& chip, std::span<const std::uint8_t> bytes);

    std::array<DieLog, 2> logs_;
    PauseLog pauses_;
    // By the number of the refresh.
    std::map<std::size_t, std::map<std::string, std::set<unsigned>>> selects_;
    std::map<std::size_t, Time> reset_pulses_;
    std::size_t refreshes_seen_ = 0;
};

}  // namespace epaper::mock
