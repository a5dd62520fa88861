// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "common/image.h"
#include "mock/panels.h"

struct GifFileType;

namespace epaper::sim {

// Writes a looping GIF in the colours of the mock's inks, frame by frame.
class Animation {
public:
    Animation(const std::filesystem::path& path, int width, int height);

    void add(const Image& image, mock::Time time);
    void finish();

private:
    void write_held(mock::Time duration);
    void require(int result) const;

    std::unique_ptr<GifFileType, void (*)(GifFileType*)> file_;
    // A frame is written only once it is known how long it lasts.
    std::optional<Image> held_;
    mock::Time held_since_{};
};

}  // namespace epaper::sim
