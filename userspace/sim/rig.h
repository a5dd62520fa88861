// SPDX-License-Identifier: GPL-2.0-or-later
// Inside a guest: a mock board on the end of the kernel's virtual bus.
#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <thread>

#include "common/system.h"
#include "kms/card.h"
#include "kms/controls.h"
#include "sim/setup.h"

struct vbus_event;

namespace epaper::sim {

class Rig {
public:
    // The hooks run in the rig's thread, with the board locked.
    struct Options {
        // Takes the panel of the guest's device tree, which the setup must then describe.
        bool device_tree = false;
        std::function<void(mock::Board&)> on_start;
        std::function<void(const mock::Board&)> on_glass;
        std::function<void(mock::Board&)> on_shutdown;
    };

    // The SPI device exists afterwards. If the driver is loaded, it has probed.
    Rig(Setup setup, Options options);
    Rig(const Rig&) = delete;
    Rig& operator=(const Rig&) = delete;
    ~Rig();

    [[nodiscard]] const Setup& setup() const { return setup_; }
    [[nodiscard]] const std::filesystem::path& device() const { return device_; }
    [[nodiscard]] kms::Controls controls() const { return kms::Controls(device_); }
    [[nodiscard]] kms::CardInfo card() const;
    [[nodiscard]] bool bound() const { return std::filesystem::exists(device_ / "driver"); }
    void bind() const;
    void unbind() const;
    // Loads whichever module the device's alias names, as udev would.
    void load_driver() const;

    // Calls `use` with the board, which stands still meanwhile.
    template <typename Use>
    auto with_board(Use use) {
        const std::scoped_lock lock(mutex_);
        return use(board_);
    }

private:
    void attach();
    void serve(const std::stop_token& stop);
    void handle(const vbus_event& event, std::span<const std::uint8_t> data);
    void exchange(const vbus_event& event, std::span<const std::uint8_t> data);
    void set_line(unsigned line, bool level);
    // The chip selects that are low during a transfer, as a mask.
    [[nodiscard]] unsigned selects_of(const vbus_event& event) const;
    void check_framing(const vbus_event& event, unsigned selects);
    bool transmit(const vbus_event& event, std::span<const std::uint8_t> data);
    void reply(std::int32_t result, std::span<const std::uint8_t> data = {});
    void advance(mock::Time time);
    void pass_on_changes();

    Setup setup_;
    Options options_;
    Fd port_;
    std::filesystem::path device_;
    mock::Time epoch_;

    std::mutex mutex_;  // guards all below
    mock::Board board_;
    bool dc_ = false;
    // Masks of the chip selects: the GPIOs that are low, and all that have stayed low since the
    // last transfer.
    unsigned low_selects_ = 0;
    unsigned held_selects_ = 0;
    std::size_t edges_passed_ = 0;
    std::size_t refreshes_passed_ = 0;

    std::jthread thread_;
};

// Throws if the setup has more properties than a guest with no device tree can be given.
void require_room_for_properties(const Setup& setup);
// Whether the guest was booted with a panel in its device tree.
bool has_tree_panel();
// Has the kernel look for firmware in a folder that can be written to, and returns that.
std::filesystem::path use_firmware_folder();

}  // namespace epaper::sim
