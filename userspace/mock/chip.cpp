// SPDX-License-Identifier: GPL-2.0-or-later
#include "mock/chip.h"

#include <algorithm>

#include "mock/families.h"

namespace epaper::mock {
namespace {

constexpr std::uint8_t kSelectCommand = 0xa2;
constexpr std::uint8_t kSecondDie = 0x80;

std::unique_ptr<Die> make_die(Assembly& assembly, int index) {
    switch (assembly.panel.controller) {
        case Controller::IL91874:
            return make_il91874(assembly, index);
        case Controller::IL0376:
            return make_il0376(assembly, index);
        case Controller::UC8159:
            return make_uc8159(assembly, index);
        default:
            break;
    }
    if (is_solomon(assembly.panel)) {
        return make_solomon(assembly, index);
    }
    return assembly.panel.controller >= Controller::JD7966x ? make_packed(assembly, index)
                                                            : make_two_planes(assembly, index);
}

}  // namespace

Chip::Chip(const Panel& panel, const ChipOptions& options) : assembly_(panel, options) {
    if (is_ite(panel)) {
        it8951_ = std::make_unique<It8951>(assembly_);
        parts_.push_back(it8951_.get());
        return;
    }
    for (int index = 0; index < controllers_of(panel); ++index) {
        parts_.push_back(dies_.emplace_back(make_die(assembly_, index)).get());
    }
    restore_supply();
}

std::unique_ptr<Chip> Chip::create(const Panel& panel, const ChipOptions& options) {
    return std::make_unique<Chip>(panel, options);
}

void Chip::advance(Time now) {
    assembly_.now = std::max(assembly_.now, now);
    each(&Part::advance);
}

void Chip::hold_in_reset() {
    assembly_.give_up_on_partner();
    each(&Part::hold_in_reset);
    listening_ = 3;
}

void Chip::release_reset() { each(&Part::release_reset); }

void Chip::cut_supply() {
    assembly_.give_up_on_partner();
    each(&Part::cut_supply);
}

void Chip::restore_supply() {
    each(&Part::restore_supply);
    listening_ = 3;
}

void Chip::command(std::uint8_t code) {
    if (it8951_) {
        violate("command by D/C#, which the IT8951 does not have");
        return;
    }
    end_command();
    ++assembly_.bytes;
    route_ = route_of(code);
    if (route_.dies == 0) {
        violate("command " + hex(code) + " with no controller selected");
    }
    for (int index = 0; index < dies(); ++index) {
        if ((route_.dies >> index & 1) != 0) {
            dies_[index]->command(route_.code);
        }
    }
    // A gap of a millisecond has been seen to shift the second half of the picture.
    if (panel().refreshes_together && assembly_.ahead) {
        assembly_.report("the refresh command does not reach both controllers at the same instant",
                         true);
    }
}

void Chip::data(std::span<const std::uint8_t> bytes) {
    assembly_.bytes += bytes.size();
    if (!follows_command()) {
        if (supplied()) {
            violate("data with no command before it");
        }
        return;
    }
    for (int index = 0; index < dies(); ++index) {
        if ((route_.dies >> index & 1) != 0) {
            dies_[index]->data(bytes);
        }
    }
    if (panel().traits.pairing == Pairing::SelectCommand && route_.code == kSelectCommand) {
        const unsigned choice = parameters(kSelectCommand).at(0) & 3;
        listening_ = choice == 0 ? 3 : choice;
    }
}

Bytes Chip::read(std::size_t count) {
    assembly_.bytes += count;
    if (panel().chip_selects == 2 && selected_ == 3) {
        violate("read with both controllers selected");
    }
    if (!follows_command()) {
        return Bytes(count, 0xff);
    }
    return dies_[route_.dies == 2 ? 1 : 0]->read(count);
}

Bytes Chip::exchange(std::span<const std::uint8_t> out, int hz) {
    if (!it8951_) {
        violate("words for an IT8951, sent to another controller");
        return Bytes(out.size(), 0);
    }
    return it8951_->exchange(out, hz);
}

void Chip::deselect() {
    if (it8951_) {
        it8951_->deselect();
    }
}

void Chip::abandon_command() { each(&Part::abandon_command); }

void Chip::end_of_traffic() {
    assembly_.give_up_on_partner();
    each(&Part::end_of_traffic);
}

Time Chip::busy_since() const {
    const Part& a = *parts_.front();
    const Part& b = *parts_.back();
    if (a.busy() && b.busy()) {
        return std::min(a.busy_since(), b.busy_since());
    }
    return (a.busy_until() >= b.busy_until() ? a : b).busy_since();
}

bool Chip::switched_off() const {
    return std::ranges::any_of(dies_, [](const auto& die) { return die->switched_off(); });
}

std::string_view Chip::state() const {
    if (asleep()) {
        return "deep-sleep";
    }
    if (!supplied()) {
        return "off";
    }
    if (refreshing()) {
        return "refreshing";
    }
    if (it8951_ && it8951_->running()) {
        return "running";
    }
    return high_voltage() ? "high-voltage" : "standby";
}

void Chip::each(void (Part::*action)()) {
    for (Part* part : parts_) {
        (*part.*action)();
    }
}

Chip::Route Chip::route_of(std::uint8_t code) const {
    const Pairing pairing = panel().traits.pairing;
    if (selected_ == 0 || pairing == Pairing::None || pairing == Pairing::ChipSelects) {
        return {selected_, code};
    }
    if (pairing == Pairing::SelectCommand) {
        return {code == kSelectCommand ? 3 : listening_, code};
    }
    const auto plain = static_cast<std::uint8_t>(code & ~kSecondDie);
    if (use_of(plain) == Use::Ram || use_of(plain) == Use::Address) {
        return {code == plain ? 1U : 2U, plain};
    }
    return {3, code};
}

bool Chip::follows_command() const {
    return route_.dies != 0 &&
           (panel().chip_selects == 2 ? selected_ == route_.dies : selected_ != 0);
}

}  // namespace epaper::mock
