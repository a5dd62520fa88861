#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# deb.sh [dkms|arm64|armhf]: builds the Debian packages from a copy of the tree, in build/deb.
# With dkms, only those that need no C++ compiler. With an architecture, for that, in build/deb-ARCH.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

out=$top/build/deb
case ${1:-} in
'') options=(--build=binary) ;;
dkms) options=(--build=all --ignore-builtin-builddeps) ;;
*)
	mapfile -t libraries < <(tool_libraries)
	EPAPER_SYSROOT=$(cross_sysroot "$1" "${libraries[@]}")
	export EPAPER_SYSROOT CMAKE_TOOLCHAIN_FILE=$EPAPER_SYSROOT/toolchain.cmake
	options=(--build=binary --host-arch="$1" --no-check-builddeps)
	out+=-$1
	;;
esac

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$("$top/scripts/jobs.sh")}
say "building the packages in $out (jobs: $jobs)"
rm -rf "$out"
mkdir -p "$out/source"
tar -C "$top" --exclude=./build --exclude=./.git -c . | tar -C "$out/source" -x
cd "$out/source"
DPKG_DEB_THREADS_MAX=$jobs logged "$out/log" dpkg-buildpackage "${options[@]}" --jobs="$jobs" --no-sign
rm -rf "$out/source"
ls "$out"/*.deb
