// SPDX-License-Identifier: GPL-2.0-or-later
#include "support/auto_rules.h"

#include <array>
#include <cstdlib>
#include <functional>

namespace epaper::test {
namespace {

// Beyond its edge a picture goes on as it ends. So many pixels of that are worked on too.
constexpr int kMargin = 16;

using Numbers = Grid<int>;

int least(int a, int b) { return std::min(a, b); }
int most(int a, int b) { return std::max(a, b); }

// What `fold` makes of the cells from `before` to `after` away, both ways, as far as there are any.
template <typename Fold>
Numbers around(const Numbers& cells, int before, int after, Fold fold) {
    Numbers result = cells;
    for (const bool down : {false, true}) {
        const Numbers from = result;
        for (int y = 0; y < cells.height(); ++y) {
            for (int x = 0; x < cells.width(); ++x) {
                for (int d = before; d <= after; ++d) {
                    const int u = std::clamp(down ? x : x + d, 0, cells.width() - 1);
                    const int v = std::clamp(down ? y + d : y, 0, cells.height() - 1);
                    result.at(x, y) = fold(result.at(x, y), from.at(u, v));
                }
            }
        }
    }
    return result;
}

// 1 all around which `alike` holds of each cell with the one to its left and the one above.
template <typename Alike>
Numbers is_level(const Numbers& cells, Alike alike) {
    Numbers result(cells.width(), cells.height());
    for (int y = 1; y < cells.height(); ++y) {
        for (int x = 1; x < cells.width(); ++x) {
            const int own = cells.at(x, y);
            result.at(x, y) =
                alike(own, cells.at(x - 1, y)) && alike(own, cells.at(x, y - 1)) ? 1 : 0;
        }
    }
    return around(result, -1, 2, least);
}

// The 6x6 pixels around a cell. Their lumas are rounded down to even numbers.
struct Window {
    int low = 0;
    int high = 0;
    bool steady = false;
    bool near_steady = false;
    bool near_sharp = false;

    [[nodiscard]] int contrast() const { return high - low; }
    // 2 for a strong contrast, 1 for a faint one, or 0.
    [[nodiscard]] int strength() const {
        return (contrast() >= 10 ? 1 : 0) + (contrast() >= 64 ? 1 : 0);
    }
    [[nodiscard]] bool is_drawn() const { return near_steady || near_sharp; }
    [[nodiscard]] bool is_clean() const { return high < 44 || low >= 240; }
    [[nodiscard]] bool may_be_shadow() const { return near_sharp && is_clean(); }
    [[nodiscard]] bool is_pale() const { return high >= 216; }

    [[nodiscard]] bool has_mark() const {
        if (may_be_shadow()) {
            return low < 4 && contrast() >= 10;
        }
        if (steady) {
            return contrast() >= 10;
        }
        if (near_steady || high >= 252) {
            return contrast() >= (near_sharp ? 32 : 16);
        }
        return contrast() >= 160;
    }

    [[nodiscard]] bool is_blank() const {
        return is_drawn() && !has_mark() &&
               (is_clean() || (contrast() < 32 && (low < 44 || high >= 240)));
    }
};

// Step 1.
Grid<Window> measure(const Numbers& lumas) {
    const int width = lumas.width() / 2;
    const int height = lumas.height() / 2;
    Numbers low(width, height);
    Numbers high(width, height);
    Numbers corners(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const auto [darkest, lightest] =
                std::minmax({lumas.at(2 * x, 2 * y), lumas.at(2 * x + 1, 2 * y),
                             lumas.at(2 * x, 2 * y + 1), lumas.at(2 * x + 1, 2 * y + 1)});
            low.at(x, y) = darkest / 2 * 2;
            high.at(x, y) = lightest / 2 * 2;
            corners.at(x, y) = lumas.at(2 * x, 2 * y);
        }
    }
    low = around(low, -1, 1, least);
    high = around(high, -1, 1, most);

    // A step of one level is a photograph's grain.
    Numbers steady = is_level(corners, [](int a, int b) { return (a ^ b) != 1 || a < 24; });
    const Numbers dark = is_level(low, std::equal_to());
    const Numbers light =
        is_level(high, [](int a, int b) { return std::min(a, 240) == std::min(b, 240); });
    Numbers sharp(width, height);
    for (std::size_t i = 0; i < sharp.cells().size(); ++i) {
        steady.cells()[i] &= dark.cells()[i] | light.cells()[i];
        sharp.cells()[i] = high.cells()[i] - low.cells()[i] >= 88 ? 1 : 0;
    }
    const Numbers near_steady = around(steady, -2, 2, most);
    const Numbers near_sharp = around(sharp, -4, 4, most);

    Grid<Window> windows(width, height);
    for (std::size_t i = 0; i < sharp.cells().size(); ++i) {
        windows.cells()[i] = {low.cells()[i], high.cells()[i], steady.cells()[i] != 0,
                              near_steady.cells()[i] != 0, near_sharp.cells()[i] != 0};
    }
    return windows;
}

struct Pixel {
    int strength = 0;
    bool light = true;
    // 1 if it is clearly light, -1 if it is clearly dark, or 0.
    int clearly = 0;
    // It is in a stroke that is thin along its row, and along its column.
    bool upright = false;
    bool lying = false;

    [[nodiscard]] bool is_thin() const { return upright || lying; }
};

class Analysis {
public:
    Analysis(const Image& source, int shift)
        : shift_(shift),
          colours_((source.width() / 2 + kMargin + 1) * 2, (source.height() / 2 + kMargin + 1) * 2),
          lumas_(colours_.width(), colours_.height()),
          pixels_(colours_.width(), colours_.height()) {
        each_pixel(0, [&](int x, int y) {
            colours_.at(x, y) = source.at(std::clamp(x - kMargin - shift, 0, source.width() - 1),
                                          std::clamp(y - kMargin, 0, source.height() - 1)) &
                                kWhite;
            lumas_.at(x, y) = luma_of(colours_.at(x, y));
        });
        windows_ = measure(lumas_);
        each_pixel(0, [&](int x, int y) { sort(x, y); });
        each_pixel(2, [&](int x, int y) { find_thin(x, y); });
    }

    // Step 4, for a position in the source.
    [[nodiscard]] Treatment treat(int column, int row) const {
        const int x = column + kMargin + shift_;
        const int y = row + kMargin;
        const Window& window = window_at(x, y);
        const bool light = pixels_.at(x, y).light;
        Treatment result{.tone = lumas_.at(x, y), .clean = window.is_drawn(), .light = light};
        if (window.is_blank()) {
            result.white = window.is_pale();
        } else if (window.has_mark() && window.strength() == 2) {
            treat_strong(x, y, result);
        } else if (window.has_mark()) {
            treat_faint(x, y, (column + 2 * row) % 5, result);
        }

        const bool is_bar = colours_.at(x, y) == 0x00aa00 || colours_.at(x, y) == 0x00aaaa;
        if (!result.white && is_bar && window.near_steady && (light || window.strength() < 2)) {
            result.white = true;
        }
        return result;
    }

private:
    template <typename Visit>
    void each_pixel(int border, Visit visit) const {
        for (int y = border; y < lumas_.height() - border; ++y) {
            for (int x = border; x < lumas_.width() - border; ++x) {
                visit(x, y);
            }
        }
    }

    template <typename Test>
    static bool any_in(const Rect& rect, Test test) {
        for (int n = 0; n < rect.area(); ++n) {
            if (test(rect.x + n % rect.w, rect.y + n / rect.w)) {
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] const Window& window_at(int x, int y) const { return windows_.at(x / 2, y / 2); }

    // Step 2.
    void sort(int x, int y) {
        const Window& window = window_at(x, y);
        if (window.strength() > 0) {
            const int luma = lumas_.at(x, y) / 2 * 2;
            const int margin = 2 * (window.contrast() / 8 + window.contrast() / 32);
            pixels_.at(x, y) = {.strength = window.strength(),
                                .light = 2 * luma >= window.low + window.high,
                                .clearly = (luma >= window.high - margin ? 1 : 0) -
                                           (luma <= window.low + margin ? 1 : 0)};
        }
    }

    // Whether a neighbour is clearly light or dark, in a window as strong as the pixel's own.
    [[nodiscard]] bool is_of_kind(int x, int y, int dx, int dy, int kind) const {
        const Pixel& other = pixels_.at(x + dx, y + dy);
        return other.clearly == kind && other.strength == pixels_.at(x, y).strength;
    }

    // How many pixels lie between the nearest two of the kind `ground`, if each is at most two
    // steps of (dx, dy) away.
    [[nodiscard]] int gap_at(int x, int y, int dx, int dy, int ground) const {
        const auto steps_to_ground = [&](int way) {
            for (const int steps : {1, 2}) {
                if (is_of_kind(x, y, way * steps * dx, way * steps * dy, ground)) {
                    return steps;
                }
            }
            return 99;
        };
        return steps_to_ground(-1) + steps_to_ground(1) - 1;
    }

    // Step 3.
    void find_thin(int x, int y) {
        Pixel& pixel = pixels_.at(x, y);
        if (pixel.strength == 0) {
            return;
        }
        const Window& window = window_at(x, y);
        const bool black_or_white =
            pixel.strength == 2 &&
            ((pixel.clearly > 0 && window.high >= 240) || (pixel.clearly < 0 && window.low < 44));
        const int own_kind = pixel.light ? 1 : -1;
        const auto is_thin_along = [&](int dx, int dy) {
            const bool partly =
                !is_of_kind(x, y, -dx, -dy, own_kind) && !is_of_kind(x, y, dx, dy, own_kind);
            return gap_at(x, y, dx, dy, -own_kind) <= (black_or_white || partly ? 3 : 2);
        };
        pixel.upright = is_thin_along(1, 0);
        pixel.lying = is_thin_along(0, 1);

        // A pixel that is clearly neither, between two that are, is a hairline or a slit.
        for (const int ground : {-1, 1}) {
            const bool across = pixel.clearly == 0 && gap_at(x, y, 1, 0, ground) == 1;
            const bool down = pixel.clearly == 0 && gap_at(x, y, 0, 1, ground) == 1;
            pixel.upright = pixel.upright || across;
            pixel.lying = pixel.lying || down;
            pixel.light = across || down ? ground < 0 : pixel.light;
        }
    }

    // Whether either row of a pair has a lying stroke of this strength in that column.
    [[nodiscard]] bool has_lying(int x, int y, int strength) const {
        return pixels_.at(x, y).strength == strength &&
               (pixels_.at(x, y & ~1).lying || pixels_.at(x, y | 1).lying);
    }

    [[nodiscard]] bool is_near_short_lying(int x, int y, int strength) const {
        return any_in({x - 4, (y & ~1) - 4, 9, 10}, [&](int u, int v) {
            const auto lies = [&](int dx) { return has_lying(u + dx, v, strength); };
            return lies(0) && !(lies(2) && lies(4)) && !(lies(-2) && lies(-4));
        });
    }

    [[nodiscard]] bool is_in_stroke(int x, int y) const {
        return any_in({x - 1, y - 1, 3, 3}, [&](int u, int v) {
            return pixels_.at(u, v).is_thin() && pixels_.at(u, v).light == pixels_.at(x, y).light;
        });
    }

    [[nodiscard]] bool is_on_edge(int x, int y) const {
        const Pixel& own = pixels_.at(x, y);
        const auto differs = [&](const Pixel& other) {
            return other.light != own.light && (own.strength < 2 || other.strength == 2);
        };
        return differs(pixels_.at(x - 1, y)) || differs(pixels_.at(x + 1, y)) ||
               differs(pixels_.at(x, y - 1)) || differs(pixels_.at(x, y + 1));
    }

    // Whether the darkest and the lightest pixel of a small cross are far apart in any channel.
    [[nodiscard]] bool differs_in_colour(int x, int y) const {
        std::vector<std::pair<int, Rgb>> cross;
        for (int d = -2; d <= 2; ++d) {
            cross.emplace_back(lumas_.at(x + d, y), colours_.at(x + d, y));
            cross.emplace_back(lumas_.at(x, y + d), colours_.at(x, y + d));
        }
        const Rgb dark = std::ranges::min(cross).second;
        const Rgb light = std::ranges::max(cross).second;
        return std::ranges::any_of(std::array{0, 8, 16}, [&](int shift) {
            return std::abs(static_cast<int>(dark >> shift & 0xff) -
                            static_cast<int>(light >> shift & 0xff)) >= 80;
        });
    }

    void treat_strong(int x, int y, Treatment& result) const {
        const auto is_upright = [&](int u, int v) {
            return pixels_.at(u, v).upright && pixels_.at(u, v).strength == 2;
        };
        const auto is_thin = [&](int u, int v) { return pixels_.at(u, v).is_thin(); };
        if (is_in_stroke(x, y) || (is_on_edge(x, y) && any_in({x - 2, y - 2, 5, 5}, is_thin)) ||
            (any_in({x - 6, (y & ~1) - 4, 13, 10}, is_upright) && is_near_short_lying(x, y, 2))) {
            result.white = result.light;
        } else if (is_on_edge(x, y)) {
            result.tone = result.light ? window_at(x, y).high : window_at(x, y).low;
            result.clean = true;
        }
    }

    // `phase` is the pixel's place in the pattern of five.
    void treat_faint(int x, int y, int phase, Treatment& result) const {
        const Window& window = window_at(x, y);
        const bool in_stroke = is_in_stroke(x, y);
        const bool is_mark =
            result.light ? window.low < 56 && !window.may_be_shadow() : window.is_pale();
        const bool sparse = window.contrast() >= 16 && (window.steady || !window.near_sharp) &&
                            (window.high < 72 || window.low >= 200);
        if (differs_in_colour(x, y) && (in_stroke || is_near_short_lying(x, y, 1))) {
            result.white = result.light;
        } else if (is_mark && in_stroke) {
            result.faint = true;
            result.white = (phase == 0 || phase == 2) == result.light;
        } else if (is_mark && sparse && (!window.is_clean() || is_on_edge(x, y))) {
            result.white = (phase == 0) == result.light;
        }
    }

    int shift_;
    Image colours_;
    Numbers lumas_;
    Grid<Pixel> pixels_;
    Grid<Window> windows_;
};

}  // namespace

Grid<Treatment> treatments_of(const Image& source, int shift) {
    const Analysis analysis(source, shift);
    Grid<Treatment> treatments(source.width(), source.height());
    for (int y = 0; y < source.height(); ++y) {
        for (int x = 0; x < source.width(); ++x) {
            treatments.at(x, y) = analysis.treat(x, y);
        }
    }
    return treatments;
}

}  // namespace epaper::test
