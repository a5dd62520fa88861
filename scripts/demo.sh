#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Has unmodified programs draw on the four core panels, each in a guest of its own.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

cd "$top"
out=build/demo
mkdir -p $out

# show NAME PANEL SCRIPT [OPTION...]: the glass goes to NAME.png, and its history to NAME.gif.
show() {
	logged "$out/$1.log" build/bin/epaper-sim run --panel "$2" --out "$out/$1" --speed 4 \
		--record "$out/$1.gif" "${@:4}" -- sh -ec "$3"
	cp "$out/$1/glass.png" "$out/$1.png"
	jq -r --arg png "$out/$1.png" '.refreshes as $r | "    \($png): \($r | length) refreshes " +
		"(\($r | map(select(.kind == "partial")) | length) partial), \(.bytes) bytes, \(.final_state)"' \
		"$out/$1/report.json"
}

# modetest puts up its colour bars; when it has left, the console comes back and is typed on.
# shellcheck disable=SC2016 # expanded in the guest
modetest_then_console='
	mode=$(epaperctl get width)x$(epaperctl get height)
	epaperctl set invert 0
	{ sleep 2; epaperctl wait; } | modetest -M epaper -s SPI-1:$mode
	epaperctl set invert 1
	exec >/dev/tty1
	printf "\033[H\033[2J\033[31mepaper-drm\033[0m\n\n%s\n%s\nLinux %s\n\n" \
		$(epaperctl get panel) $mode $(uname -r | cut -d+ -f1)
	sleep 1
	epaperctl wait
	for word in It just works.; do printf "%s " $word; sleep 0.7; done'

scripts/guest.sh stock-6.12 >/dev/null
for panel in gdew029t5 gdew0213z16 gdem035t81 gdew075t8; do
	say "modetest and the text console on $panel"
	rotation=90
	[ $panel != gdew075t8 ] || rotation=0
	show $panel $panel "$modetest_then_console" --console --prop rotation=$rotation --prop invert
done

say "a dithered picture, put up by epaperctl show"
gm convert -size 1280x768 gradient:'#303050-#ffe8c0' -fill white -draw 'circle 900,260 900,370' \
	-fill '#909090' -draw 'polygon 0,768 0,520 330,250 560,500 720,400 1280,700 1280,768' \
	-fill '#484848' -draw 'polygon 0,768 0,680 260,560 600,700 980,480 1280,620 1280,768' \
	-blur 0x2 $out/landscape.jpg
show photo gdew075t8 "epaperctl show $out/landscape.jpg"
