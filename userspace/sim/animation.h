// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <deque>
#include <filesystem>
#include <memory>

#include "common/image.h"
#include "mock/glass.h"

struct GifFileType;

namespace epaper::sim {

// Writes a looping GIF in the colours of the mock's inks, frame by frame.
class Animation {
public:
    // The frames are turned counter-clockwise by `degrees`. Whole frames can be taken out of the
    // file one by one; the others have only the rows that changed, which is quicker on large glass.
    enum class Frames { Whole, Changes };
    Animation(const std::filesystem::path& path, const mock::Glass& glass, unsigned degrees,
              Frames frames);

    void add(const mock::Glass& glass, mock::Time time);
    void finish();

private:
    // What has changed since the frame before.
    struct Frame {
        Rect area;
        Grid<mock::Ink> inks;
        mock::Time time;
    };

    [[nodiscard]] Rect changed_area(const Grid<mock::Ink>& inks) const;
    void write_oldest();
    void require(int result) const;

    std::unique_ptr<GifFileType, void (*)(GifFileType*)> file_;
    unsigned degrees_;
    Frames frames_;
    Grid<mock::Ink> last_;
    // The mock does not answer while a frame is compressed, so that is put off if memory allows.
    std::deque<Frame> held_;
    std::size_t held_pixels_ = 0;
};

}  // namespace epaper::sim
