// SPDX-License-Identifier: GPL-2.0-or-later
// The mock must catch what a wrong driver would do.

#include "mock/board.h"
#include "mock/replay.h"
#include "support/checks.h"

namespace epaper::test {
namespace {

// Events are separated by semicolons here.
mock::Replay play(const std::string& panel, std::string events,
                  mock::Planes planes = mock::Planes::Copy) {
    std::replace(events.begin(), events.end(), ';', '\n');
    return mock::replay(mock::parse_capture("panel " + panel + "\nreset\nwait\n" + events, "w"), "",
                        {.chip = {.planes = planes}});
}

std::string fill(const std::string& command, const std::string& byte, int count) {
    std::string line = "cmd " + command;
    for (int i = 0; i < count; ++i) {
        line += " " + byte;
    }
    return line + ";";
}

const std::string kUcReady = "cmd 00 1f; cmd 61 80 01 28; cmd 04; wait;";
const std::string kUcWhite = kUcReady + fill("13", "ff", 4736) + "cmd 12; wait;";
const std::string kSsdReady = "cmd 01 7f 01 00; cmd 44 00 16; cmd 45 00 00 7f 01;";
const std::string kSsdWhite =
    kSsdReady + fill("24", "ff", 8832) + fill("26", "ff", 8832) + "cmd 22 f7; cmd 20; wait;";
const std::string kSsdFirstByte = "cmd 44 00 00; cmd 45 00 00 00 00; cmd 4e 00; cmd 4f 00 00;";
const std::string kSsdPartial = "cmd 22 ff; cmd 20; wait;";

TEST(Mock, ReportsEachBrokenRule) {
    struct Case {
        std::string panel;
        std::string events;
        std::string violation;
    };
    const std::vector<Case> cases{
        {"gdew029t5", "cmd 04; cmd 50 97", "command 50 while busy"},
        {"gdew029t5", kUcReady + "cmd 12; cmd 02", "command 02 during a refresh"},
        {"gdew029t5", kUcReady + "cmd 12; reset", "reset during a refresh"},
        {"gdew029t5", "cmd 07 a5; cmd 04", "command 04 in deep sleep"},
        {"gdew029t5", "cmd 00 1f; cmd 12", "refresh without power"},
        {"gdew029t5", kUcReady + "cmd 00 3f; cmd 12", "table that was not uploaded"},
        {"gdew029t5", kUcReady + "cmd 91; cmd 90 00 87 00 00 00 08 01; cmd 12",
         "window out of range"},
        {"gdew029t5", kUcReady + "cmd 91; cmd 90 00 07 00 00 00 08 01; cmd 12",
         "end is not greater"},
        {"gdew029t5", kUcReady + fill("13", "00", 4737), "more data than the window holds"},
        {"gdew029t5", kUcReady + fill("13", "00", 4735), "less data than the window holds"},
        {"gdew029t5", "cmd 61 80 01", "command 61 with 2 parameters"},
        {"gdew029t5", "cmd a0 a5", "programs the OTP"},
        {"gdew029t5", "cmd 44 00 0f", "not known to the IL0373"},
        {"gdew029t5", "read 50 1", "gives no answer"},
        {"gdew029t5", kUcReady + "delay 2001; cmd 02", "high voltage left on for over 2 s"},
        {"gdew029t5", kUcReady, "high voltage left on at the end"},
        {"gdew029t5", kUcReady + "cmd 07 a5", "deep sleep entered with high voltage on"},
        {"gdew0213z16", "cmd 00 1f; cmd 04; wait; cmd 12", "colour mode"},
        {"gdew075t8", "cmd 61 80 02 80 01; cmd 04; wait; cmd 12", "resolution out of range"},
        {"gdem035t81", "cmd 22 c7; cmd 20", "no waveform loaded"},
        {"gdem035t81", "cmd 22 34; cmd 20", "refresh without power"},
        {"gdem035t81", "cmd 22 d7; cmd 20", "no fast waveform"},
        {"gdem035t81", "cmd 4e 1b; cmd 24 00", "RAM address out of range"},
        {"gdem035t81", "cmd 21 00 00; cmd 20", "place of the glass is not known"},
        {"gdem035t81", "cmd 30", "programs the OTP"},
        {"gdem035t81", kSsdWhite + kSsdFirstByte + "cmd 26 00;" + kSsdPartial,
         "old plane that is not what the glass shows"},
        {"gdeq0426t82", "cmd 01 df 01 00; cmd 20", "gate order"},
    };
    for (const Case& c : cases) {
        EXPECT_THAT(violations_of(*play(c.panel, c.events).chip), HasSubstr(c.violation));
    }
    EXPECT_EQ(violations_of(*play("gdem035t81", kSsdWhite).chip), "");
    EXPECT_EQ(violations_of(*play("gdew029t5", kUcWhite + "cmd 02; wait; cmd 07 a5").chip), "");
}

TEST(Mock, ReportsAClockOverTheRatingAndAShortReset) {
    mock::Board board(mock::find_panel("gdew029t5"), {.readable = true});
    board.write(false, mock::Bytes{0x71}, 10'000'000);
    EXPECT_EQ(violations_of(board.chip()), "");
    board.read(true, 1, 7'000'000);
    board.write(false, mock::Bytes{0x71}, 10'000'001);
    board.set_reset(false);
    board.set_reset(true);
    EXPECT_THAT(violations_of(board.chip()), HasSubstr("over the rated 6666666"));
    EXPECT_THAT(violations_of(board.chip()), HasSubstr("over the rated 10000000"));
    EXPECT_THAT(violations_of(board.chip()), HasSubstr("reset pulse shorter"));
}

TEST(Mock, HighVoltageHasALimitEvenIfBusyIsBroken) {
    mock::Board board(mock::find_panel("gdew029t5"), {.busy = mock::BusyLine::Tied});
    board.write(false, mock::Bytes{0x04}, 1'000'000);
    board.advance(150s);
    EXPECT_EQ(violations_of(board.chip()), "");
    board.advance(151s);
    EXPECT_THAT(violations_of(board.chip()), HasSubstr("over 150 s"));
}

TEST(Mock, AStaleOldPlaneLeavesWrongPixels) {
    const std::string black_then_white =
        kSsdWhite + kSsdFirstByte + "cmd 24 00;" + kSsdPartial + "cmd 24 ff;" + kSsdPartial;
    EXPECT_EQ(play("gdem035t81", black_then_white, mock::Planes::Copy).chip->glass().at(0, 0),
              mock::Ink::White);
    EXPECT_EQ(play("gdem035t81", black_then_white, mock::Planes::Keep).chip->glass().at(0, 0),
              mock::Ink::Black);
}

TEST(Mock, SwappedPlanesUndoAChangeAtTheNextRefresh) {
    const std::string twice = kSsdWhite + kSsdFirstByte + "cmd 24 00;" + kSsdPartial + kSsdPartial;
    const mock::Replay swapped = play("gdem035t81", twice, mock::Planes::Swap);
    EXPECT_EQ(swapped.chip->glass().at(0, 0), mock::Ink::White);
    EXPECT_EQ(swapped.chip->glass().worst_ghosting(), 2);
}

TEST(Mock, RamSurvivesAResetButNotDeepSleep) {
    const Image white(128, 296, kWhite);
    const std::string again = "reset; wait;" + kUcReady + "cmd 12; wait";
    EXPECT_PICTURE(play("gdew029t5", kUcWhite + again).chip->glass().image(), white);
    EXPECT_NE(play("gdew029t5", kUcWhite + "cmd 07 a5;" + again).chip->glass().image(), white);
}

TEST(Mock, AnInterruptedRefreshSmearsTheGlass) {
    EXPECT_EQ(play("gdew029t5", kUcReady + "cmd 12; delay 100; reset").chip->glass().at(5, 5),
              mock::Ink::Smeared);
}

TEST(Mock, ScanAndEntryModesMirrorThePicture) {
    const std::string corner = "cmd 91; cmd 90 00 0f 00 00 00 01 01; cmd 13 7f ff ff ff; cmd 92;";
    const auto uc = [&](const std::string& psr) {
        return play("gdew029t5", kUcWhite + corner + "cmd 00 " + psr + "; cmd 12; wait").chip;
    };
    EXPECT_EQ(uc("1f")->glass().at(0, 0), mock::Ink::Black);
    EXPECT_EQ(uc("1b")->glass().at(127, 0), mock::Ink::Black);
    EXPECT_EQ(uc("17")->glass().at(0, 295), mock::Ink::Black);

    const std::string upwards =
        "cmd 11 01; cmd 44 00 00; cmd 45 09 00 08 00; cmd 4e 00; cmd 4f 09 00; cmd 24 7f ff;";
    EXPECT_EQ(play("gdem035t81", kSsdWhite + upwards + "cmd 20; wait").chip->glass().at(0, 9),
              mock::Ink::Black);
    EXPECT_EQ(play("gdem035t81", kSsdWhite + upwards + "cmd 01 7f 01 01; cmd 20; wait")
                  .chip->glass()
                  .at(0, 374),
              mock::Ink::Black);
}

TEST(Mock, TheGateCountAfterResetLeavesTheBottomUndriven) {
    const auto chip = play("gdem035t81", "cmd 44 00 16; cmd 45 00 00 7f 01;" +
                                             fill("24", "ff", 8832) + "cmd 22 f7; cmd 20; wait")
                          .chip;
    EXPECT_NE(chip->glass().image(), Image(184, 384, kWhite));
}

TEST(Mock, ALongResetPulseKillsABoardWhoseSupplyFollowsIt) {
    mock::Board board(mock::find_panel("gdew029t5"), {.reset_cuts_supply = true});
    for (const auto pulse : {10ms, 2ms}) {
        board.set_reset(false);
        board.advance(board.chip().now() + pulse);
        board.set_reset(true);
        EXPECT_EQ(board.chip().supplied(), pulse == 2ms);
    }
}

}  // namespace
}  // namespace epaper::test
