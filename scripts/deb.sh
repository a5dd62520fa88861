#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Builds the Debian packages in build/deb, from a copy of the tree, and checks them.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

out=$top/build/deb
say "building the packages in $out"
rm -rf "$out"
mkdir -p "$out/source"
tar -C "$top" --exclude=./build --exclude=./.git -c . | tar -C "$out/source" -x
cd "$out/source"
logged "$out/log" dpkg-buildpackage --build=binary --no-sign
rm -rf "$out/source"
cd "$out"
lintian --fail-on error ./*.changes
ls "$out"/*.deb
