# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Bash completion for epaperctl.

_epaperctl() {
	local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
	local commands="show preview screenshot clear test-pattern refresh wait list status get set apply doctor report panels detect export check install"
	local command='' word words

	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -n $command || " $commands " != *" $word "* ]] || command=$word
	done

	case $command:$previous in
	*:-d | *:--device) words=$(epaperctl list 2>/dev/null | cut -d' ' -f1,3) ;;
	*:--rotate) words="0 90 180 270 auto" ;;
	*:--dither) words="auto diffuse ordered threshold" ;;
	*:--refresh) words="auto full fast partial erase deep" ;;
	*:--timeout | *:--gamma | *:--saturation | *:--margin | *:--background | *:--inks) words= ;;
	:*) words="$commands --device --help --version" ;;
	get:get) words=$(epaperctl get 2>/dev/null | cut -d' ' -f1) ;;
	set:set) words=$(epaperctl set --help | sed -n '/^Settings:/,$s/^  \([a-z_]*\) .*/\1/p') ;;
	set:profile) words="datasheet balanced interactive" ;;
	set:dither) words="threshold ordered auto" ;;
	set:border) words="white black red floating" ;;
	set:invert | set:mirror_[xy] | set:grey | set:fast_refresh | set:clear_on_shutdown) words="0 1" ;;
	export:export | *:--panel) words=$(epaperctl panels | cut -d' ' -f1) ;;
	apply:* | check:* | screenshot:* | install:* | detect:*)
		compopt -o default 2>/dev/null
		return 0
		;;
	status:*) words=--json ;;
	wait:*) words=--timeout ;;
	clear:* | test-pattern:*) words="--timeout --no-wait" ;;
	refresh:*) words="--deep --timeout --no-wait" ;;
	show:* | preview:*)
		if [[ $current != -* ]]; then
			compopt -o default 2>/dev/null
			return 0
		fi
		words="--fit --fill --centre --rotate --mirror --margin --background --dither --gamma --saturation --inks --linear-light --linked-files"
		[[ $command = show ]] && words+=" --refresh --timeout --no-wait" || words+=" --panel --grey"
		;;
	*) words= ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -F _epaperctl epaperctl
