// SPDX-License-Identifier: GPL-2.0-or-later
// The controller of a panel, or its two, as the pins show them: one BUSY line and one glass.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "mock/die.h"
#include "mock/it8951.h"

namespace epaper::mock {

class Chip {
public:
    // The controllers that took a command, bit 0 for the first, and the code as they know it.
    struct Route {
        unsigned dies = 0;
        std::uint8_t code = 0;
    };

    Chip(const Panel& panel, const ChipOptions& options);
    Chip(const Chip&) = delete;
    Chip& operator=(const Chip&) = delete;

    static std::unique_ptr<Chip> create(const Panel& panel, const ChipOptions& options);

    // The pins. Each acts at the time last passed to advance().
    void advance(Time now);
    void hold_in_reset();
    void release_reset();
    void cut_supply();
    void restore_supply();
    // Bits 0 and 1 are the chip selects that are low. A command's data must go where it went.
    void select(unsigned mask) { selected_ = mask & (panel().chip_selects == 2 ? 3 : 1); }
    void command(std::uint8_t code);
    void data(std::span<const std::uint8_t> bytes);
    Bytes read(std::size_t count);
    // For an IT8951, in place of those three: see It8951.
    Bytes exchange(std::span<const std::uint8_t> out, int hz);
    void deselect();
    // No more data follows: checks the length of the last command.
    void end_command() { each(&Part::end_command); }
    // The host failed in mid-command, so the length of that command is not its fault.
    void abandon_command();
    // Checks that high voltage is not left on.
    void end_of_traffic();
    // BUSY does not reach the host. This holds until high voltage is next off.
    void blind_host() { each(&Part::blind_host); }
    void violate(const std::string& text) { assembly_.report(text, false); }

    [[nodiscard]] const Panel& panel() const { return assembly_.panel; }
    [[nodiscard]] const Glass& glass() const { return assembly_.glass; }
    [[nodiscard]] const std::vector<Refresh>& refreshes() const { return assembly_.refreshes; }
    [[nodiscard]] const std::vector<Violation>& violations() const { return assembly_.violations; }
    [[nodiscard]] std::size_t bytes() const { return assembly_.bytes; }
    [[nodiscard]] Time now() const { return assembly_.now; }
    [[nodiscard]] unsigned selected() const { return selected_; }
    [[nodiscard]] Route last_route() const { return route_; }

    // Of two controllers either can be busy, refreshing or powered, but both must be asleep.
    [[nodiscard]] Time busy_since() const;
    [[nodiscard]] Time busy_until() const { return most(&Part::busy_until); }
    [[nodiscard]] bool busy() const { return most(&Part::busy); }
    [[nodiscard]] bool refreshing() const { return assembly_.ahead || most(&Part::refreshing); }
    [[nodiscard]] bool asleep() const {
        return parts_.front()->asleep() && parts_.back()->asleep();
    }
    [[nodiscard]] bool supplied() const { return most(&Part::supplied); }
    [[nodiscard]] bool high_voltage() const { return powered_dies() != 0; }
    [[nodiscard]] int powered_dies() const { return assembly_.powered; }
    // How often high voltage came on, whether for a refresh or for a reading. An IT8951 has it on
    // only for its updates, and gives 0.
    [[nodiscard]] std::size_t booster_starts() const { return assembly_.booster_starts; }
    // A controller has switched high voltage off, with no reset or power-on since.
    [[nodiscard]] bool switched_off() const;
    [[nodiscard]] Time high_voltage_time() const { return most(&Part::high_voltage_time); }
    // "deep-sleep", "standby", "high-voltage", "refreshing", "off" or an IT8951's "running".
    [[nodiscard]] std::string_view state() const;

    // Null for any other controller. An IT8951 has no dies.
    [[nodiscard]] const It8951* it8951() const { return it8951_.get(); }
    [[nodiscard]] int dies() const { return static_cast<int>(dies_.size()); }
    [[nodiscard]] const Die& die(int index) const { return *dies_.at(index); }
    // These are the first controller's.
    [[nodiscard]] const Bytes& parameters(std::uint8_t code) const {
        return die(0).parameters(code);
    }
    [[nodiscard]] Use use_of(std::uint8_t code) const { return die(0).use_of(code); }

    // What the tests may change while the chip runs.
    ChipOptions& options() { return assembly_.options; }
    [[nodiscard]] const ChipOptions& options() const { return assembly_.options; }

private:
    void each(void (Part::*action)());
    template <typename T>
    [[nodiscard]] T most(T (Part::*figure)() const) const {
        return std::max((*parts_.front().*figure)(), (*parts_.back().*figure)());
    }
    [[nodiscard]] Route route_of(std::uint8_t code) const;
    // Whether data that comes now belongs to the last command.
    [[nodiscard]] bool follows_command() const;

    Assembly assembly_;
    std::vector<std::unique_ptr<Die>> dies_;
    std::unique_ptr<It8951> it8951_;
    // Whichever of those there are.
    std::vector<Part*> parts_;
    unsigned selected_ = 1;
    // Those that command a2 has left listening.
    unsigned listening_ = 3;
    Route route_;
};

}  // namespace epaper::mock
