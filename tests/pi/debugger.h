// SPDX-License-Identifier: GPL-2.0-or-later
// The little of gdb's remote protocol that it takes to stop QEMU at a register and to poke it.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "common/system.h"

namespace epaper::test::pi {

// Of virtual addresses.
struct Range {
    std::uint64_t start;
    std::uint64_t size;
};

class Debugger {
public:
    // The machine must be stopped, as it must for all below but the last two.
    explicit Debugger(Fd socket);

    // The addresses are physical.
    std::uint32_t read(std::uint32_t address);
    void write(std::uint32_t address, std::uint32_t value);
    // Runs until just before any access to these, which replace the last ones. Only the first
    // processor runs: if two meet a watchpoint at once while instructions are counted, QEMU aborts.
    void run_until(const std::vector<Range>& ranges);

    bool stops_within(std::chrono::milliseconds time);
    void stop();

private:
    std::string ask(const std::string& command);
    void expect_ok();
    std::string receive();
    bool fill_within(std::chrono::milliseconds time);

    Fd socket_;
    std::string received_;
    std::vector<Range> watched_;
};

}  // namespace epaper::test::pi
