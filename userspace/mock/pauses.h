// SPDX-License-Identifier: GPL-2.0-or-later
// The pauses that a host makes between commands, apart from its waits for BUSY.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "mock/panels.h"

namespace epaper::mock {

struct Pause {
    // All the time that passed after the controller was last busy.
    Time taken;
    // How much of that the host meant as a pause; see PauseLog::by_refresh().
    Time meant;
};

// By what they follow, such as "04", "06 6f 1f" or "reset". Of several, the shortest is kept.
using Pauses = std::map<std::string, Pause>;

// Looks on while a capture is played.
class PauseLog {
public:
    // `busy` says that the controller works on it afterwards. `refresh` is the number, from 0, of
    // the refresh that it belongs to.
    void after_command(const std::string& name, bool busy, std::size_t refresh);
    void after_reset(std::size_t refresh);
    void after_wait();
    void after_delay(Time delay);

    // A library also sleeps for reasons that are not the controller's, and these sleeps are not
    // meant as pauses:
    // - one before a wait for BUSY, or in place of it;
    // - one that follows every wait, which is the end of its polling loop;
    // - one that comes before every command;
    // - one of a millisecond or less, with which it yields the processor.
    // Whatever comes before a reset, or after the last command, is left out altogether.
    [[nodiscard]] std::vector<Pauses> by_refresh(std::size_t refreshes) const;

private:
    // From one command to the next.
    struct Gap {
        std::string after;
        std::size_t refresh;
        bool busy;
        bool waited = false;
        bool ends_in_command = false;
        // Those since the last wait.
        std::vector<Time> delays = {};
    };

    [[nodiscard]] Time sleep_after_every_wait() const;
    [[nodiscard]] Time sleep_before_every_command() const;

    std::vector<Gap> gaps_;
};

// Adds a pause to those that follow the same thing.
void keep_shortest(Pauses& pauses, const std::string& after, const Pause& pause);

}  // namespace epaper::mock
