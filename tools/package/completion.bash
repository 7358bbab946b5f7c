# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Bash completion. It asks the command itself, so it knows whatever that release has.

_trawl_choices() {
	local trawl=$1 previous=$2 current=$3 command=("${COMP_WORDS[1]}")

	[[ ${command[0]} != set && ${command[0]} != hook ]] || command+=("${COMP_WORDS[2]:-}")
	if [ "$COMP_CWORD" = 1 ]; then
		"$trawl" --help | awk '/^  / { print $1 }' | uniq
	elif [ "$COMP_CWORD" = "${#command[@]}" ]; then
		"$trawl" --help | awk -v group="${command[0]}" '$1 == group { print $2 }'
	else
		case $previous in
		--engine) "$trawl" engines | cut -f 1 | cut -d : -f 1 | uniq ;;
		--format) echo plain domains snort hex lines ;;
		--binary-files) echo binary text without-match ;;
		--directories) echo read skip recurse ;;
		--devices) echo read skip ;;
		--distance) echo hamming edit transpose ;;
		--field) echo payload dns sni host answer ;;
		--at) echo prerouting input forward output postrouting ;;
		--set) "$trawl" set list | cut -f 1 ;;
		--isa) echo scalar avx2 avx512 neon ;;
		--algorithm) echo shifts simple ;;
		load | add | del | test | show | stats | drop | save) [[ $current == -* ]] || "$trawl" "${command[0]}" list | cut -f 1 ;;&
		*) [[ $current != -* ]] || "$trawl" "${command[@]}" --help | grep '^  -' | grep -oP ' \K--?[a-zA-Z][-a-z]*' ;;
		esac
	fi
}

_trawl() {
	mapfile -t COMPREPLY < <(compgen -W "$(_trawl_choices "$1" "$3" "$2" 2>/dev/null)" -- "$2")
}

complete -o default -F _trawl trawl
