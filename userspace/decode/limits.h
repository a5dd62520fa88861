// SPDX-License-Identifier: GPL-2.0-or-later
// The refusals that come before any pixel is decoded.
#pragma once

#include <cstdint>

#include "decode/decoders.h"

namespace epaper::decode {

// For a format that is decoded in pieces, and for one whose library holds the whole picture.
inline constexpr int kStreamedMegapixels = 500;
inline constexpr int kHeldMegapixels = 64;

// How every decoder's std::bad_alloc is reported.
inline constexpr const char* kOutOfMemory = "too large to decode: out of memory";

// The header of a picture of this size, or throws. `kind` follows the limit in the message.
Header header_within(std::int64_t width, std::int64_t height, int megapixels = kStreamedMegapixels,
                     const std::string& kind = "");

// Throws unless the machine has that much memory to spare.
void require_memory(std::int64_t bytes);
// The same, if the scratch file is itself in memory.
void require_room(int scratch, std::int64_t bytes);

}  // namespace epaper::decode
