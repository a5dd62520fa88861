#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Makes the README's pictures: a dashboard on Spectra 6, and Sway with foot on the 6" IT8951.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

cd "$top"
images=Documentation/images
case ${1:-} in
terminal)
	sleep 2
	printf '$ '
	fold -w1 <<<'cat COPYING' | while IFS= read -r key; do printf %s "$key" && sleep 0.3; done
	sleep 3
	echo
	head -n 40 /tmp/COPYING | while IFS= read -r line; do echo "$line" && sleep 0.15; done
	printf '$ '
	sleep 9
	touch /tmp/home/done
	sleep 600
	;;
guest)
	install -d -m 700 -o 65534 /tmp/home
	mkdir /tmp/foot
	sed s/pixelsize=14/pixelsize=17/ config/foot.ini >/tmp/foot/foot.ini
	cp -r COPYING scripts /tmp
	sed 's|^exec foot|& /tmp/scripts/readme-pictures.sh terminal|' config/sway.conf >/tmp/sway.conf
	SEATD_VTBOUND=0 seatd -g video &
	seatd=$!
	until [ -e /run/seatd.sock ]; do sleep 0.1; done
	chmod a+rw /dev/null /dev/dri/card0 /dev/ptmx
	env -C / HOME=/tmp/home XDG_RUNTIME_DIR=/tmp/home XDG_CONFIG_HOME=/tmp LANG=C.UTF-8 \
		WLR_BACKENDS=drm WLR_RENDERER=pixman \
		setpriv --reuid=65534 --regid=65534 --groups=video sway -c /tmp/sway.conf &
	until [ -e /tmp/home/done ]; do sleep 1; done
	kill -KILL $! $seatd
	wait || true
	;;
*)
	scripts/packages.sh demo desktop
	mkdir -p build/demo
	gm convert -size 800x340 gradient:'#1848b8-#ffd868' -gravity North -extent 800x480 -gravity NorthWest \
		-fill '#fff0a0' -draw 'circle 590,190 590,255' \
		-fill '#7868a0' -draw 'polygon 280,600 280,300 420,140 560,300 660,230 800,340 800,600' \
		-fill '#a04030' -draw 'polygon 280,600 280,350 380,310 520,370 700,300 800,370 800,600' \
		-fill '#388838' -draw 'ellipse 380,540 330,150 0,360' \
		-fill '#185028' -draw 'ellipse 780,560 300,150 0,360' -blur 0x1 \
		-fill white -draw 'rectangle 0,0 299,599' -fill '#0030c0' -draw 'rectangle 0,0 299,89' \
		-font "$(dpkg -L fonts-dejavu-core | grep DejaVuSans-Bold.ttf)" \
		-pointsize 44 -fill white -draw 'text 24,62 "Saturday"' \
		-pointsize 96 -fill black -draw 'text 20,210 "18 C"' \
		-pointsize 32 -draw 'text 24,275 "Clear evening"' -fill '#0000ff' -draw 'text 24,340 "Rain at 23:00"' \
		-fill '#008000' -draw 'text 24,395 "Air is good"' -fill '#ff0000' -draw 'text 24,450 "Bins go out"' \
		build/demo/dashboard.png
	build/bin/epaperctl preview --panel epd7in3e build/demo/dashboard.png $images/spectra6.png
	logged build/demo/desktop.log build/bin/epaper-sim run --panel it8951 --out build/demo/desktop \
		--record $images/desktop.gif --timeout 300 -- scripts/readme-pictures.sh guest
	;;
esac
