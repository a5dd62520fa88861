// SPDX-License-Identifier: GPL-2.0-or-later
// The border and VCOM, which show only in the registers that are in force at a refresh.

#include <set>
#include <sstream>

#include "common/system.h"
#include "host/small_change.h"
#include "mock/replay.h"
#include "support/checks.h"

namespace epaper::test {
namespace {

// A register during each refresh: a full one, a small change, and one more after deep sleep.
Names register_in_use(const std::string& name, const VirtualOptions& options, std::uint8_t code,
                      epaper_border border = EPAPER_BORDER_WHITE) {
    std::ostringstream wire;
    VirtualPanel panel(name, options);
    mock::CaptureWriter& writer = panel.board().record(wire);
    EXPECT_EQ(panel.set(EPAPER_SET_BORDER, border), 0);
    for (const Time pause : {0s, 8s, 8s}) {
        change(panel);
        panel.run_for(pause);
    }
    writer.flush();
    Names values;
    for (mock::Conditions refresh :
         mock::replay(mock::parse_capture(wire.str(), name), "").refreshes) {
        values.push_back(refresh.at_refresh["register " + mock::hex(code)]);
    }
    return values;
}

TEST(Vcom, IsInForceWhereverTheOtpDoesNotOverrideIt) {
    const std::vector<std::tuple<std::string, int, Names>> cases{
        {"gdew029t5", 0x82, {"", "1c", "1c"}},    {"gdew042t2", 0x82, {"1c", "1c", "1c"}},
        {"gdew0213z16", 0x82, {"", "", ""}},      {"gdew075t8", 0x82, {"1e", "1e", "1e"}},
        {"gdem035t81", 0x2c, {"3c", "3c", "3c"}}, {"gdey029t94", 0x2c, {"3c", "3c", "3c"}}};
    for (const auto& [name, command, values] : cases) {
        EXPECT_EQ(register_in_use(name, {.vcom_mv = 1500}, command), values) << name;
    }
}

TEST(Border, HasTheDatasheetsValueAndNoPartialRefreshUndoesIt) {
    const std::vector<std::tuple<std::string, int, epaper_border, Names>> cases{
        {"gdew029t5", 0x50, EPAPER_BORDER_BLACK, {"57", "d7", "d7"}},
        {"gdew029t5", 0x50, EPAPER_BORDER_FLOATING, {"d7", "d7", "d7"}},
        {"gdew0213z16", 0x50, EPAPER_BORDER_BLACK, {"37", "37", "37"}},
        {"gdew0213z16", 0x50, EPAPER_BORDER_RED, {"b7", "b7", "b7"}},
        {"gdew0213z16", 0x50, EPAPER_BORDER_FLOATING, {"f7", "f7", "f7"}},
        {"gdew075t8", 0x50, EPAPER_BORDER_BLACK, {"17", "17", "17"}},
        {"gdew075t8", 0x50, EPAPER_BORDER_FLOATING, {"f7", "f7", "f7"}},
        {"gdem035t81", 0x3c, EPAPER_BORDER_BLACK, {"00", "c4", "c4"}},
        {"gdem035t81", 0x3c, EPAPER_BORDER_FLOATING, {"c0", "c4", "c4"}},
    };
    for (const auto& [name, command, border, values] : cases) {
        EXPECT_EQ(register_in_use(name, {}, command, border), values) << name;
    }
}

// What the parameters of command 3c or 50 make of the border, by the controllers' datasheets.
// Anything that is no border of ours, such as a grey, gives "other".
std::string border_selected_by(const mock::Panel& panel, const mock::Bytes& bytes) {
    using Table = std::array<const char*, 4>;
    const unsigned first = bytes.at(0);
    const bool mono = panel.pigments == mock::Pigments::BlackWhite;
    if (is_solomon(panel)) {
        const Table by_table{"black", "white", mono ? "other" : "red", "other"};
        return Table{by_table.at(first & 3), "other", "other", "floating"}.at(first >> 6);
    }
    const bool uc8179 = panel.controller == mock::Controller::UC8179;
    const bool inverted = (first & (uc8179 ? 0x01 : 0x10)) == 0;
    if (panel.controller == mock::Controller::UC8159) {
        const std::map<unsigned, std::string> codes{{0, "black"}, {4, "red"}, {7, "floating"}};
        const unsigned code = first >> 5 ^ (inverted ? 3 : 0);
        return codes.contains(code) ? codes.at(code) : "other";
    }
    if (uc8179 && (first & 0x80) != 0) {
        return "floating";
    }
    const char* none = uc8179 ? "other" : "floating";
    const Table table =
        mono ? Table{none, "black", "white", none} : Table{"black", "white", "red", none};
    return table.at((first >> (uc8179 ? 4 : 6) & 3) ^ (inverted ? 3 : 0));
}

// The lines of a description that bear on its borders.
std::string border_lines(const std::string& name) {
    std::istringstream text(read_file(description_file(name)));
    std::string lines;
    for (std::string line; std::getline(text, line);) {
        if (line.starts_with("controller ") || line.starts_with("inks ") ||
            line.starts_with("border ") || line.find("CDI ") != std::string::npos) {
            lines += line;
        }
    }
    return lines;
}

TEST(Border, OfEveryDescriptionIsTheColourThatItsDatasheetGives) {
    const std::map<epaper_border, std::string> borders{{EPAPER_BORDER_BLACK, "black"},
                                                       {EPAPER_BORDER_RED, "red"},
                                                       {EPAPER_BORDER_FLOATING, "floating"}};
    std::set<std::string> tried;
    for (const std::string& name : described_panels()) {
        if (driver_panel(name).borders.offered == 0 || !tried.insert(border_lines(name)).second) {
            continue;
        }
        VirtualPanel panel(name);
        const mock::Panel& glass = panel.chip().panel();
        panel.commit();
        for (const auto& [border, colour] : borders) {
            if (panel.set(EPAPER_SET_BORDER, border) != 0) {
                continue;
            }
            // The register may be written again once the refresh is over.
            mock::Bytes in_force;
            std::function<void()> look = [&] {
                if (panel.chip().refreshing()) {
                    in_force = panel.chip().parameters(is_solomon(glass) ? 0x3c : 0x50);
                } else {
                    panel.at(panel.now() + 500ms, look);
                }
            };
            look();
            panel.run_until_shown();
            ASSERT_FALSE(in_force.empty()) << name;
            EXPECT_EQ(border_selected_by(glass, in_force), colour) << name;
        }
    }
    EXPECT_GT(tried.size(), 20U);
}

TEST(Border, AChangeRunsAFullRefresh) {
    for (const std::string& name : core_panels()) {
        VirtualPanel panel(name);
        change(panel);
        change(panel);
        panel.set(EPAPER_SET_BORDER, EPAPER_BORDER_BLACK);
        panel.run_until_shown();
        EXPECT_EQ(panel.refreshes().size(), 3U);
        EXPECT_EQ(panel.refreshes().back().window, panel.picture().bounds());
        EXPECT_PICTURE(panel.glass(), panel.picture());
    }
}

}  // namespace
}  // namespace epaper::test
