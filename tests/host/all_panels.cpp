// SPDX-License-Identifier: GPL-2.0-or-later
// catalogue-tests: every panel and every recording, without sanitizers. The IT8951 has a policy,
// and so suites, of its own.

#include "host/core.h"

namespace epaper::test {

std::vector<std::string> panels_under_test() { return described_panels(Kind::Sequenced); }

bool is_thorough() { return false; }

}  // namespace epaper::test
