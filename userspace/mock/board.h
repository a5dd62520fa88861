// SPDX-License-Identifier: GPL-2.0-or-later
// A panel on a board: the pins as the host sees them, and what can go wrong with them.
#pragma once

#include <functional>
#include <optional>
#include <ostream>
#include <string>

#include "mock/capture.h"
#include "mock/chip.h"

namespace epaper::mock {

Time wire_time(std::size_t bits, int hz);

enum class BusyLine { Normal, Stuck, Tied, Late };

struct BoardOptions {
    ChipOptions chip;
    BusyLine busy = BusyLine::Normal;
    // The line is Normal from this time on.
    std::optional<Time> busy_mended;
    // Transfers with these numbers, counted from 1, fail and do not reach the chip.
    std::size_t first_failing_transfer = 0;
    std::size_t failing_transfers = 0;
    // The panel has no supply until set_power() gives it one.
    bool power_switch = false;
    // RES# also switches the supply, which a long pulse lets collapse.
    bool reset_cuts_supply = false;
    // The controller's data line reaches the host's input as well.
    bool readable = false;
    // Whether BUSY rests at the busy level after power-off, if not as Panel::rests_busy says.
    std::optional<bool> rests_busy = {};
    // The controller latches up at the first reset after this many refreshes. It then holds BUSY
    // and ignores RES# and the bus, until its supply has been cut.
    std::optional<std::size_t> latches_after = {};
    // An IT8951's HRDY drops for a moment after each word that it is sent.
    bool hrdy_pulses = false;
};

class Board {
public:
    Board(const Panel& panel, const BoardOptions& options);

    // From now on traffic goes to `out`, which must outlive the board.
    CaptureWriter& record(std::ostream& out) { return writer_.emplace(out, *chip_); }

    // Everything else acts at the time last passed to advance().
    void advance(Time now);
    void set_reset(bool level);
    void set_power(bool on);
    // Bits 0 and 1 are the chip selects that are low from now on; at first that is 1.
    void select(unsigned mask) { chip_->select(mask); }
    // What BUSY reads while the controller does not drive it. At first it is pulled down, as on
    // a Raspberry Pi.
    void set_busy_pull_up(bool up);
    [[nodiscard]] bool busy_pulled_up() const { return pulled_up_; }
    [[nodiscard]] bool busy_level() const;
    // When the BUSY line may change next, if it may at all.
    [[nodiscard]] std::optional<Time> next_change() const;
    [[nodiscard]] std::size_t busy_edges() const { return busy_edges_; }

    // These return false, or nothing, if the SPI host is to report an error.
    bool write(bool data, std::span<const std::uint8_t> bytes, int hz);
    // Three-wire SPI: bit 8 of each word says whether it is data.
    bool write9(std::span<const std::uint16_t> words, int hz);
    std::optional<Bytes> read(bool data, std::size_t count, int hz);
    // IT8951: one transfer in both directions. The chip select falls before it, if it is high,
    // and rises after it, unless it is held for more transfers or for deselect().
    std::optional<Bytes> exchange(std::span<const std::uint8_t> out, int hz, bool hold = false);
    void deselect();

    Chip& chip() { return *chip_; }
    [[nodiscard]] const Chip& chip() const { return *chip_; }
    BoardOptions& options() { return options_; }
    [[nodiscard]] std::size_t transfers() const { return transfers_; }
    [[nodiscard]] std::size_t resets() const { return resets_; }
    [[nodiscard]] std::size_t supply_cuts() const { return supply_cuts_; }
    [[nodiscard]] bool latched() const { return latched_; }

private:
    bool begin_transfer(int hz, int rating);
    bool count_transfer();
    void deliver(bool data, std::span<const std::uint8_t> bytes);
    void update_supply();
    [[nodiscard]] bool drives_busy() const;
    [[nodiscard]] BusyLine busy_line() const;
    void watch_busy();

    BoardOptions options_;
    std::unique_ptr<Chip> chip_;
    std::optional<CaptureWriter> writer_;
    std::optional<Time> reset_since_;
    bool switched_on_;
    bool collapsed_ = false;
    bool latched_ = false;
    Time cut_since_{};
    bool pulled_up_ = false;
    bool hide_busy_ = false;
    bool last_level_ = false;
    std::size_t busy_edges_ = 0;
    std::size_t transfers_ = 0;
    std::size_t resets_ = 0;
    std::size_t supply_cuts_ = 0;
};

}  // namespace epaper::mock
