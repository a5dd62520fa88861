// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/png_file.h"

#include <png.h>

#include <stdexcept>

namespace epaper {
namespace {

constexpr png_uint_32 kMaxSide = 8192;

void require(int ok, const std::filesystem::path& path, const png_image& png) {
    if (ok == 0) {
        throw std::runtime_error(path.string() + ": " + png.message);
    }
}

}  // namespace

Image read_png(const std::filesystem::path& path) {
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    require(png_image_begin_read_from_file(&png, path.c_str()), path, png);
    if (png.width > kMaxSide || png.height > kMaxSide) {
        png_image_free(&png);
        throw std::runtime_error(path.string() + ": far larger than any panel");
    }
    png.format = PNG_FORMAT_RGB;
    std::vector<png_byte> bytes(std::size_t{3} * png.width * png.height);
    const png_color white{255, 255, 255};
    require(png_image_finish_read(&png, &white, bytes.data(), 0, nullptr), path, png);

    Image image(static_cast<int>(png.width), static_cast<int>(png.height));
    const png_byte* byte = bytes.data();
    for (Rgb& pixel : image.cells()) {
        pixel = byte[0] << 16 | byte[1] << 8 | byte[2];
        byte += 3;
    }
    return image;
}

void write_png(const std::filesystem::path& path, const Image& image) {
    std::vector<png_byte> bytes;
    for (const Rgb pixel : image.cells()) {
        for (const int shift : {16, 8, 0}) {
            bytes.push_back(pixel >> shift & 0xff);
        }
    }
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png.width = image.width();
    png.height = image.height();
    png.format = PNG_FORMAT_RGB;
    require(png_image_write_to_file(&png, path.c_str(), 0, bytes.data(), 0, nullptr), path, png);
}

}  // namespace epaper
