// SPDX-License-Identifier: GPL-2.0-or-later
// The driver's sysfs group "epaper": see Documentation/ABI/sysfs-driver-epaper.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>

namespace epaper::kms {

struct Status {
    std::string state;
    std::string reason;
    std::string fault;
    std::chrono::milliseconds wait;

    // Nothing is left to show.
    [[nodiscard]] bool settled() const { return reason == "none"; }
    // A rule that spares the glass is holding a refresh back, perhaps for minutes.
    [[nodiscard]] bool held_back() const {
        return reason == "budget" || reason == "interval" || reason == "rate";
    }
    // What a user can do about that.
    [[nodiscard]] std::string way_out() const;
    // Why the glass is behind, or what is wrong, in words for people.
    [[nodiscard]] std::string explain() const;
};

// What to check when the driver reports this fault.
std::string remedy_for(const std::string& fault);

class Controls {
public:
    // `device` is the SPI device's folder in sysfs.
    explicit Controls(const std::filesystem::path& device) : group_(device / "epaper") {}

    [[nodiscard]] const std::filesystem::path& group() const { return group_; }
    [[nodiscard]] bool present() const { return std::filesystem::exists(group_); }
    [[nodiscard]] bool has(const std::string& key) const {
        return std::filesystem::is_regular_file(group_ / key);
    }
    [[nodiscard]] std::string get(const std::string& key) const;
    [[nodiscard]] long long number(const std::string& key) const { return std::stoll(get(key)); }
    void set(const std::string& key, const std::string& value) const;
    [[nodiscard]] Status status() const;

    // Calls `done` at each change of state, and several times a second, until it says yes.
    Status watch(const std::function<bool(const Status&)>& done) const;

private:
    std::filesystem::path group_;
};

}  // namespace epaper::kms
