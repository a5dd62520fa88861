// SPDX-License-Identifier: GPL-2.0-or-later
// The IT8951: what a desktop does on the largest glass, and the pictures of the recordings.

#include <iomanip>

#include "bench/bench.h"
#include "common/png_file.h"
#include "host/virtual_panel.h"
#include "mock/replay.h"
#include "support/captures.h"
#include "support/pictures.h"

namespace epaper::bench {
namespace {

using std::chrono::milliseconds;
using test::VirtualPanel;

constexpr int kClockHz = 24'000'000;
constexpr int kA2Ms = 120;

struct Outcome {
    std::string_view mode;
    std::size_t bytes;
    // From the commit until the glass has the change, or with `greys` all its greys too.
    double ms;
};

Outcome measure(VirtualPanel& panel, const Image& picture, bool greys) {
    const std::size_t bytes = panel.chip().bytes();
    const mock::Time committed = panel.now();
    panel.picture() = picture;
    panel.commit();
    if (greys) {
        panel.run_until_shown();
    } else {
        panel.run_for(milliseconds(100));
    }
    const mock::Refresh& last = panel.refreshes().back();
    return {last.mode, panel.chip().bytes() - bytes, to_ms(last.end - committed)};
}

// Each starts from standby, unless it follows another. The waveform is the fastest that is safe.
void desktop(Verdict& verdict, const std::string& name) {
    VirtualPanel panel(name, {.clock_hz = kClockHz});
    const mock::Panel& model = panel.chip().panel();
    const Rect all = panel.picture().bounds();
    const auto rest_with = [&](const Image& picture) {
        panel.picture() = picture;
        panel.commit();
        panel.run_until_quiet();
    };
    const auto step = [&](const std::string& what, const Image& picture, int waveform_ms,
                          int bits) {
        const Outcome outcome = measure(panel, picture, false);
        const double floor =
            waveform_ms + to_ms(mock::wire_time(1UL * bits * all.area(), kClockHz));
        std::cout << "| " << name << " | " << what << " | " << outcome.mode << " | "
                  << outcome.bytes << " | " << outcome.ms << " | " << floor << " | "
                  << std::setprecision(2) << outcome.ms / floor << std::setprecision(1) << " |\n";
        verdict.require(outcome.ms >= waveform_ms && outcome.ms <= 1.15 * floor &&
                            (bits != 0 || outcome.bytes < 1024),
                        name + ": " + what);
    };
    const auto typed = [&](Rgb ink, Rgb ground) {
        Image picture(all.w, all.h, ground);
        test::draw_letter(picture, {1000, 700, 16, 32}, 1, ink, ground);
        rest_with(picture);
        test::draw_letter(picture, {1016, 700, 16, 32}, 2, ink, ground);
        return picture;
    };
    step("a character on white", typed(kBlack, kWhite), kA2Ms, 0);
    step("a character on dark grey", typed(0xdddddd, 0x222222), model.partial_ms, 0);
    rest_with(test::page_of_text(all.w, all.h, 0, kBlack, kWhite));
    step("a smooth page, scrolled", test::page_of_text(all.w, all.h, 1, kBlack, kWhite),
         model.partial_ms, 1);
    step("scrolled again", test::page_of_text(all.w, all.h, 2, kBlack, kWhite), kA2Ms, 1);
    panel.run_until_quiet();
    step("a photograph", test::Random(1).collage(all.w, all.h), model.full_ms, 4);
    verdict.require(panel.chip().violations().empty(), name + ": no violation");
}

void beside(Verdict& verdict, const std::filesystem::path& folder) {
    const mock::Replay theirs = mock::replay(folder / "wire.txt", {.clock_hz = kClockHz});
    VirtualPanel panel("it8951", {.clock_hz = kClockHz});
    for (const mock::ReplayStep& step : theirs.steps) {
        const Outcome ours = measure(panel, read_png(folder / step.picture), true);
        std::cout << "| " << folder.filename().string() << " " << step.picture << " | " << ours.mode
                  << " | " << ours.bytes << " | " << step.bytes << " | " << ours.ms << " | "
                  << to_ms(step.time_to_glass) << " |\n";
        verdict.require(panel.glass() == panel.picture(), folder.string() + ": " + step.picture);
        panel.run_for(milliseconds(1000));
    }
}

}  // namespace

void measure_it8951(Verdict& verdict) {
    std::cout << "\n| Panel | Change | Mode | Bytes | Commit to glass, ms | Floor | Ratio |\n"
                 "|---|---|---|--:|--:|--:|--:|\n";
    desktop(verdict, "it8951-7in8");
    desktop(verdict, "it8951-10in3");
    if (test::captures().empty()) {
        return;
    }
    std::cout << "\n| Step | Last mode | Bytes | Theirs | Commit to glass, ms | Theirs, from the "
                 "first byte |\n|---|---|--:|--:|--:|--:|\n";
    for (const char* name : {"it8951.waveshare", "it8951.gxepd2"}) {
        beside(verdict, test::captures_folder() / "catalogue" / name);
    }
}

}  // namespace epaper::bench
