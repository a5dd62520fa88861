// SPDX-License-Identifier: GPL-2.0-or-later
// The capture format, described in Documentation/simulator.md.
#pragma once

#include <istream>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "mock/chip.h"

namespace epaper::mock {

struct CaptureEvent {
    enum class Type { Reset, Command, Read, Wait, Delay, Expect, Select, Transfer };

    Type type;
    int line;
    Bytes bytes = {};       // Command, Read: the command byte first; Transfer: those sent
    std::size_t count = 0;  // Read
    Time delay = {};        // Delay; Reset: the pulse, or 0 if the capture does not say
    std::string file = {};  // Expect
    unsigned selects = 0;   // Select: as for Board::select()
    Bytes reply = {};       // Transfer: those that came back, if the capture says
};

struct Capture {
    std::string source;
    const Panel* panel = nullptr;
    std::vector<CaptureEvent> events;
};

// For a module that comes with either of two controllers, the traffic decides the panel.
// Throws "source:line: cause" for the first line that is malformed.
Capture parse_capture(const std::string& text, const std::string& source);

// Writes traffic as it passes. Call each method before the chip sees the event.
class CaptureWriter {
public:
    CaptureWriter(std::ostream& out, const Chip& chip);

    void reset(Time low_for);
    void command(std::uint8_t code);
    void data(std::span<const std::uint8_t> bytes);
    void read(std::size_t count);
    // These come after the chip has answered, and flush() ends the assertion.
    void exchange(std::span<const std::uint8_t> out, std::span<const std::uint8_t> in);
    void abandon_assertion();
    void expect(const std::string& file);
    void flush();

private:
    // Returns whether it wrote a "wait".
    bool pass_time(Time until);

    std::ostream& out_;
    const Chip& chip_;
    std::string line_;
    std::string reply_;
    Time written_until_;
    unsigned selects_ = 0;
};

}  // namespace epaper::mock
