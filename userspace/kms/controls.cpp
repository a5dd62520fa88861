// SPDX-License-Identifier: GPL-2.0-or-later
#include "kms/controls.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <map>

#include "common/system.h"

namespace epaper::kms {

std::string remedy_for(const std::string& fault) {
    static const std::map<std::string, std::string> kRemedies{
        {"busy-stuck",
         "BUSY is stuck: check the panel's name in the overlay, the BUSY wire and the supply"},
        {"busy-timeout",
         "BUSY did not clear in time: check the BUSY wire, the supply and the panel's cable"},
        {"busy-silent",
         "BUSY never shows a refresh: check the BUSY wire, the supply and the panel's name in the "
         "overlay"},
        {"io-error", "SPI or GPIO gave an error: see dmesg"},
        {"no-high-voltage",
         "high voltage does not come up: check the supply, the board's booster and the panel's "
         "cable"},
        {"hrdy-stuck", "HRDY stays low: check the HRDY and reset wires, and the 5 V supply"},
        {"no-device-info",
         "the IT8951 gives no device info: set the board's switch to SPI, and check the MISO wire"},
        {"wrong-vcom", "VCOM does not read back as it was set: check the 5 V supply and MISO"},
        {"other-size", "the IT8951 now answers, with another size: load the module again"},
    };
    const auto found = kRemedies.find(fault);
    return found == kRemedies.end() ? fault : found->second;
}

std::string Status::explain() const {
    static const std::map<std::string, std::string> kReasons{
        {"settling", "waiting for the drawing to settle"},
        {"blink", "holding back a small area that blinks"},
        {"budget", "the wear budget is used up"},
        {"interval", "the datasheet profile keeps refreshes an interval apart"},
        {"rate", "rate_limit_ms keeps refreshes apart"},
        {"glass", "refreshing"},
    };
    if (fault != "none") {
        return remedy_for(fault);
    }
    const auto found = kReasons.find(reason);
    const auto seconds = std::chrono::ceil<std::chrono::seconds>(wait).count();
    return (found == kReasons.end() ? state : found->second) +
           (seconds > 0 ? ", " + std::to_string(seconds) + " s left" : "");
}

std::string Status::way_out() const {
    return reason == "rate" ? "wait, or lift the cap with 'epaperctl set rate_limit_ms 0'"
                            : "wait, or accept more wear with 'epaperctl set profile interactive'";
}

std::string Controls::get(const std::string& key) const { return read_line(group_ / key); }

void Controls::set(const std::string& key, const std::string& value) const {
    const Fd file(group_ / key, O_WRONLY);
    const std::string line = value + "\n";
    check(write(file.get(), line.data(), line.size()), key);
}

// The reason is read first: if it says that all is shown, no fault of that refresh is missed.
Status Controls::status() const {
    Status status;
    status.reason = get("reason");
    status.wait = std::chrono::milliseconds(number("wait_ms"));
    status.state = get("state");
    status.fault = get("fault");
    return status;
}

Status Controls::watch(const std::function<bool(const Status&)>& done) const {
    constexpr int kTickMs = 250;
    const Fd state(group_ / "state", O_RDONLY);
    for (;;) {
        // Reading the file arms the poll.
        char first = 0;
        check(pread(state.get(), &first, 1, 0), "state");
        Status now = status();
        if (done(now)) {
            return now;
        }
        pollfd change{state.get(), POLLPRI, 0};
        poll(&change, 1, kTickMs);
    }
}

}  // namespace epaper::kms
