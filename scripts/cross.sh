#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# cross.sh arm64|armhf: builds build/cross-tools/ARCH/bin/epaperctl, and prints the folder that
# holds its libraries. The decoder programs are left out: theirs are some 200 packages more.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

arch=${1:?usage: cross.sh arm64|armhf}
out=$top/build/cross-tools/$arch
mapfile -t libraries < <(tool_libraries | grep -vE 'heif|poppler|rsvg|tiff|webp')
root=$(cross_sysroot "$arch" "${libraries[@]}")

say "building $out/bin/epaperctl"
# CMake keeps what it found in the sysroot that it first saw.
grep -qsF "$root/toolchain.cmake" "$out/CMakeCache.txt" || rm -rf "$out"
mkdir -p "$out"
logged "$out.log" cmake -S "$top" -B "$out" -G Ninja --toolchain "$root/toolchain.cmake" -DEPAPER_DECODERS=OFF
logged "$out.log" cmake --build "$out" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$("$top/scripts/jobs.sh")}"
echo "$root"
