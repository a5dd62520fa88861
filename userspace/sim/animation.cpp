// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/animation.h"

#include <gif_lib.h>

#include <algorithm>

#include "mock/glass.h"

namespace epaper::sim {
namespace {

using namespace std::chrono_literals;

constexpr int kColours = 16;

std::array<Rgb, kColours> palette() {
    std::array<Rgb, kColours> colours{};
    for (int ink = 0; ink <= static_cast<int>(mock::Ink::Smeared); ++ink) {
        colours.at(ink) = mock::colour_of(static_cast<mock::Ink>(ink));
    }
    return colours;
}

GifFileType* open_gif(const std::filesystem::path& path) {
    int error = 0;
    GifFileType* file = EGifOpenFileName(path.c_str(), false, &error);
    if (file == nullptr) {
        throw std::runtime_error(path.string() + ": " + GifErrorString(error));
    }
    return file;
}

}  // namespace

Animation::Animation(const std::filesystem::path& path, int width, int height)
    : file_(open_gif(path), [](GifFileType* file) { EGifCloseFile(file, nullptr); }) {
    std::vector<GifColorType> colours;
    for (const Rgb rgb : palette()) {
        colours.push_back({static_cast<GifByteType>(rgb >> 16), static_cast<GifByteType>(rgb >> 8),
                           static_cast<GifByteType>(rgb)});
    }
    const ColorMapObject map{kColours, 4, false, colours.data()};
    EGifSetGifVersion(file_.get(), true);
    require(EGifPutScreenDesc(file_.get(), width, height, 8, 0, &map));

    const std::array<GifByteType, 3> for_ever{1, 0, 0};
    require(EGifPutExtensionLeader(file_.get(), APPLICATION_EXT_FUNC_CODE));
    require(EGifPutExtensionBlock(file_.get(), 11, "NETSCAPE2.0"));
    require(EGifPutExtensionBlock(file_.get(), for_ever.size(), for_ever.data()));
    require(EGifPutExtensionTrailer(file_.get()));
}

void Animation::add(const Image& image, mock::Time time) {
    write_held(time - held_since_);
    held_ = image;
    held_since_ = time;
}

void Animation::finish() {
    write_held(3s);
    int error = 0;
    if (EGifCloseFile(file_.release(), &error) == GIF_ERROR) {
        throw std::runtime_error(std::string("cannot write the recording: ") +
                                 GifErrorString(error));
    }
}

void Animation::write_held(mock::Time duration) {
    if (!held_) {
        return;
    }
    // Browsers take less than 20 ms for 100 ms.
    const int hundredths = static_cast<int>(std::clamp<mock::Time::rep>(duration / 10ms, 2, 65535));
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, hundredths, NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    require(
        EGifPutExtension(file_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));

    const auto colours = palette();
    std::vector<GifPixelType> pixels;
    for (const Rgb rgb : held_->cells()) {
        pixels.push_back(std::find(colours.begin(), colours.end(), rgb) - colours.begin());
    }
    require(EGifPutImageDesc(file_.get(), 0, 0, held_->width(), held_->height(), false, nullptr));
    require(EGifPutLine(file_.get(), pixels.data(), static_cast<int>(pixels.size())));
}

void Animation::require(int result) const {
    if (result == GIF_ERROR) {
        throw std::runtime_error(std::string("cannot write the recording: ") +
                                 GifErrorString(file_->Error));
    }
}

}  // namespace epaper::sim
