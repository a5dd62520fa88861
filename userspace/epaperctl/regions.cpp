// SPDX-License-Identifier: GPL-2.0-or-later
#include "epaperctl/regions.h"

#include <bitset>
#include <cstring>
#include <map>
#include <utility>

namespace epaper::ctl {
namespace {

using Part = Regions::Part;
using Span = Regions::Span;

constexpr int kLeastGround = 48;
// A step of less than this in every channel is soft, as between the bands of a gradient.
constexpr int kSharpStep = 5;
constexpr double kMostSoftEdge = 0.35;
// No pixel of a mark is further than this from a ground.
constexpr int kThickestMark = 8;

template <typename T>
void paint(Grid<T>& grid, const Part& part, T value) {
    for (const Span& span : part) {
        std::fill_n(&grid.at(span.left, span.y), span.right - span.left, value);
    }
}

int area_of(const Part& part) {
    int area = 0;
    for (const Span& span : part) {
        area += span.right - span.left;
    }
    return area;
}

// The first place from `x` on that is not 0, or else `end`.
inline int next_set(const std::uint8_t* row, int x, int end) {
    for (std::uint64_t eight = 0; x + 8 <= end && row[x] == 0; x += 8) {
        std::memcpy(&eight, row + x, sizeof(eight));
        if (eight != 0) {
            break;
        }
    }
    while (x < end && row[x] == 0) {
        ++x;
    }
    return x;
}

// Takes the pixels that are connected to (x, y) and `belong` out of `open`, and into `part`.
template <typename Belongs>
void take_part(Mask& open, int x, int y, Belongs belongs, Part& part) {
    const int width = open.width();
    const auto take_span = [&](int left, int row) {
        std::uint8_t* cells = &open.at(0, row);
        int right = left + 1;
        while (left > 0 && cells[left - 1] != 0 && belongs(left - 1, row)) {
            --left;
        }
        while (right < width && cells[right] != 0 && belongs(right, row)) {
            ++right;
        }
        std::fill(cells + left, cells + right, 0);
        part.push_back({left, right, row});
    };
    part.clear();
    take_span(x, y);
    // The part grows meanwhile.
    for (std::size_t next = 0; next < part.size();) {
        const Span span = part[next++];
        for (const int row : {span.y - 1, span.y + 1}) {
            if (row < 0 || row == open.height()) {
                continue;
            }
            const std::uint8_t* cells = &open.at(0, row);
            for (int at = span.left; (at = next_set(cells, at, span.right)) < span.right; ++at) {
                if (belongs(at, row)) {
                    take_span(at, row);
                }
            }
        }
    }
}

// Calls `visit` with the places of a pixel of `part` and of its neighbour, for each neighbour
// that is set in `others`, as none of the part is.
template <typename Visit>
void each_neighbour(const Part& part, const Grid<std::uint8_t>& others, Visit visit) {
    const int width = others.width();
    const std::uint8_t* cells = others.cells().data();
    for (const Span& span : part) {
        const int first = span.y * width + span.left;
        const int end = span.y * width + span.right;
        if (span.left > 0 && cells[first - 1] != 0) {
            visit(first, first - 1);
        }
        if (span.right < width && cells[end] != 0) {
            visit(end - 1, end);
        }
        for (const int step : {-width, width}) {
            if (first + step < 0 || first + step >= others.bounds().area()) {
                continue;
            }
            for (int at = first + step; (at = next_set(cells, at, end + step)) < end + step; ++at) {
                visit(at - step, at);
            }
        }
    }
}

int step_between(Rgb a, Rgb b) {
    int step = 0;
    for (const int shift : {0, 8, 16}) {
        step = std::max(step, std::abs(static_cast<int>(a >> shift & 0xff) -
                                       static_cast<int>(b >> shift & 0xff)));
    }
    return step;
}

// The faint noise that JPEG leaves on a white page does not divide it.
Rgb bits_that_count(Rgb colour) { return (colour & 0xf0f0f0) == 0xf0f0f0 ? 0xf0f0f0 : kWhite; }

// Whether a pixel that is not set in `mask` is within kThickestMark steps of (x, y).
bool is_near_an_edge(const Mask& mask, int x, int y) {
    const auto is_clear = [&](int column, int row) {
        return mask.bounds().contains({column, row, 1, 1}) && mask.at(column, row) == 0;
    };
    for (int steps = 1; steps <= kThickestMark; ++steps) {
        for (int a = 0, b = steps; b > 0; ++a, --b) {
            if (is_clear(x + b, y + a) || is_clear(x - b, y - a) || is_clear(x - a, y + b) ||
                is_clear(x + a, y - b)) {
                return true;
            }
        }
    }
    return false;
}

}  // namespace

Regions::Regions(const Image& image) : photographs_(image.width(), image.height(), 1) {
    find_grounds(image);
    find_marks();
}

void Regions::find_grounds(const Image& image) {
    const int width = image.width();
    const int height = image.height();
    const Rgb* pixels = image.cells().data();
    Mask open(width, height, 1);
    Mask outside(width, height, 1);
    Part part;
    for (int y = 0; y < height; ++y) {
        const std::uint8_t* row = &open.at(0, y);
        for (int x = 0; (x = next_set(row, x, width)) < width; ++x) {
            const Rgb colour = pixels[y * width + x];
            const auto alike = [=, bits = bits_that_count(colour)](int column, int line) {
                return ((pixels[line * width + column] ^ colour) & bits) == 0;
            };
            // Most of a photograph ends here. What is above or to the left has had its turn.
            if ((x + 1 == width || !alike(x + 1, y)) && (y + 1 == height || !alike(x, y + 1))) {
                continue;
            }
            take_part(open, x, y, alike, part);
            if (area_of(part) < kLeastGround) {
                continue;
            }
            int edge = 0;
            int soft = 0;
            paint<std::uint8_t>(outside, part, 0);
            each_neighbour(part, outside, [&](int own, int other) {
                ++edge;
                soft += step_between(pixels[own], pixels[other]) < kSharpStep ? 1 : 0;
            });
            paint<std::uint8_t>(outside, part, 1);
            if (soft <= kMostSoftEdge * edge) {
                paint<std::uint8_t>(photographs_, part, 0);
                grounds_.push_back(part);
            }
        }
    }
}

void Regions::find_marks() {
    // Marks that are already found do no harm, as a ground lies before each.
    const auto is_thick = [&](const Span& span) {
        for (int x = span.left; x < span.right; ++x) {
            if (!is_near_an_edge(photographs_, x, span.y)) {
                return true;
            }
        }
        return false;
    };
    Mask open = photographs_;
    marks_ = {open.width(), open.height()};
    Part part;
    int count = 0;
    for (int y = 0; y < open.height(); ++y) {
        for (int x = 0; (x = next_set(&open.at(0, y), x, open.width())) < open.width();) {
            take_part(
                open, x, y, [](int, int) { return true; }, part);
            if (std::ranges::none_of(part, is_thick)) {
                paint<std::uint8_t>(photographs_, part, 0);
                paint<std::uint8_t>(marks_, part, 1 + count++ % 255);
            }
        }
    }
}

void Regions::make_grounds_solid(Image& converted) const {
    for (const Part& ground : grounds_) {
        int rim = 0;
        std::map<Rgb, int> inks;
        std::bitset<256> marks;
        each_neighbour(ground, marks_, [&](int own, int mark) {
            ++rim;
            ++inks[converted.cells()[own]];
            marks.set(marks_.cells()[mark]);
        });
        const int area = area_of(ground);
        // A chart's bar has a rim too, but a short one, and keeps its tone.
        const bool carries_text = marks.count() >= 3 && 100 * rim >= area;
        if (carries_text || 8 * rim >= area) {
            const auto [ink, count] =
                *std::ranges::max_element(inks, {}, &std::pair<const Rgb, int>::second);
            if (5 * count >= 4 * rim) {
                paint(converted, ground, ink);
            }
        }
    }
}

}  // namespace epaper::ctl
