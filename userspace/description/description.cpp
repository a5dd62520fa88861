// SPDX-License-Identifier: GPL-2.0-or-later
#include "description/description.h"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "common/names.h"
#include "description/commands.h"
#include "description/line.h"

namespace epaper::description {
namespace {

using Payload = std::vector<int>;
using Words = std::vector<std::string_view>;

// By epaper_palette, the name of each pixel code.
const std::array<Words, EPAPER_PALETTES> kInks{{
    {"black", "white"},
    {"black", "white", "", "red"},
    {"black", "white", "dark-grey", "light-grey"},
    {"black", "white", "green", "blue", "red", "yellow", "orange"},
    {"black", "white", "", "yellow"},
    {"black", "white", "yellow", "red"},
    {"black", "white", "green", "blue", "red", "yellow"},
    {"16", "greys"},
}};
const Words kOldToNew{"black-black", "black-white", "white-black", "white-white"};
const Words kSequences{"init", "sleep", "setup", "resume", "refresh", "refresh-window", "stop"};

// Notepad's "Unicode". Anything but ASCII can only be in a comment or a remark.
std::string ascii_of_utf16(std::string_view text) {
    const std::size_t low_byte = text.starts_with("\xff") ? 0 : 1;
    std::string ascii;
    for (std::size_t i = 2; i + 1 < text.size(); i += 2) {
        const char c = text[i + low_byte];
        ascii += text[i + 1 - low_byte] == 0 && (c & 0x80) == 0 ? c : '?';
    }
    return ascii;
}

int low(int number) { return number & 0xff; }
int high(int number) { return number >> 8; }

std::string with_nearest(std::string_view word, const std::vector<std::string>& known) {
    const std::vector<std::string> nearest = nearest_names(word, known);
    return quoted(word) + (nearest.empty() ? "" : "; the nearest is " + nearest.front());
}

// Turns each line into a record, and has the driver's reader judge the result.
class Compiler {
public:
    explicit Compiler(std::string source) : source_(std::move(source)) {
        result_.inks = "black white";
    }

    void take(Line line) {
        ++number_;
        try {
            if (!line.done()) {
                dispatch(line);
                line.finish();
            }
        } catch (const std::runtime_error& error) {
            fail(number_, error.what());
        }
    }

    Description finish() {
        if (result_.compiled.empty()) {
            fail(1, "the description is empty; it starts with 'format 1'");
        }
        epaper_panel panel;
        const epaper_flaw flaw =
            epaper_panel_read(&panel, result_.compiled.data(), result_.compiled.size());
        if (flaw.cause != nullptr) {
            fail(lines_.contains(flaw.offset) ? lines_[flaw.offset] : std::max(number_, 1),
                 flaw.cause);
        }
        return std::move(result_);
    }

private:
    using Handler = void (*)(Compiler&, Line&);

    [[noreturn]] void fail(int line, const std::string& cause) const {
        throw std::runtime_error(source_ + ":" + std::to_string(line) + ": " + cause);
    }

    void emit(epaper_tag tag, const Payload& payload) {
        last_ = result_.compiled.size();
        lines_[last_] = number_;
        result_.compiled.insert(result_.compiled.end(), {static_cast<std::uint8_t>(tag), 0});
        extend(payload);
    }

    template <typename Bytes>
    void extend(const Bytes& more) {
        std::vector<std::uint8_t>& out = result_.compiled;
        if (out[last_ + 1] + more.size() > 255) {
            throw std::runtime_error("a command has 254 parameters at most");
        }
        out[last_ + 1] += more.size();
        out.insert(out.end(), more.begin(), more.end());
    }

    void emit_pair(epaper_tag tag, int first, int second) {
        emit(tag, {low(first), high(first), low(second), high(second)});
    }

    void emit_word(epaper_tag tag, int value) { emit(tag, {low(value), high(value)}); }

    int command(Line& line) const {
        if (family_ < 0) {
            throw std::runtime_error("the family must be given before any command");
        }
        if (is_byte(line.peek())) {
            return line.byte();
        }
        const std::string_view name = line.word("a command");
        const CommandNames& names = command_names(family_);
        if (const auto found = names.find(name); found != names.end()) {
            return found->second;
        }
        std::vector<std::string> known;
        for (const auto& entry : names) {
            known.push_back(entry.first);
        }
        throw std::runtime_error("this family has no command " + with_nearest(name, known));
    }

    Evidence& evidence() {
        if (waveform_ < 0) {
            throw std::runtime_error("this belongs within a waveform");
        }
        return result_.evidence.at(waveform_);
    }

    void inks(Line& line) {
        std::set<std::string_view> given;
        while (!line.done()) {
            given.insert(line.word("an ink"));
        }
        std::string all;
        for (palette_ = 0; palette_ < EPAPER_PALETTES; ++palette_) {
            std::set<std::string_view> wanted(kInks.at(palette_).begin(), kInks.at(palette_).end());
            wanted.erase("");
            result_.inks.clear();
            for (const std::string_view ink : kInks.at(palette_)) {
                result_.inks.append(ink.empty() || result_.inks.empty() ? "" : " ").append(ink);
            }
            if (given == wanted) {
                emit(EPAPER_TAG_INKS, {palette_});
                return;
            }
            all.append(all.empty() ? "" : "; ").append(result_.inks);
        }
        throw std::runtime_error("the inks are one of these sets: " + all);
    }

    void area(Line& line) {
        const int x = line.number("the first column", 0, EPAPER_MAX_PIXELS);
        const int width = line.number("the width", 1, EPAPER_MAX_PIXELS);
        Payload payload{low(x), high(x), low(width), high(width), 0, 0, 0, 0};
        while (!line.done()) {
            const int option =
                line.choice(Words{"second-select", "reversed", "select", "command-bits"});
            payload[4] |= option < 3 ? 1 << option : 0;
            if (option == 2) {
                payload[6] = command(line);
                payload[7] = line.byte();
            } else if (option == 3) {
                payload[5] = line.byte();
            }
        }
        emit(EPAPER_TAG_AREA, payload);
    }

    void plane(Line& line) {
        if (palette_ == EPAPER_PALETTE_SIXTEEN) {
            throw std::runtime_error("glass with 16 greys has no planes");
        }
        Payload payload{command(line), line.number("the bits of a pixel", 1, 4), EPAPER_PLANE_NEW};
        if (line.takes("old")) {
            payload[2] = EPAPER_PLANE_OLD;
        } else if (line.takes("both")) {
            payload[2] = EPAPER_PLANE_BOTH;
        }
        Words names = payload[2] == EPAPER_PLANE_BOTH ? kOldToNew : kInks.at(palette_);
        if (palette_ == EPAPER_PALETTE_GREY && waveform_ != EPAPER_WAVEFORM_GREY &&
            payload[2] != EPAPER_PLANE_BOTH) {
            names.resize(2);
        }
        payload.resize(sizeof(epaper_plane));
        while (!line.done()) {
            const std::string_view pair = line.word("an ink");
            const std::size_t equals = pair.find('=');
            const auto found = std::ranges::find(names, pair.substr(0, equals));
            if (equals == 0 || equals == std::string_view::npos || found == names.end()) {
                throw std::runtime_error(quoted(pair) + " is not INK=VALUE for an ink of this " +
                                         "waveform that has not been given yet");
            }
            payload.at(3 + (found - names.begin())) =
                Line(pair.substr(equals + 1)).number("the ink's value", 0, 15);
            *found = "";
        }
        for (const std::string_view missing : names) {
            if (!missing.empty()) {
                throw std::runtime_error("the plane has no value for " + std::string(missing));
            }
        }
        emit(EPAPER_TAG_PLANE, payload);
    }

    void time(Line& line) {
        const int usual = line.number("the time in ms", 1, 65535);
        const bool alone = line.done() || line.peek() == "assumed";
        emit_pair(EPAPER_TAG_TIME, usual,
                  alone ? 0 : line.number("the longest time", usual, 65535));
        evidence().time_assumed = line.takes("assumed");
    }

    // Whole megahertz keep the record that earlier drivers know.
    void clock(Line& line) {
        const int khz =
            line.thousandths("the clock in MHz", EPAPER_MIN_CLOCK_KHZ, EPAPER_MAX_CLOCK_KHZ);
        if (khz % 1000 == 0) {
            emit(EPAPER_TAG_CLOCK, {khz / 1000});
        } else {
            emit_word(EPAPER_TAG_CLOCK_KHZ, khz);
        }
    }

    void reset(Line& line) {
        const int before = line.number("the time before the pulse in ms", 0, EPAPER_MAX_RESET_MS);
        const int pulse = line.number("the length of the pulse in ms", 1, EPAPER_MAX_RESET_MS);
        const int after = line.number("the time after the pulse in ms", 1, EPAPER_MAX_RESET_MS);
        const int pulses =
            line.done() ? 1 : line.number("the number of pulses", 1, EPAPER_MAX_RESET_PULSES);
        emit(EPAPER_TAG_RESET,
             {pulses, low(before), high(before), low(pulse), high(pulse), low(after), high(after)});
    }

    void dispatch(Line& line) {
        if (result_.compiled.empty()) {
            if (!line.takes("format")) {
                throw std::runtime_error("a description starts with 'format 1'");
            }
            if (!line.takes("1")) {
                throw std::runtime_error("format " + quoted(line.peek()) +
                                         " is not known; this release reads format 1");
            }
            const std::string_view magic = EPAPER_MAGIC;
            result_.compiled.assign(magic.begin(), magic.end());
            result_.compiled.push_back(EPAPER_VERSION_NUMBER);
            return;
        }
        const std::string_view first = line.peek();
        const auto handler = handlers().find(first);
        if (handler != handlers().end()) {
            line.takes(first);
            handler->second(*this, line);
        } else if (std::ranges::count(kSequences, first) != 0) {
            emit(EPAPER_TAG_SEQUENCE, {line.choice(kSequences)});
        } else if (is_byte(first) || (first[0] >= 'A' && first[0] <= 'Z')) {
            emit(EPAPER_TAG_COMMAND, {command(line)});
            extend(line.bytes());
        } else {
            std::vector<std::string> known(kSequences.begin(), kSequences.end());
            for (const auto& entry : handlers()) {
                known.emplace_back(entry.first);
            }
            throw std::runtime_error("unknown keyword " + with_nearest(first, known));
        }
    }

    static const std::map<std::string_view, Handler>& handlers();

    std::string source_;
    Description result_;
    int number_ = 0;
    // For the offset of each record, its line.
    std::map<std::size_t, int> lines_;
    std::size_t last_ = 0;
    int family_ = -1;
    int palette_ = EPAPER_PALETTE_MONO;
    int waveform_ = -1;
};

void append_text(std::string& text, Line& line) {
    text.append(text.empty() ? "" : " ").append(line.text());
}

const std::map<std::string_view, Compiler::Handler>& Compiler::handlers() {
    using C = Compiler;
    static const std::map<std::string_view, Handler> kHandlers{
        {"name",
         [](C& c, Line& l) {
             c.result_.name = l.word("the name");
             if (c.result_.name.size() > EPAPER_MAX_NAME) {
                 throw std::runtime_error("a name has 47 characters at most");
             }
             c.emit(EPAPER_TAG_NAME, {c.result_.name.begin(), c.result_.name.end()});
         }},
        {"compatible", [](C& c, Line& l) { c.result_.compatible = l.word("the compatible"); }},
        {"sold-as", [](C& c, Line& l) { append_text(c.result_.sold_as, l); }},
        {"controller", [](C& c, Line& l) { c.result_.controller = l.text(); }},
        {"credit", [](C& c, Line& l) { append_text(c.result_.credit, l); }},
        {"note", [](C& c, Line& l) { append_text(c.result_.note, l); }},
        {"eeprom",
         [](C& c, Line& l) {
             do {
                 c.result_.eeprom.push_back(l.number("the display variant", 0, 255));
             } while (!l.done());
         }},
        {"family",
         [](C& c, Line& l) {
             c.family_ =
                 l.choice(Words{"ultrachip", "solomon", "uc8159", "il91874", "packed", "it8951"});
             c.emit(EPAPER_TAG_FAMILY, {c.family_});
         }},
        {"size",
         [](C& c, Line& l) {
             const int width = l.number("the width", 16, EPAPER_MAX_PIXELS);
             c.emit_pair(EPAPER_TAG_SIZE, width, l.number("the height", 16, EPAPER_MAX_PIXELS));
         }},
        {"millimetres",
         [](C& c, Line& l) {
             const int width = l.number("the width", 1, 2000);
             c.emit_pair(EPAPER_TAG_MILLIMETRES, width, l.number("the height", 1, 2000));
         }},
        {"inks", [](C& c, Line& l) { c.inks(l); }},
        {"has",
         [](C& c, Line& l) {
             const Words traits{"readings",       "thermometer",    "sensor-offset",
                                "early-glass",    "exclusive-end",  "mirror",
                                "busy-after-off", "sensor-when-off"};
             do {
                 c.emit_word(EPAPER_TAG_TRAITS, 1 << l.choice(traits));
             } while (!l.done());
         }},
        {"clock", [](C& c, Line& l) { c.clock(l); }},
        {"reset", [](C& c, Line& l) { c.reset(l); }},
        {"plane-pause",
         [](C& c, Line& l) {
             c.emit(EPAPER_TAG_PLANE_PAUSE,
                    {l.number("ms before", 0, 255), l.number("ms between", 0, 255),
                     l.number("ms after", 0, 255)});
         }},
        {"busy-pull",
         [](C& c, Line& l) {
             c.emit(EPAPER_TAG_BUSY_BIAS, {1 + l.choice(Words{"none", "up", "down"})});
         }},
        {"interval",
         [](C& c, Line& l) { c.emit_word(EPAPER_TAG_INTERVAL, l.number("seconds", 1, 65535)); }},
        {"ghost-limit",
         [](C& c, Line& l) { c.emit(EPAPER_TAG_GHOST_LIMIT, {l.number("the limit", 1, 255)}); }},
        {"power-time",
         [](C& c, Line& l) {
             c.emit_word(EPAPER_TAG_POWER_TIME, l.number("ms", 1, EPAPER_MAX_DELAY_MS));
         }},
        {"address-bytes",
         [](C& c, Line& l) {
             c.emit(EPAPER_TAG_ADDRESS_BYTES, {l.number("x", 1, 2), l.number("y", 1, 2)});
         }},
        {"area", [](C& c, Line& l) { c.area(l); }},
        {"rows",
         [](C& c, Line& l) {
             const int order = l.choice(Words{"ascending", "descending", "folded"});
             const int first = order != EPAPER_ROWS_DESCENDING && l.done()
                                   ? 0
                                   : l.number("the RAM row at the top", 0, EPAPER_MAX_PIXELS);
             c.emit(EPAPER_TAG_ROWS, {order, low(first), high(first)});
         }},
        {"border",
         [](C& c, Line& l) {
             const int border = 1 + l.choice(Words{"black", "red", "floating"});
             c.emit(EPAPER_TAG_BORDER, {c.command(l), l.byte(), border, l.byte()});
         }},
        {"waveform",
         [](C& c, Line& l) {
             c.waveform_ = l.choice(kWaveformNames);
             c.emit(EPAPER_TAG_WAVEFORM, {c.waveform_});
         }},
        {"recording", [](C& c, Line& l) { c.evidence().recording = l.word("the recording"); }},
        {"differs",
         [](C& c, Line& l) {
             c.evidence().exceptions.push_back({l.text(), ""});
         }},
        {"because",
         [](C& c, Line& l) {
             if (c.evidence().exceptions.empty()) {
                 throw std::runtime_error("'because' follows a line 'differs'");
             }
             append_text(c.evidence().exceptions.back().source, l);
         }},
        {"time", [](C& c, Line& l) { c.time(l); }},
        {"plane", [](C& c, Line& l) { c.plane(l); }},
        {"window",
         [](C& c, Line& l) {
             c.emit(EPAPER_TAG_WINDOW,
                    {1 + l.choice(Words{"write", "refresh"}), l.done() ? 0 : l.byte()});
         }},
        {"follows-full",
         [](C& c, Line&) { c.emit(EPAPER_TAG_HABITS, {EPAPER_WAVEFORM_FOLLOWS_FULL}); }},
        {"copies", [](C& c, Line&) { c.emit(EPAPER_TAG_HABITS, {EPAPER_WAVEFORM_COPIES}); }},
        {"takes-vcom",
         [](C& c, Line&) { c.emit(EPAPER_TAG_HABITS, {EPAPER_WAVEFORM_TAKES_VCOM}); }},
        {"first-byte",
         [](C& c, Line& l) { c.emit(EPAPER_TAG_FIRST_BYTE, {l.number("the byte", 0, 31)}); }},
        {"+",
         [](C& c, Line& l) {
             if (c.result_.compiled[c.last_] != EPAPER_TAG_COMMAND || c.last_ == 0) {
                 throw std::runtime_error("'+' goes on with a command, and none comes before it");
             }
             c.extend(l.bytes());
         }},
        {"delay",
         [](C& c, Line& l) {
             c.emit_word(EPAPER_TAG_DELAY, l.number("the delay in ms", 1, EPAPER_MAX_DELAY_MS));
         }},
        {"wait", [](C& c, Line&) { c.emit(EPAPER_TAG_WAIT, {}); }},
        {"chips",
         [](C& c, Line& l) {
             c.emit(EPAPER_TAG_CHIPS, {1 + l.choice(Words{"first", "second", "both"})});
         }},
    };
    return kHandlers;
}

}  // namespace

epaper_panel Description::panel() const {
    epaper_panel read;
    epaper_panel_read(&read, compiled.data(), compiled.size());
    return read;
}

std::string Description::modes() const {
    const epaper_panel read = panel();
    const bool windows =
        read.waveforms[0].window != EPAPER_WINDOW_NONE || read.palette == EPAPER_PALETTE_SIXTEEN;
    std::string text = windows ? "full, window" : "full";
    for (const int id : {EPAPER_WAVEFORM_PARTIAL, EPAPER_WAVEFORM_FAST, EPAPER_WAVEFORM_GREY}) {
        if (read.waveforms[id].ms != 0) {
            text.append(", ").append(kWaveformNames.at(id));
        }
    }
    return text;
}

Description compile(std::string_view text, const std::string& source) {
    if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
        return compile(ascii_of_utf16(text), source);
    }
    if (text.starts_with(EPAPER_MAGIC)) {
        throw std::runtime_error(source + ":1: this is a compiled description, not its text");
    }
    Compiler compiler(source);
    text.remove_prefix(text.starts_with("\xef\xbb\xbf") ? 3 : 0);
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
        compiler.take(Line(text.substr(0, end)));
        text.remove_prefix(std::min(end + (text.substr(end, 2) == "\r\n" ? 2 : 1), text.size()));
    }
    return compiler.finish();
}

}  // namespace epaper::description
