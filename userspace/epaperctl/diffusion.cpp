// SPDX-License-Identifier: GPL-2.0-or-later
#include "epaperctl/diffusion.h"

#include <array>
#include <cmath>

#include "colour/mixer.h"

namespace epaper::ctl {
namespace {

// Both choosers take a colour and the error that has come to its pixel. They return an ink's pure
// colour, and leave the error that goes on.

// Glass without colour takes luma as it is, which is lighter than linear light would be.
class GreyChooser {
public:
    using Error = int;

    explicit GreyChooser(const colour::Inks& inks) {
        for (int tone = 0; tone < 256; ++tone) {
            Between& greys = between_.at(tone);
            for (const colour::Ink& ink : inks.all) {
                const int grey = luma_of(ink.pure);
                greys.darker = grey <= tone ? std::max(greys.darker, grey) : greys.darker;
                greys.lighter = grey >= tone ? std::min(greys.lighter, grey) : greys.lighter;
            }
        }
    }

    Rgb operator()(Rgb colour, Error& error) const {
        const int tone = luma_of(colour);
        const auto [darker, lighter] = between_[tone];
        const int wanted = kLevel * tone + error;
        // Without a branch, which no processor could predict.
        const int up = -static_cast<int>(wanted > kLevel / 2 * (darker + lighter));
        const int grey = darker + (up & (lighter - darker));
        error = darker == lighter ? 0 : wanted - kLevel * grey;
        return 0x010101 * grey;
    }

private:
    static constexpr int kLevel = 256;

    struct Between {
        int darker = 0;
        int lighter = 255;
    };

    std::array<Between, 256> between_;
};

// The error is counted in shares of the inks, so that none strays into a colour that lacks it.
class InkChooser {
public:
    // A lane for each ink, which makes one register of SSE2 or NEON.
    using Error = std::int16_t __attribute__((vector_size(16)));

    explicit InkChooser(const colour::Inks& inks)
        : mixer_(inks), pure_(inks.pure_colours()), nodes_(std::size_t{kNodes} * kStrides[0]) {
        for (int value = 0; value < 256; ++value) {
            const int node = std::min(value / kStep, kNodes - 2);
            steps_.at(value) = {node, (value - kStep * node) << 16};
        }
        for (const Rgb pure : pure_) {
            steps_.at(pure & 0xff).is_blue_of_an_ink = true;
        }
    }

    // The ink that is owed most, of those in the mixture.
    Rgb operator()(Rgb colour, Error& owed) {
        if (steps_[colour & 0xff].is_blue_of_an_ink &&
            std::ranges::find(pure_, colour) != pure_.end()) {
            owed = Error{};
            return colour;
        }
        constexpr Error kLanes{0, 1, 2, 3, 4, 5, 6, 7};
        const Error mixture = mix(colour);
        const Error in_use = mixture > 0;
        owed = (owed + mixture) & in_use;
        const Error ranks = in_use ? (owed & ~7) | kLanes : Error{} + INT16_MIN;
        const Error best = fold(ranks, [](Error a, Error b) { return a > b ? a : b; });
        // By their sum, so that the rounding of the shares does not add up.
        owed -= (ranks == best) & fold(mixture, [](Error a, Error b) { return a + b; });
        return pure_[best[0] & 7];
    }

private:
    using Node = std::uint16_t __attribute__((vector_size(16)));
    static_assert(std::tuple_size_v<colour::Shares> <= 8);

    // Mixtures are solved at every fifteenth value of each channel, as they are needed.
    static constexpr int kStep = 15;
    static constexpr int kNodes = 255 / kStep + 1;
    static constexpr std::array<int, 3> kStrides{kNodes * kNodes, kNodes, 1};
    // Times kStep, it still fits a lane.
    static constexpr float kWhole = 4096;

    // Combines all lanes, into every lane.
    template <typename Combine>
    static Error fold(Error e, Combine combine) {
        e = combine(e, __builtin_shufflevector(e, e, 4, 5, 6, 7, 0, 1, 2, 3));
        e = combine(e, __builtin_shufflevector(e, e, 2, 3, 0, 1, 6, 7, 4, 5));
        return combine(e, __builtin_shufflevector(e, e, 1, 0, 3, 2, 5, 4, 7, 6));
    }

    [[gnu::noinline]] void solve(int at) {
        colour::Triple srgb{};
        for (int i = 0; i < 3; ++i) {
            const int value = at / kStrides.at(i) % kNodes * kStep;
            srgb.at(i) = value / 255.0;
        }
        const colour::Shares shares = mixer_.solve(srgb);
        for (std::size_t i = 0; i < shares.size(); ++i) {
            nodes_[at][i] = static_cast<std::uint16_t>(std::lround(kWhole * shares.at(i)));
        }
        solved_.at(at) = true;
    }

    [[gnu::always_inline]] Node weighted(int at, int weight) {
        if (!solved_[at] && weight != 0) [[unlikely]] {
            solve(at);
        }
        return nodes_[at] * static_cast<std::uint16_t>(weight);
    }

    // Between the four nodes of a tetrahedron, so that a grey takes only those of greys.
    Error mix(Rgb colour) {
        int at = 0;
        // How far the colour is past the node, above the stride of that axis.
        const auto axis = [&](int shift, int stride) {
            const Step& step = steps_[colour >> shift & 0xff];
            at += step.node * stride;
            return step.past | stride;
        };
        const int red = axis(16, kStrides[0]);
        const int green = axis(8, kStrides[1]);
        const int blue = axis(0, kStrides[2]);
        const int most = std::max(std::max(red, green), blue);
        const int least = std::min(std::min(red, green), blue);
        const int middle = red + green + blue - most - least;
        const Node sum = weighted(at, kStep - (most >> 16)) +
                         weighted(at + (most & 0xffff), (most >> 16) - (middle >> 16)) +
                         weighted(at + ((most + middle) & 0xffff), (middle >> 16) - (least >> 16)) +
                         weighted(at + kStrides[0] + kStrides[1] + kStrides[2], least >> 16);
        return __builtin_convertvector((sum + 8) >> 4, Error);
    }

    // Of a channel's value.
    struct Step {
        int node;
        int past;
        bool is_blue_of_an_ink;
    };

    colour::Mixer mixer_;
    std::vector<Rgb> pure_;
    std::vector<Node> nodes_;
    std::array<bool, std::size_t{kNodes} * kStrides[0]> solved_{};
    std::array<Step, 256> steps_{};
};

template <typename Chooser>
void diffuse_with(Chooser choose, Image& image, const Mask& mask) {
    using Error = typename Chooser::Error;
    const int width = image.width();
    // Ahead of a pixel, what has come to its row; behind it, what goes to the next. There is a
    // spare column at each side.
    std::vector<Error> errors(width + 2);
    for (int y = 0; y < image.height(); ++y) {
        Rgb* pixels = &image.at(0, y);
        const std::uint8_t* wanted = &mask.at(0, y);
        const int step = y % 2 == 0 ? 1 : -1;
        Error ahead{};
        Error below{};
        Error below_ahead{};
        int x = step > 0 ? 0 : width - 1;
        for (int left = width; left > 0; --left, x += step) {
            Error error{};
            if (wanted[x] != 0) {
                error = errors[x + 1] + ahead;
                pixels[x] = choose(pixels[x], error);
            }
            const Error sixteenth = (error + 8) >> 4;
            ahead = error - 9 * sixteenth;
            errors[x + 1 - step] = below + 3 * sixteenth;
            below = below_ahead + 5 * sixteenth;
            below_ahead = sixteenth;
        }
        errors[x + 1 - step] = below;
    }
}

}  // namespace

void diffuse(Image& image, const Mask& mask, const colour::Inks& inks) {
    if (epaper_is_coloured(inks.palette)) {
        diffuse_with(InkChooser(inks), image, mask);
    } else {
        diffuse_with(GreyChooser(inks), image, mask);
    }
}

}  // namespace epaper::ctl
