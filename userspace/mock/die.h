// SPDX-License-Identifier: GPL-2.0-or-later
// What every controller with a D/C# line does: command framing, registers, BUSY, power, sleep and
// the rules.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mock/assembly.h"
#include "mock/command.h"
#include "mock/part.h"
#include "mock/scan.h"

namespace epaper::mock {

// What is so of a refresh, by name.
using Facts = std::map<std::string, std::string>;

// How the old plane stands to the new one under a waveform that drives every pixel.
inline const std::string kOldPlaneFact = "old plane";
inline const std::string kBlankPicture = "beside a blank picture";
inline const std::string kUnrelated = "unrelated to the picture";

// One controller. Most glass has one, and some has two.
class Die : public Part {
public:
    // The pins, as Chip passes them on.
    void advance() override;
    void hold_in_reset() override;
    void release_reset() override;
    void cut_supply() override;
    void restore_supply() override;
    void command(std::uint8_t code);
    void data(std::span<const std::uint8_t> bytes);
    Bytes read(std::size_t count);
    void end_command() override;
    void abandon_command() override { current_ = nullptr; }
    void end_of_traffic() override;
    void blind_host() override { host_blind_ = high_voltage(); }

    [[nodiscard]] Time busy_since() const override { return busy_since_; }
    [[nodiscard]] Time busy_until() const override { return busy_until_; }
    [[nodiscard]] bool busy() const override { return now() < busy_until_; }
    [[nodiscard]] bool refreshing() const override { return refresh_.has_value(); }
    [[nodiscard]] bool asleep() const override { return asleep_; }
    [[nodiscard]] bool supplied() const override { return supplied_; }
    [[nodiscard]] bool high_voltage() const { return high_voltage_since_.has_value(); }
    [[nodiscard]] Time high_voltage_time() const override;
    // The parameters of a command as they stand.
    [[nodiscard]] const Bytes& parameters(std::uint8_t code) const { return registers_[code]; }
    [[nodiscard]] Use use_of(std::uint8_t code) const;
    // Those that have a value and bear on the waveform that is selected.
    [[nodiscard]] std::vector<std::uint8_t> registers_in_force() const;
    // While a refresh runs: what bears on it besides the registers.
    [[nodiscard]] const Facts& facts() const { return facts_; }
    // How often it was told to switch high voltage on, and how often it switched it off.
    [[nodiscard]] std::size_t power_ons() const { return power_ons_; }
    [[nodiscard]] std::size_t power_offs() const { return power_offs_; }
    [[nodiscard]] bool powering_off() const { return high_voltage_until_.has_value(); }
    // It has been told to switch high voltage off, with no reset or power-on since.
    [[nodiscard]] bool switched_off() const { return switched_off_; }
    [[nodiscard]] std::size_t refresh_count() const { return refresh_count_; }

protected:
    // A later entry of `commands` replaces an earlier one, and the glass's own replace both.
    Die(Assembly& assembly, int index, std::vector<Command> commands);

    virtual void on_command(std::uint8_t code) = 0;
    // The parameter with this index has arrived and is in the register.
    virtual void on_parameter(std::uint8_t code, std::size_t index) = 0;
    // A command other than a RAM write has ended, with a length that its entry allows.
    virtual void on_end(std::uint8_t /*code*/, std::size_t /*count*/) {}
    virtual void on_ram(std::uint8_t code, std::span<const std::uint8_t> bytes) = 0;
    virtual void on_ram_end(std::size_t count) = 0;
    virtual Bytes on_read(std::uint8_t code) = 0;
    virtual void on_reset() = 0;
    virtual void lose_ram() = 0;
    // Whether a command may come while BUSY is asserted.
    [[nodiscard]] virtual bool is_status(std::uint8_t code) const = 0;
    // Whether the chip takes this register's value from elsewhere at present.
    [[nodiscard]] virtual bool is_overridden(std::uint8_t code) const = 0;

    [[nodiscard]] const Panel& panel() const { return assembly_.panel; }
    [[nodiscard]] const Traits& traits() const { return panel().traits; }
    [[nodiscard]] const ChipOptions& options() const { return assembly_.options; }
    [[nodiscard]] bool is(Controller controller) const { return panel().controller == controller; }

    [[nodiscard]] unsigned reg(std::uint8_t code, std::size_t index = 0) const;
    void load_defaults();
    // The chip has loaded a value of its own.
    void forget(std::uint8_t code) { registers_[code].clear(); }
    void scramble(Ram& ram) { fill_with_noise(ram.cells(), assembly_.random); }
    void violate(const std::string& text) { report(text, false); }
    void tolerate(const std::string& text) { report(text, true); }
    // An error, unless this glass is known to bear the misuse of this command.
    void misuse(std::uint8_t code, const std::string& text) {
        report(text, traits().slips.contains(code));
    }
    void forget_facts() { facts_.clear(); }
    void note(const std::string& name, const std::string& value) { facts_[name] = value; }

    // Each of these begins when the one before it is over.
    void stay_busy(Time duration);
    void power_on();
    void power_off();
    // `then` runs when the glass is finished, unless the refresh is interrupted.
    void refresh(Waveform kind, Rect window, Painting painting, std::function<void()> then = {});

    void enter_deep_sleep();
    [[nodiscard]] Painting paint(const Addressing& addressing, const Codes& codes,
                                 const Tables& tables) const;
    // The OTP waveform that a forced temperature selects; a violation if none is known.
    Waveform forced_waveform(unsigned temperature);
    static void settle_planes(Planes planes, Ram& old, Ram& fresh, const Rect& area);
    // The value of kOldPlaneFact; `area` is in bytes.
    static std::string relation(const Ram& old, const Ram& fresh, const Rect& area);
    void charge_last_refresh() { assembly_.charge_last_refresh(); }

private:
    struct Running {
        Waveform kind;
        Time end;
        Patch patch;
        std::function<void()> then;
    };

    [[nodiscard]] Time now() const { return assembly_.now; }
    void report(const std::string& text, bool tolerated);
    void extend_series(std::uint8_t code, std::size_t count);
    void finish_refresh();
    void interrupt(const std::string& cause);
    void drop_high_voltage(Time when);

    Assembly& assembly_;
    int index_;
    std::map<std::uint8_t, Command> commands_;
    std::array<Bytes, 256> registers_;
    std::map<std::uint8_t, std::vector<Bytes>> series_;
    Facts facts_;

    const Command* current_ = nullptr;  // null if its data is to be ignored
    std::size_t received_ = 0;

    Time busy_since_{};
    Time busy_until_{};
    std::optional<Time> reset_since_;
    std::optional<Time> high_voltage_since_;
    std::optional<Time> high_voltage_until_;
    Time high_voltage_total_{};
    Time last_work_{};
    bool host_blind_ = false;
    bool switched_off_ = false;
    bool asleep_ = false;
    bool supplied_ = true;
    std::optional<Running> refresh_;

    std::size_t power_ons_ = 0;
    std::size_t power_offs_ = 0;
    std::size_t refresh_count_ = 0;
};

}  // namespace epaper::mock
