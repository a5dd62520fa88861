// SPDX-License-Identifier: GPL-2.0-or-later
// Takes the place of epaperctl on a machine with no panel: it renders its standard input for
// --panel=NAME as "show" does, and stops short of the commit.

#include <span>

#include "epaperctl/descriptions.h"
#include "epaperctl/rendering.h"

int main(int argc, char** argv) {
    using namespace epaper::ctl;
    constexpr std::string_view kOption = "--panel=";
    for (const std::string word : std::span(argv, argc)) {
        if (word.starts_with(kOption)) {
            const Glass glass = glass_of(word.substr(kOption.size()), false);
            const epaper::Image image =
                to_inks(compose(Picture("-"), glass.width, glass.height, {}), glass.inks);
            return glass.inks.with_pure(image.at(0, 0)) != nullptr ? 0 : 1;
        }
    }
    return 2;
}
