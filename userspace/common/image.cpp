// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/image.h"

#include <iomanip>
#include <sstream>

namespace epaper {

Image rotated(const Image& image, unsigned degrees) {
    Image result = image;
    for (unsigned turns = degrees / 90 % 4; turns > 0; --turns) {
        Image turned(result.height(), result.width());
        for (int y = 0; y < result.height(); ++y) {
            for (int x = 0; x < result.width(); ++x) {
                turned.at(y, result.width() - 1 - x) = result.at(x, y);
            }
        }
        result = std::move(turned);
    }
    return result;
}

std::string difference(const Image& actual, const Image& expected) {
    if (actual == expected) {
        return "";
    }
    std::ostringstream text;
    if (actual.bounds() != expected.bounds()) {
        text << "the size is " << actual.width() << 'x' << actual.height() << ", not "
             << expected.width() << 'x' << expected.height();
        return text.str();
    }
    int count = 0;
    for (int y = 0; y < actual.height(); ++y) {
        for (int x = 0; x < actual.width(); ++x) {
            if (actual.at(x, y) != expected.at(x, y) && count++ == 0) {
                text << "the first at (" << x << ", " << y << ") is #" << std::hex
                     << std::setfill('0') << std::setw(6) << actual.at(x, y) << ", not #"
                     << std::setw(6) << expected.at(x, y);
            }
        }
    }
    return std::to_string(count) + (count == 1 ? " pixel differs; " : " pixels differ; ") +
           text.str();
}

}  // namespace epaper
