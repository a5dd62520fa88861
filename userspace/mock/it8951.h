// SPDX-License-Identifier: GPL-2.0-or-later
// The ITE IT8951: its words on the wire, commands, registers, HRDY and power states. BUSY, in the
// terms of the other controllers, is HRDY low.
#pragma once

#include <deque>
#include <map>

#include "mock/it8951_memory.h"
#include "mock/it8951_modes.h"
#include "mock/part.h"

namespace epaper::mock {

class It8951 final : public Part {
public:
    static constexpr std::uint16_t kStatusRegister = 0x1224;
    // The preamble and the dummy word, during which a read returns nothing of use.
    static constexpr std::size_t kReadLead = 4;

    static bool is_read(std::span<const std::uint8_t> assertion);

    explicit It8951(Assembly& assembly);

    // Asserts the chip select, if it is not yet, and returns as many bytes as it is given.
    Bytes exchange(std::span<const std::uint8_t> out, int hz);
    // The chip select rises, and what was written takes effect.
    void deselect();

    void advance() override;
    void hold_in_reset() override;
    void release_reset() override;
    void cut_supply() override;
    void restore_supply() override;
    void end_command() override;
    void abandon_command() override;
    void end_of_traffic() override { end_command(); }
    void blind_host() override { attended_ = false; }

    [[nodiscard]] Time busy_since() const override { return busy_since_; }
    [[nodiscard]] Time busy_until() const override { return busy_until_; }
    [[nodiscard]] bool busy() const override { return reset_since_ || now() < busy_until_; }
    [[nodiscard]] bool refreshing() const override { return update_.has_value(); }
    [[nodiscard]] bool asleep() const override { return power_ == Power::Sleep; }
    [[nodiscard]] bool supplied() const override { return supplied_; }
    // High voltage is on for just as long as an update runs.
    [[nodiscard]] Time high_voltage_time() const override;

    // Neither in standby nor asleep.
    [[nodiscard]] bool running() const { return power_ == Power::Run && !reset_since_; }
    [[nodiscard]] int vcom_mv() const { return vcom_mv_; }
    // The next word to be read is LUTAFSR.
    [[nodiscard]] bool answers_status() const { return answers_status_; }

private:
    enum class Power { Run, Standby, Sleep };

    struct Update {
        Waveform kind;
        Time end;
        Patch patch;
        bool spoilt = false;
    };

    [[nodiscard]] Time now() const { return assembly_.now; }
    [[nodiscard]] const Panel& panel() const { return assembly_.panel; }
    void violate(const std::string& text) { assembly_.report(text, false); }
    void tolerate(const std::string& text) { assembly_.report(text, true); }
    [[nodiscard]] Time scaled(Time duration) const { return duration / assembly_.options.speed; }
    // When the update, if there is one, is over.
    [[nodiscard]] Time free_at() const { return update_ ? update_->end : now(); }
    void hold_hrdy(Time until);
    void load_defaults();
    void boot();
    void interrupt(const std::string& cause);

    void select();
    std::uint16_t next_answer();
    void begin_command(std::uint16_t code);
    void take_data(std::span<const std::uint8_t> words);
    void execute(std::uint16_t code);
    void refuse_at_rest(std::uint16_t code);
    void rest(Power power);
    void answer_info();
    [[nodiscard]] std::uint16_t reg(std::uint16_t address) const;
    void read_register(std::uint16_t address);
    void write_register(std::uint16_t address, std::uint16_t value);
    void access_vcom();
    void begin_load(std::optional<Rect> area);
    [[nodiscard]] bool one_bit() const;
    void begin_update(std::uint32_t address);
    Painter::Source source_of(std::uint32_t address, const Rect& area) const;
    void finish_update();

    Assembly& assembly_;
    ImageMemory memory_;
    Painter painter_;

    bool supplied_ = true;
    std::optional<Time> reset_since_;
    Power power_ = Power::Run;
    Time busy_since_{};
    Time busy_until_{};
    // The host has spoken since the reset, and sees HRDY, so it can be expected to ask for standby.
    bool attended_ = false;
    Time last_work_{};

    bool selected_ = false;
    bool deaf_ = false;  // to the present assertion
    Bytes assertion_;
    std::uint16_t outgoing_ = 0;

    std::optional<std::uint16_t> command_;  // while it waits for arguments
    std::vector<std::uint16_t> arguments_;
    // The last command was refused or broken off, so whatever belongs to it is passed over.
    bool skipping_ = false;
    std::deque<std::uint16_t> answer_;
    bool answers_status_ = false;

    std::map<std::uint16_t, std::uint16_t> registers_;
    bool address_half_written_ = false;
    int vcom_mv_ = 0;
    bool vcom_set_ = false;  // since the reset
    bool updated_ = false;   // since the reset
    std::optional<Update> update_;
};

}  // namespace epaper::mock
