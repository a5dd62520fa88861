// SPDX-License-Identifier: GPL-2.0-or-later
#include "decode/program.h"

#include <sys/auxv.h>
#include <sys/mman.h>
#include <unistd.h>

#include <bit>
#include <csignal>
#include <cstring>
#include <sstream>

#include "common/process.h"
#include "common/system.h"

namespace epaper::decode {
namespace {

// In lib/epaper-drm, beside the folder of the running program or, for a test, inside it.
std::filesystem::path find(const std::string& program) {
    std::error_code no_proc;
    std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", no_proc);
    if (no_proc) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr)
        self = std::filesystem::canonical(reinterpret_cast<const char*>(getauxval(AT_EXECFN)));
    }
    const std::filesystem::path name = "lib/epaper-drm/" + program;
    const std::filesystem::path usual = self.parent_path().parent_path() / name;
    const std::filesystem::path inside = self.parent_path() / name;
    return !exists(usual) && exists(inside) ? inside : usual;
}

std::string contents(const Fd& file) {
    check(lseek(file.get(), 0, SEEK_SET), "lseek");
    return read_rest(file.get(), "a decoder's output");
}

// Returns what the program wrote after the answer.
std::string call(const std::string& program, Arguments arguments, int file, void* answer,
                 std::size_t size) {
    const Fd output(check(memfd_create("output", MFD_CLOEXEC), "memfd_create"));
    const Fd errors(check(memfd_create("errors", MFD_CLOEXEC), "memfd_create"));
    arguments.insert(arguments.begin(), find(program));
    check(lseek(file, 0, SEEK_SET), "cannot read");
    const int status = Process(arguments, {file, output.get(), errors.get()}).wait();
    if (status == 0 && pread(output.get(), answer, size, 0) == static_cast<ssize_t>(size)) {
        check(lseek(output.get(), static_cast<off_t>(size), SEEK_SET), "lseek");
        return read_rest(output.get(), "a decoder's output");
    }
    if (status == kExitDamaged) {
        throw Damaged(contents(output));
    }
    if (status == kExitRefused) {
        throw std::runtime_error(contents(output));
    }
    if (status == kExitOverMemory) {
        throw std::runtime_error("drawing it is over the limit of " +
                                 std::to_string(kDrawingMegabytes) + " MB of memory");
    }
    if (status == 128 + SIGXCPU) {
        throw std::runtime_error("drawing it is over the limit of " +
                                 std::to_string(kDrawingSeconds) + " seconds");
    }
    const std::string said = contents(errors);
    // The second is the dynamic loader's message, and the third that of glibc and of GLib.
    if (status == kExitOutOfMemory || said.find("failed to map segment") != std::string::npos ||
        said.find("allocate") != std::string::npos) {
        throw std::bad_alloc();
    }
    const std::string ending = status > 128 ? "too large or too damaged to decode: " + program +
                                                  ": " + strsignal(status - 128)
                                            : program + " failed";
    throw std::runtime_error(ending + (said.empty() ? "" : ": " + said.substr(0, said.find('\n'))));
}

}  // namespace

std::vector<std::string> to_arguments(const Request& request) {
    const Rect& part = request.part;
    std::vector<std::string> arguments;
    for (const std::int64_t number : std::initializer_list<std::int64_t>{
             request.header.width, request.header.height, part.x, part.y, part.w, part.h,
             request.width, request.height, std::bit_cast<std::int64_t>(request.scale),
             request.background}) {
        arguments.push_back(std::to_string(number));
    }
    arguments.emplace_back(request.links.allowed ? "1" : "0");
    arguments.push_back(request.links.folder);
    return arguments;
}

Request from_arguments(std::span<char*> arguments) {
    const std::vector<std::string> words(arguments.begin(), arguments.end());
    const auto number = [&](int n) { return std::stoi(words.at(n)); };
    return {{number(0), number(1)},
            {number(2), number(3), number(4), number(5)},
            number(6),
            number(7),
            std::bit_cast<double>(std::stoll(words.at(8))),
            static_cast<Rgb>(std::stoul(words.at(9))),
            {number(10) != 0, words.at(11)}};
}

Header read_header_with(const std::string& program, int file) {
    Header header;
    call(program, {}, file, &header, sizeof(header));
    return header;
}

Image decode_with(const std::string& program, int file, const Request& request) {
    Image image(request.width, request.height);
    std::istringstream warnings(call(program, to_arguments(request), file, image.cells().data(),
                                     image.cells().size() * sizeof(Rgb)));
    for (std::string line; request.warnings != nullptr && std::getline(warnings, line);) {
        request.warnings->push_back(line);
    }
    return image;
}

}  // namespace epaper::decode
