// SPDX-License-Identifier: GPL-2.0-or-later
// Decoders with large libraries are programs of their own, which only their format's files start.
//
// A program has the file as its standard input. With no arguments it writes a Header; with those
// of to_arguments() it writes the pixels, and then a line for each warning. If it fails, it writes
// the cause instead.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "decode/decoders.h"

namespace epaper::decode {

inline constexpr int kExitRefused = 3;
inline constexpr int kExitDamaged = 4;
inline constexpr int kExitOverMemory = 5;
inline constexpr int kExitOutOfMemory = 6;

// A small drawing can ask for any amount of either.
inline constexpr int kDrawingSeconds = 60;
inline constexpr int kDrawingMegabytes = 320;

std::vector<std::string> to_arguments(const Request& request);
Request from_arguments(std::span<char*> arguments);

Header read_header_with(const std::string& program, int file);
Image decode_with(const std::string& program, int file, const Request& request);

}  // namespace epaper::decode
