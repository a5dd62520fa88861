#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# overlays.sh OUT: compiles the overlays into OUT.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

mkdir -p "${1:?usage: overlays.sh OUT}"
for source in "$top"/overlays/*.dtso; do
	name=$(basename "$source" .dtso)
	cpp -nostdinc -undef -x assembler-with-cpp -P "$source" | dtc -@ -W no-unit_address_vs_reg -W no-unique_unit_address -I dts -O dtb -o "$1/$name.dtbo"
done
