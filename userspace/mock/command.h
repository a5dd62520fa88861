// SPDX-License-Identifier: GPL-2.0-or-later
// The entries of a controller's command set.
#pragma once

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace epaper::mock {

using Bytes = std::vector<std::uint8_t>;

enum class Use {
    Write,    // a register, or a command with no parameters
    Supply,   // a register that the booster starts with
    Series,   // a door to hidden registers: it stands for each different write since the reset
    Action,   // its parameters are not kept
    Address,  // says where pixels go
    Ram,
    Read,
    Check,  // prepares a reading, or does nothing
    Otp,
};

struct Command {
    std::uint8_t code;
    std::size_t min = 0;
    std::size_t max = 0;
    Bytes initial = {};
    Use use = Use::Write;
};

// A command, or a length, that only the recordings of some glass vouch for.
struct VendorCommand {
    std::uint8_t code;
    std::size_t min = 1;
    std::size_t max = min;
    Use use = Use::Write;
};

// As "0.2 ms" or "50 ms".
std::string in_ms(std::chrono::nanoseconds time);
std::string hex(unsigned byte);
std::string hex(std::span<const std::uint8_t> bytes);

}  // namespace epaper::mock
