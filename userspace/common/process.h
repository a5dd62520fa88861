// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <sys/types.h>

#include <chrono>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace epaper {

using Arguments = std::vector<std::string>;

// A child process, which is killed if it outlives this object or this program.
class Process {
public:
    // Descriptors for the child's standard streams; -1 leaves one as it is.
    struct Streams {
        int in;
        int out;
        int err;
    };

    explicit Process(const Arguments& arguments, Streams streams = {-1, -1, -1});
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    // The exit status as a shell gives it, or nothing if the process still runs.
    std::optional<int> wait_for(std::chrono::milliseconds time);
    int wait();
    void signal(int number) const;

private:
    bool reap(int flags);

    pid_t pid_;
    std::optional<int> status_;
};

// Runs a program and returns its standard output; throws unless it succeeds.
std::string run(const Arguments& arguments);

std::string shell_quote(const std::string& word);

// A new folder that is removed with all that is in it.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

}  // namespace epaper
