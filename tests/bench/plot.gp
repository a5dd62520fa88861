# SPDX-License-Identifier: GPL-2.0-or-later
# Draws the bytes of each second partial update, from the first table of epaper-bench.

set terminal svg size 720,380 font "sans,12" background "white"
set datafile separator "|"
set style data histogram
set style fill solid
set logscale y
set yrange [50:30000]
set xtics rotate by -40 scale 0
set ylabel "bytes for one small change"
set key top right horizontal
set rmargin 12
plot "< grep ' c |' build/bench/tables.md | sed 's/ c |/|/'" \
	using 4:xtic(2) title "epaper-drm" lc "#1f4e79", '' using 5 title "the library" lc "#b0b0b0"
