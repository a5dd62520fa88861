// SPDX-License-Identifier: GPL-2.0-or-later
// The IT8951's memory, which holds a byte for each pixel, and the loads that fill it.
#pragma once

#include <array>
#include <optional>

#include "mock/assembly.h"

namespace epaper::mock {

class ImageMemory {
public:
    explicit ImageMemory(Assembly& assembly);

    void scramble() { fill_with_noise(bytes_, assembly_.random); }

    // `area` is in the coordinates that the format's rotation gives; without one it is everything.
    void begin_load(std::uint32_t address, unsigned format, std::optional<Rect> area);
    // Whole words, as they are on the wire.
    void load(std::span<const std::uint8_t> words);
    void end_load();
    void abandon_load() { load_.reset(); }
    [[nodiscard]] bool loading() const { return load_.has_value(); }

    // Whether the rows of `area` are in the host's part of the memory; a violation if not.
    bool check_range(std::uint32_t address, const Rect& area);
    [[nodiscard]] const std::uint8_t* row(std::uint32_t address, int y) const;

private:
    struct Load {
        std::uint32_t address = 0;
        Rect area;
        unsigned rotation = 0;
        bool big_endian = false;
        int per_byte = 1;
        // The pixels that each byte on the wire stands for, in reading order.
        std::array<std::array<std::uint8_t, 4>, 256> pixels{};
        // The words of the row that has yet to be completed.
        Bytes pending;
        std::size_t row_bytes = 0;
        std::size_t received = 0;
        int rows = 0;
        bool refused = false;
    };

    void store_row(Load& load, const std::uint8_t* words);

    Assembly& assembly_;
    Bytes bytes_;
    Bytes unpacked_;
    std::optional<Load> load_;
};

}  // namespace epaper::mock
