// SPDX-License-Identifier: GPL-2.0-or-later
#include <bit>
#include <iomanip>

#include "bench/bench.h"
#include "host/core.h"

namespace epaper::bench {

// The allocations of probe. kmalloc() rounds up to a power of two, and vmalloc() to pages.
void count_memory(Verdict& verdict) {
    constexpr std::size_t kPage = 4096;
    // Holds struct epaper_device, whose real size the module of this benchmark checks.
    constexpr std::size_t kDevice = 32768;
    std::cout << "\n| Panel | KiB | Limit |\n|---|--:|--:|\n";
    for (const auto& [compatible, panel] : test::driver_panels()) {
        const std::size_t buffer = epaper_buffer_size(panel);
        const bool nibbles = (panel->quirks & EPAPER_QUIRK_NIBBLES) != 0;
        const std::size_t frame = nibbles ? buffer : buffer * epaper_palette_planes(panel->palette);
        const std::size_t used =
            kDevice + std::bit_ceil(buffer) + (epaper_plan_size(panel) + kPage - 1) / kPage * kPage;
        const std::size_t limit = 4 * frame + 65536;
        std::cout << "| " << panel->name << " | " << used / 1024 << " | " << limit / 1024 << " |\n";
        verdict.require(used <= limit, std::string(panel->name) + ": memory");
    }
}

}  // namespace epaper::bench

int main() {
    try {
        epaper::bench::Verdict verdict;
        std::cout << std::fixed << std::setprecision(1);
        compare_with_captures(verdict);
        change_corners(verdict);
        run_workloads(verdict);
        count_memory(verdict);
        return verdict.finish();
    } catch (const std::exception& error) {
        std::cerr << "epaper-bench: " << error.what() << '\n';
        return 1;
    }
}
