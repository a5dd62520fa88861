// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/device_tree.h"

#include "common/process.h"
#include "common/system.h"
#include "sim/paths.h"

namespace epaper::sim {
namespace {

namespace fs = std::filesystem;

const std::string kPanelNode = "/gpio/spi/epaper@0";

// The binding knows the vendor.
std::string compatible_of(const std::string& panel) {
    const std::string binding = read_file(binding_file());
    const std::size_t comma = binding.find("," + panel + "\n");
    if (comma == std::string::npos) {
        throw std::runtime_error("the binding has no compatible for " + panel);
    }
    const std::size_t start = binding.rfind(' ', comma) + 1;
    return binding.substr(start, comma - start) + "," + panel;
}

void put(const fs::path& tree, const std::string& name, const Property& value) {
    if (const auto* number = std::get_if<std::uint32_t>(&value)) {
        run({"fdtput", "-t", "u", tree, kPanelNode, name, std::to_string(*number)});
    } else if (const auto* text = std::get_if<std::string>(&value)) {
        run({"fdtput", "-t", "s", "--", tree, kPanelNode, name, *text});
    } else {
        run({"fdtput", tree, kPanelNode, name});
    }
}

}  // namespace

fs::path build_device_tree(const std::optional<Setup>& setup, const fs::path& folder) {
    fs::path tree = folder / "board.dtb";
    run({"dtc", "-q", "-@", "-o", tree, source_folder() / "guest/board.dts"});
    if (!setup) {
        return tree;
    }
    run({source_folder() / "scripts/overlays.sh", folder});
    run({"fdtoverlay", "-i", tree, "-o", tree,
         folder / (std::string(setup->wiring->overlay) + ".dtbo")});
    put(tree, "compatible", compatible_of(setup->named));
    for (const auto& [name, value] : setup->properties) {
        put(tree, name, value);
    }
    for (const std::string& name : setup->omitted) {
        run({"fdtput", "-d", tree, kPanelNode, name});
    }
    return tree;
}

}  // namespace epaper::sim
