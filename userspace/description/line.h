// SPDX-License-Identifier: GPL-2.0-or-later
// One line of a description, taken word by word. Each method throws the cause of what is wrong.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace epaper::description {

class Line {
public:
    explicit Line(std::string_view text);

    [[nodiscard]] bool done() const { return rest_.empty(); }
    [[nodiscard]] std::string_view peek() const;
    // Takes the next word if it is this one.
    bool takes(std::string_view word);
    // `what` says what is expected, for the error.
    std::string_view word(const std::string& what);
    // The index of the next word among `words`.
    int choice(std::span<const std::string_view> words);
    int number(const std::string& what, int low, int high);
    // A number with up to three decimals, in thousandths as the limits are: "0.488" is 488.
    int thousandths(const std::string& what, int low, int high);
    std::uint8_t byte();
    // To the end of the line; "00*36" is that byte 36 times.
    std::vector<std::uint8_t> bytes();
    // To the end of the line, a "#" included.
    std::string text();
    void finish() const;

private:
    void skip_blanks();

    std::string_view rest_;
};

// Fit to be shown in a message.
std::string quoted(std::string_view word);
bool is_byte(std::string_view word);

}  // namespace epaper::description
