// SPDX-License-Identifier: GPL-2.0-or-later
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <stdexcept>

#include "common/system.h"
#include "epaperctl/decoders.h"
#include "epaperctl/picture.h"
#include "epaperctl/resampler.h"

// Last, as its macros take many common names.
#include <magick/api.h>

namespace epaper::ctl {
namespace {

using MagickImage = std::unique_ptr<::Image, void (*)(::Image*)>;

// Beyond this, decoded pixels go to a temporary file.
constexpr magick_int64_t kMemoryForPixels = 64 << 20;

class Errors {
public:
    Errors() { GetExceptionInfo(&info_); }
    Errors(const Errors&) = delete;
    Errors& operator=(const Errors&) = delete;
    ~Errors() { DestroyExceptionInfo(&info_); }

    ExceptionInfo* get() { return &info_; }

    void require(bool ok, const std::string& format) const {
        if (ok && info_.severity < ErrorException) {
            return;
        }
        const std::string reason = info_.reason != nullptr ? info_.reason : "no picture in it";
        throw std::runtime_error(info_.severity == ResourceLimitError ||
                                         info_.severity == CacheError
                                     ? "too large to decode: " + reason
                                     : "truncated or damaged " + format + " file: " + reason);
    }

private:
    ExceptionInfo info_{};
};

void start_magick() {
    static const bool kStarted = [] {
        InitializeMagickEx(nullptr, MAGICK_OPT_NO_SIGNAL_HANDER, nullptr);
        SetMagickResourceLimit(MemoryResource, kMemoryForPixels);
        SetMagickResourceLimit(MapResource, kMemoryForPixels);
        return true;
    }();
    static_cast<void>(kStarted);
}

// The first frame alone.
MagickImage load(int file, const std::string& format,
                 ::Image* (*how)(const ImageInfo*, ExceptionInfo*)) {
    start_magick();
    const Stream stream = stream_from_start(file);
    const std::unique_ptr<ImageInfo, void (*)(ImageInfo*)> info(CloneImageInfo(nullptr),
                                                                DestroyImageInfo);
    (format + ":picture").copy(info->filename, MaxTextExtent - 1);
    info->file = stream.get();
    info->subrange = 1;
    Errors errors;
    MagickImage image(how(info.get(), errors.get()), DestroyImageList);
    errors.require(image != nullptr, format);
    return image;
}

// A BMP of 24 bits may declare an alpha mask. The library then believes it, and reads no alpha.
bool lacks_declared_alpha(const DecodeRequest& request) {
    constexpr off_t kBitsPerPixelAt = 28;
    std::uint8_t bits = 0;
    return request.format == "BMP" && pread(request.file, &bits, 1, kBitsPerPixelAt) == 1 &&
           bits != 16 && bits != 32;
}

Rgb over_white(const PixelPacket& pixel, bool has_alpha) {
    const unsigned clear = has_alpha ? ScaleQuantumToChar(pixel.opacity) : 0;
    const auto blend = [clear](Quantum value) {
        return (ScaleQuantumToChar(value) * (255 - clear) + 255 * clear + 127) / 255;
    };
    return blend(pixel.red) << 16 | blend(pixel.green) << 8 | blend(pixel.blue);
}

}  // namespace

Stream stream_from_start(int file) {
    check(lseek(file, 0, SEEK_SET), "cannot read");
    Stream stream(fdopen(check(dup(file), "cannot read"), "rb"), std::fclose);
    if (!stream) {
        throw_errno("cannot read");
    }
    return stream;
}

Header read_other_header(int file, const std::string& format) {
    const MagickImage image = load(file, format, PingImage);
    const ImageAttribute* orientation = GetImageAttribute(image.get(), "EXIF:Orientation");
    return {static_cast<std::int64_t>(image->columns), static_cast<std::int64_t>(image->rows),
            orientation != nullptr ? static_cast<int>(std::strtol(orientation->value, nullptr, 10))
                                   : 1};
}

Image decode_other(const DecodeRequest& request) {
    const MagickImage image = load(request.file, request.format, ReadImage);
    const int columns = static_cast<int>(image->columns);
    const int rows = static_cast<int>(image->rows);
    if (!Rect{0, 0, columns, rows}.contains(request.part)) {
        throw std::runtime_error("the picture is not of the size that its header gives");
    }
    if (image->colorspace == CMYKColorspace) {
        TransformColorspace(image.get(), RGBColorspace);
    }
    const bool has_alpha = image->matte != 0 && !lacks_declared_alpha(request);
    Resampler resampler(request.part, request.width, request.height);
    std::vector<Rgb> row(columns);
    Errors errors;
    for (int y = 0; y < rows; ++y) {
        const PixelPacket* pixels = AcquireImagePixels(image.get(), 0, y, columns, 1, errors.get());
        errors.require(pixels != nullptr, request.format);
        std::transform(pixels, pixels + columns, row.begin(),
                       [&](const PixelPacket& pixel) { return over_white(pixel, has_alpha); });
        resampler.add_row(row);
    }
    return resampler.result();
}

}  // namespace epaper::ctl
