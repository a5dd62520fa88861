// SPDX-License-Identifier: GPL-2.0-or-later
// For tests that run in a guest: the real module, bound to a mock that the test can look at.
#pragma once

#include <functional>
#include <memory>

#include "common/process.h"
#include "kms/card.h"
#include "sim/rig.h"
#include "support/checks.h"
#include "support/pictures.h"
#include "support/shell.h"

namespace epaper::test {

// The name of the panel in the device tree.
std::string tree_panel();

// In the guest's --out folder, which the host keeps.
std::filesystem::path out_file(const std::string& name);
// There, under the name of the test that runs.
std::filesystem::path result(const std::string& extension);

// Waits for up to `limit` and says whether it came true.
bool eventually(const std::function<bool()>& condition, std::chrono::seconds limit = 90s);

// With BUSY times so short that they hardly count.
sim::Setup quick(const std::string& panel);

// The kernel's messages from the creation of this object on.
class KernelLog {
public:
    KernelLog();
    Names lines_with(const std::string& text);

private:
    Fd log_;
    Names lines_;
};

// When it goes, the driver must leave the panel safe and must have broken no rule.
class GuestPanel {
public:
    // Takes the panel of the device tree if that is the one described.
    explicit GuestPanel(const sim::Setup& setup);
    GuestPanel(const GuestPanel&) = delete;
    GuestPanel& operator=(const GuestPanel&) = delete;
    ~GuestPanel();

    sim::Rig& rig() { return *rig_; }
    [[nodiscard]] kms::Controls controls() const { return rig_->controls(); }
    [[nodiscard]] kms::CardInfo card() const { return rig_->card(); }
    [[nodiscard]] Colours colours() const { return colours_of(*rig_->setup().panel); }
    [[nodiscard]] Rect screen() const;
    [[nodiscard]] Image marked(unsigned seed) const;

    // As a viewer sees it.
    Image glass();
    std::vector<mock::Refresh> refreshes();
    std::size_t bytes();
    std::string chip_state();

    void wait_until_shown() const;
    // Waits until the glass shows `picture`, given as a viewer sees it, and nothing is pending.
    ::testing::AssertionResult comes_to_show(const Image& picture);
    // Whether the last refresh took in `change` and little more, and sent little more.
    ::testing::AssertionResult last_window_was(const Rect& change);

    // What the mock must have reported in the end, as violations_of() gives it.
    std::string expected_violations;

private:
    std::unique_ptr<sim::Rig> rig_;
};

// A KMS client with one buffer.
class Client {
public:
    explicit Client(const GuestPanel& panel);

    void show(const Image& image);
    void paint(const Rect& rect, Rgb colour);

    kms::Card card;
    kms::Buffer buffer;
    Image picture;
};

void wait_for_flip(const kms::Card& card);
// Has an event sent after that many vblanks.
void ask_for_vblank(const kms::Card& card, unsigned frames);
void wait_for_vblank(const kms::Card& card);
bool vblank_timer_is_set();

}  // namespace epaper::test
