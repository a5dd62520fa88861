// SPDX-License-Identifier: GPL-2.0-or-later
// The commands, addressing and power that UltraChip controllers and their kin have in common.
#pragma once

#include "mock/die.h"

namespace epaper::mock {

class UltraChip : public Die {
protected:
    enum Code : std::uint8_t {
        kPanelSetting = 0x00,
        kPowerSetting = 0x01,
        kPowerOff = 0x02,
        kOffSequence = 0x03,
        kPowerOn = 0x04,
        kBooster = 0x06,
        kDeepSleep = 0x07,
        kFirstPlane = 0x10,
        kRefresh = 0x12,
        kSecondPlane = 0x13,
        kTemperature = 0x40,
        kSensor = 0x41,
        kDataInterval = 0x50,
        kLowPower = 0x51,
        kTiming = 0x60,
        kResolution = 0x61,
        kRevision = 0x70,
        kStatus = 0x71,
        kVcom = 0x82,
        kWindow = 0x90,
        kPartialIn = 0x91,
        kPartialOut = 0x92,
        kCascade = 0xe0,
    };

    struct Layout {
        // Of the RAM, in pixels.
        int width;
        int height;
        // Bits a pixel in each plane; 0 if there is no second one.
        std::array<int, 2> bits{1, 1};
        // How many bytes a column and a row take in the resolution and the window.
        int x_bytes = 2;
        int y_bytes = 2;
        // Widths are multiples of this many pixels.
        int grain = 8;
    };

    // `more` adds to the common commands, or replaces them.
    UltraChip(Assembly& assembly, int index, const Layout& layout, std::vector<Command> more,
              ByteList without = {});

    // `area` is in RAM coordinates, as are all rectangles here.
    virtual void display(const Rect& area) = 0;
    [[nodiscard]] virtual Rect resolution() const;
    // What the top two bits of the panel setting select while no resolution is given.
    [[nodiscard]] virtual Rect default_resolution() const { return ram_bounds(); }
    // The command that holds the window, if a window is in force.
    [[nodiscard]] virtual std::optional<std::uint8_t> window_command() const;
    // What RAM writes and refreshes apply to; empty if that is out of range.
    virtual Rect active_area();

    void on_command(std::uint8_t code) override;
    void on_parameter(std::uint8_t code, std::size_t index) override;
    void on_ram(std::uint8_t code, std::span<const std::uint8_t> bytes) override;
    void on_ram_end(std::size_t count) override;
    Bytes on_read(std::uint8_t code) override;
    void on_reset() override { partial_mode_ = false; }
    void lose_ram() override;
    [[nodiscard]] bool is_status(std::uint8_t code) const override { return code == kStatus; }
    [[nodiscard]] bool is_overridden(std::uint8_t /*code*/) const override { return false; }

    Ram& ram(int plane) { return ram_.at(plane); }
    [[nodiscard]] Rect ram_bounds() const { return {0, 0, layout_.width, layout_.height}; }
    // The n-th number of a register that holds `columns` columns and then rows.
    [[nodiscard]] int number(std::uint8_t code, int n, int columns) const;
    // The window itself, or nothing and a violation if it is not inside the resolution.
    Rect checked(const Rect& window);
    // The bytes that follow go to this area of this plane.
    void aim(int plane, const Rect& area);
    void switch_on();
    void start_refresh();
    [[nodiscard]] Painting paint_area(const Rect& area, const Codes& codes,
                                      const Tables& tables) const;
    // Refreshes `area` in colour, with no regard to what the glass shows.
    void show(const Rect& area, const Codes& codes, const Tables& tables,
              std::function<void()> then = {});

private:
    static std::vector<Command> commands(const Layout& layout, std::vector<Command> more,
                                         ByteList without);
    void check_key();
    [[nodiscard]] bool sensor_is_on() const;

    Layout layout_;
    std::array<Ram, 2> ram_;
    bool partial_mode_ = false;
    int plane_ = 0;
    Rect target_;  // in bytes
    int written_ = 0;
};

}  // namespace epaper::mock
