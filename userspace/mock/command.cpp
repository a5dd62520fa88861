// SPDX-License-Identifier: GPL-2.0-or-later
#include "mock/command.h"

namespace epaper::mock {

std::string in_ms(std::chrono::nanoseconds time) {
    const auto tenths = time / std::chrono::microseconds(100);
    return std::to_string(tenths / 10) +
           (tenths % 10 == 0 ? "" : "." + std::to_string(tenths % 10)) + " ms";
}

std::string hex(unsigned byte) {
    constexpr std::string_view kDigits = "0123456789abcdef";
    return {kDigits[byte >> 4 & 15], kDigits[byte & 15]};
}

std::string hex(std::span<const std::uint8_t> bytes) {
    std::string text;
    for (const std::uint8_t byte : bytes) {
        text += (text.empty() ? "" : " ") + hex(byte);
    }
    return text;
}

}  // namespace epaper::mock
