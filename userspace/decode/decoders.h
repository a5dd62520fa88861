// SPDX-License-Identifier: GPL-2.0-or-later
// What every format's decoder offers. Each function reads the file from its start, and throws
// the cause.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "common/image.h"

namespace epaper::decode {

// The caller names the format in front of this cause.
class Damaged : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

struct Header {
    int width = 0;
    int height = 0;
    int orientation = 1;  // as in EXIF
    // It has no pixels of its own, and is drawn at any size.
    bool is_drawing = false;
};

// Which other files a picture may read.
struct Links {
    bool allowed = false;
    // The picture's own folder, without symbolic links. It is empty if the picture has none.
    std::string folder;
};

// `part` of the picture, scaled to `width` by `height`.
struct Request {
    Header header;
    Rect part;
    int width = 0;
    int height = 0;
    // The factor before `part` and the size were rounded, for a drawing.
    double scale = 1;
    Rgb background = kWhite;
    Links links;
    // If this is not null, it gets a line for each thing that the result lacks.
    std::vector<std::string>* warnings = nullptr;
};

struct Decoder {
    // Refuses what is past the format's limit.
    Header (*read_header)(int file);
    Image (*decode)(int file, const Request& request);
};

extern const Decoder kBmp;
extern const Decoder kGif;
extern const Decoder kJpeg;
extern const Decoder kPng;
extern const Decoder kPnm;

// Each program of decode/programs defines its one.
extern const Decoder kOfThisProgram;

}  // namespace epaper::decode
