// SPDX-License-Identifier: GPL-2.0-or-later
// The mock against recordings of libraries that run on real glass, and the capture format.

#include "mock/replay.h"

#include <sstream>

#include "host/virtual_panel.h"
#include "mock/png_file.h"
#include "support/captures.h"
#include "support/checks.h"
#include "support/pictures.h"

namespace epaper::test {
namespace {

using Type = mock::CaptureEvent::Type;

class Captures : public ::testing::Test {
protected:
    void SetUp() override {
        if (captures().empty()) {
            ASSERT_FALSE(in_ci()) << "no captures in " << captures_folder();
            GTEST_SKIP() << "no captures in " << captures_folder() << "; set EPAPER_CAPTURES";
        }
    }
};

TEST_F(Captures, EveryOneReplaysPixelForPixel) {
    for (const auto& folder : captures()) {
        const mock::Replay result = mock::replay(folder / "wire.txt");
        EXPECT_THAT(result.errors, ::testing::IsEmpty());
        EXPECT_GE(result.steps.size(), 1U) << folder;
    }
}

// The bit is in the last picture data before the last refresh, of the plane with the new picture.
TEST_F(Captures, EveryOneFailsWithOneDataBitChanged) {
    Random random(1);
    for (const auto& folder : captures()) {
        mock::Capture capture = mock::parse_capture(read_file(folder / "wire.txt"), folder);
        const bool solomon = is_solomon(*capture.panel);
        const bool nibbles = capture.panel->controller == mock::Controller::UC8159;
        const int ram = solomon ? 0x24 : (nibbles ? 0x10 : 0x13);
        const bool red = capture.panel->pigments == mock::Pigments::BlackWhiteRed;
        mock::Bytes* written = nullptr;
        mock::Bytes* shown = nullptr;
        for (mock::CaptureEvent& event : capture.events) {
            if (event.type != Type::Command) {
                continue;
            }
            if (event.bytes[0] == (solomon && red ? 0x26 : ram)) {
                written = &event.bytes;
            } else if (event.bytes == mock::Bytes{0x22, 0x83}) {
                break;
            } else if (event.bytes[0] == (solomon ? 0x20 : 0x12)) {
                shown = written;
            }
        }
        ASSERT_NE(shown, nullptr) << folder;
        shown->at(random.between(1, static_cast<int>(shown->size()) - 1)) ^= 0x10;
        EXPECT_THAT(mock::replay(capture, folder).errors,
                    ::testing::Contains(HasSubstr("1 pixel differs")))
            << folder;
    }
}

TEST_F(Captures, ALibraryThatReliesOnTheCopyFailsIfThePlanesAreKept) {
    mock::ReplayOptions options;
    options.chip.planes = mock::Planes::Keep;
    EXPECT_THAT(mock::replay(captures_folder() / "gdew029t5.waveshare/wire.txt", options).errors,
                ::testing::Contains(HasSubstr("the glass is not")));
}

TEST_F(Captures, HarmlessSlipsAreWarnings) {
    const mock::Replay result = mock::replay(captures_folder() / "gdeh0154d67.waveshare/wire.txt");
    EXPECT_THAT(result.warnings,
                ::testing::Contains(HasSubstr("wire.txt:26: command 4e while busy")));
}

TEST(CaptureFormat, AMalformedLineGetsItsNumberAndTheCause) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"cmd 1", "'1' is not a byte"},
        {"cmd 10 zz", "'zz' is not a byte"},
        {"cmd 100", "'100' is not a byte"},
        {"cmd", "expected 'cmd HH"},
        {"delay", "expected 'delay MS'"},
        {"delay -1", "'-1' is not a time"},
        {"delay nan", "'nan' is not a time"},
        {"delay 1e30", "'1e30' is not a time"},
        {"read 71", "expected 'read HH N'"},
        {"read 71 99999999", "'99999999' is not a byte count"},
        {"wait 5", "expected 'wait'"},
        {"expect", "expected 'expect FILE.png'"},
        {"panel gdew029t5", "a second 'panel' line"},
        {"\x01x", "unknown event '\\x01x'"},
    };
    for (const auto& bad : cases) {
        EXPECT_THAT(
            error_of([&] { mock::parse_capture("panel gdew029t5\n# note\n\n" + bad.first, "w"); }),
            HasSubstr("w:4: " + bad.second));
    }
}

TEST(CaptureFormat, TheFirstLineMustNameAKnownPanel) {
    EXPECT_THAT(error_of([] { mock::parse_capture("", "w"); }),
                HasSubstr("w:1: the capture is empty"));
    EXPECT_THAT(error_of([] { mock::parse_capture("reset", "w"); }),
                HasSubstr("w:1: a capture starts with"));
    EXPECT_THAT(error_of([] { mock::parse_capture("panel x", "w"); }),
                HasSubstr("w:1: unknown panel 'x'"));
    EXPECT_THAT(error_of([] { mock::parse_capture("\xff\xfep", "w"); }), HasSubstr("UTF-16"));
}

TEST(CaptureFormat, WindowsEditorsDoNoHarm) {
    const mock::Capture capture = mock::parse_capture(
        "\xef\xbb\xbfpanel gdew029t5\r\n cmd\t0A Ff \r\ndelay 0.5\r\nexpect a b.png\r\n", "w");
    ASSERT_EQ(capture.events.size(), 3U);
    EXPECT_EQ(capture.events[0].bytes, (mock::Bytes{0x0a, 0xff}));
    EXPECT_EQ(capture.events[1].delay, 500us);
    EXPECT_EQ(capture.events[2].file, "a b.png");
}

TEST(CaptureFormat, AMissingPictureGetsItsLine) {
    EXPECT_THAT(error_of([] {
                    mock::replay(mock::parse_capture("panel gdew029t5\nexpect none.png", "w"),
                                 "/none");
                }),
                HasSubstr("w:2: /none/none.png"));
}

TEST(CaptureFormat, WhatIsRecordedAtAnySpeedReplaysToTheSameGlass) {
    for (const std::string& name : core_panels()) {
        std::ostringstream wire;
        VirtualPanel panel(name, {.board = {.chip = {.speed = 50}, .readable = true}});
        mock::CaptureWriter& writer = panel.board().record(wire);
        for (const int x : {3, 40, 61}) {
            panel.paint({x, 2 * x, 20, 9}, kBlack);
            panel.run_for(x == 40 ? 10s : 1s);
        }
        panel.run_until_quiet();
        writer.flush();

        const mock::Replay result = mock::replay(mock::parse_capture(wire.str(), name), "");
        EXPECT_EQ(violations_of(*result.chip), "");
        EXPECT_EQ(result.chip->bytes(), panel.chip().bytes());
        EXPECT_PICTURE(result.chip->glass().image(), panel.picture());
    }
}

}  // namespace
}  // namespace epaper::test
