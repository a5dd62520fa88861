// SPDX-License-Identifier: GPL-2.0-or-later
// On the host: boots a guest under QEMU and runs one command in it.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>

#include "common/process.h"
#include "sim/setup.h"

namespace epaper::sim {

// The exit status when the simulator, and not the command, has something to complain of.
inline constexpr int kSimulatorFailed = 125;

// In the guest, the folder that it shares with the simulator.
inline const std::filesystem::path kGuestControl = "/run/epaper-sim/control";

struct Guest {
    std::string kernel = "stock-6.12";
    std::filesystem::path out;
    bool console = false;
    std::chrono::seconds timeout{900};
    // On the checked kernel this goes into the device tree.
    std::optional<Setup> setup;
    // Where to put the file "record" that the command leaves in kGuestControl, if anywhere.
    std::filesystem::path record;
    Arguments command;
};

// Returns the command's status. Throws if the guest hangs or its kernel warns.
int run_guest(const Guest& guest);

// The first line of a kernel log that reports a bug, or nothing.
std::optional<std::string> find_kernel_warning(const std::string& log);
// While the kernel patches itself at boot, one of QEMU's processors may still run the breakpoint
// that another has taken out. No module of ours was loaded then, so the guest is booted again.
bool died_of_emulation(const std::string& log);

}  // namespace epaper::sim
