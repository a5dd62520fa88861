// SPDX-License-Identifier: GPL-2.0-or-later
// Faults that go on and on must not wear the glass out by having one picture drawn again.

#include "host/policy_checks.h"
#include "support/pictures.h"

namespace epaper::test {
namespace {

using mock::BusyLine;

// The first attempt, which may be a partial refresh, and three more.
constexpr std::size_t kMostRefreshes = 4;

// Calls `act` at the given time after the start of every refresh, until `end`.
void in_every_refresh(VirtualPanel& panel, Time after, Time end, const std::function<void()>& act,
                      std::size_t seen) {
    if (panel.refreshes().size() > seen) {
        panel.at(panel.refreshes().back().start + after, act);
    }
    if (panel.now() < end) {
        panel.at(panel.now() + 50ms, [=, &panel, count = panel.refreshes().size()] {
            in_every_refresh(panel, after, end, act, count);
        });
    }
}

void strike(VirtualPanel& panel, int kind, Time length) {
    mock::BoardOptions& board = panel.board().options();
    if (kind == 0) {
        board.first_failing_transfer = panel.board().transfers() + 1;
        board.failing_transfers = 1;
        return;
    }
    // A wire that breaks while the line is asserted cannot be told from the end of the work.
    if (kind == 2 && panel.chip().busy()) {
        return;
    }
    board.busy = kind == 1 ? BusyLine::Stuck : BusyLine::Tied;
    board.busy_mended = panel.now() + length;
}

TEST(Redraws, NoFaultHoweverLongItLastsCausesMoreThanFourRefreshesOfOnePicture) {
    const Names names = panels_under_test();
    std::size_t most = 0;
    for (unsigned seed = 0; seed < 60; ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        Random random(seed);
        VirtualPanel panel(seed % 15 == 0 ? "it8951" : names.at(seed % names.size()),
                           {.interrupt = random.one_in(2)});
        panel.set(EPAPER_SET_PROFILE, EPAPER_PROFILE_INTERACTIVE);
        panel.commit();
        panel.run_for(1min);
        const std::size_t before = panel.refreshes().size();

        const int kind = random.between(0, 2);
        const Time length = random.between(1, 90) * 1s;
        const auto act = [&] { strike(panel, kind, length); };
        if (random.one_in(3)) {
            repeat(panel, 200, random.between(3000, 9000) * 1ms, [&](int /*n*/) { act(); });
        } else {
            const Time after = random.one_in(2) ? 60ms : random.between(60, 20'000) * 1ms;
            in_every_refresh(panel, after, panel.now() + 20min, act, before);
        }
        panel.paint({8, 8, 16, 16}, kBlack);
        panel.run_until_quiet();

        // After a reset an IT8951 runs INIT before each attempt.
        const auto count = static_cast<std::size_t>(
            std::count_if(panel.refreshes().begin() + static_cast<long>(before),
                          panel.refreshes().end(), [](const auto& r) { return r.mode != "INIT"; }));
        EXPECT_LE(count, kMostRefreshes);
        EXPECT_FALSE(panel.chip().high_voltage());
        most = std::max(most, count);

        // Once the fault is over, showing the same picture again is enough.
        panel.board().options().failing_transfers = 0;
        panel.run_for(2min);
        commit_asking(panel, EPAPER_REQUEST_STILL);
        panel.run_until_quiet();
        EXPECT_PICTURE(panel.glass(), panel.picture());
        EXPECT_EQ(panel.status().state, EPAPER_STATE_IDLE);
    }
    EXPECT_EQ(most, kMostRefreshes) << "no seed reached the bound";
}

TEST(Redraws, ALineThatShowsEverythingButRefreshesStaysAFault) {
    VirtualPanel panel("gdew029t5");
    panel.paint({8, 8, 16, 16}, kBlack);
    // It is tied from the pixels, which take 20 ms, until well after the refresh.
    std::size_t tied_at_bytes = 0;
    repeat(panel, 120'000, 1ms, [&](int /*n*/) {
        if (panel.chip().bytes() > tied_at_bytes + 8000 && !panel.chip().busy()) {
            tied_at_bytes = panel.chip().bytes();
            strike(panel, 2, 7s);
        }
    });
    panel.run_until_quiet();
    EXPECT_EQ(panel.refreshes().size(), 3U);
    EXPECT_EQ(panel.engine().fault, EPAPER_FAULT_SILENT);
}

TEST(Redraws, ARefreshThatHasFinishedIsNotRepeatedWhenBusySticksAfterIt) {
    for (const std::string name : {"gdew029t5", "gdew0213z16", "waveshare-epd7in5_V2"}) {
        VirtualPanel panel(name);
        panel.paint({8, 8, 16, 16}, kBlack);
        const std::function<void()> watch = [&] {
            if (!panel.refreshes().empty() && panel.now() > panel.refreshes()[0].end + 2ms) {
                strike(panel, 1, 30s);
            } else {
                panel.at(panel.now() + 1ms, watch);
            }
        };
        watch();
        panel.run_for(1h);
        EXPECT_GE(panel.engine().counters[EPAPER_COUNT_ERRORS], 1U) << name;
        EXPECT_EQ(panel.refreshes().size(), 1U) << name;
        EXPECT_PICTURE(panel.glass(), panel.picture());
        EXPECT_EQ(panel.status().state, EPAPER_STATE_IDLE) << name;
    }
}

}  // namespace
}  // namespace epaper::test
