// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "guest/guest_panel.h"

namespace epaper::test {

// Runs udev with the system's rules and all that are shipped.
class Udev {
public:
    Udev() {
        const std::string script =
            "mkdir -p /run/udev/rules.d && cd \"$0\"/config && for rules in *.rules; do "
            "sed \"s|/usr/lib/epaper-drm|$1/../lib/epaper-drm|\" $rules >/run/udev/rules.d/$rules; "
            "done";
        run({"sh", "-ec", script, EPAPER_SOURCE_DIR, EPAPER_PROGRAM_DIR});
        daemon_.emplace(Arguments{"sh", "-c", "exec /lib/systemd/systemd-udevd 2>>/tmp/udev.log"});
        EXPECT_TRUE(eventually([] { return shell("udevadm control --ping").status == 0; }));
    }
    Udev(const Udev&) = delete;
    Udev& operator=(const Udev&) = delete;
    ~Udev() { shell("udevadm control --exit"); }

    static void settle() { run({"udevadm", "settle"}); }

private:
    std::optional<Process> daemon_;
};

}  // namespace epaper::test
