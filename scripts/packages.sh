#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# packages.sh GROUP...: installs the Debian packages of those groups that are missing.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

if ! command -v dpkg-query >/dev/null; then
	say "not a Debian system: install the '$*' packages of scripts/packages.txt yourself"
	exit 0
fi

missing=()
for group in "$@"; do
	wanted=$(sed -n "s/^$group://p" "$top/scripts/packages.txt")
	[ -n "$wanted" ] || die "no group '$group' in scripts/packages.txt"
	# shellcheck disable=SC2016 # dpkg's own variables
	installed=$(xargs dpkg-query -W -f '${db:Status-Status} ${Package}\n' <<<"$wanted" 2>/dev/null || true)
	for package in $wanted; do
		grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
	done
done
[ ${#missing[@]} -gt 0 ] || exit 0

say "installing ${missing[*]}"
log=$(mktemp)
# Another source that is out of reach must not stop us; the install reports what matters.
as_root apt-get update >"$log" 2>&1 || true
logged "$log" as_root env DEBIAN_FRONTEND=noninteractive \
	apt-get -o DPkg::Lock::Timeout=300 install -y --no-install-recommends "${missing[@]}"
rm "$log"
