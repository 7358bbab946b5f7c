#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

# Runs the "$ " lines of a page's console blocks, and prints them again with what they wrote.
replay() {
	local line

	while IFS= read -r line; do
		[[ $line == '$ '* ]] || continue
		printf '%s\n' "$line"
		bash -c "${line#$ }" 2>&1 </dev/null || true
	done <"$1"
}

@test "the manual's examples print what it says they do" {
	for page in tool patterns regex lists algorithms automata structures; do
		sed -n '/^```console$/,/^```$/{/^```/d;p}' "$root/Documentation/$page.md" >shown
		[ -s shown ]
		replay shown | diff shown -
	done
}

@test "every command has help, an example and a place in the man page" {
	while read -r command; do
		# shellcheck disable=SC2086
		trawl $command --help >help
		grep -q "^example: trawl $command " help
		grep -qF ".B \"$command" "$root/Documentation/man/trawl.1"
		grep '^  -' help | grep -oP ' \K--[a-z-]+' | sed 's/-/\\-/g' | while read -r option; do
			grep -qF -- "$option" "$root/Documentation/man/trawl.1"
		done
	done < <(trawl --help | grep '^  ' | cut -c 3-14 | sed 's/ *$//')
	[[ $(trawl --version) =~ ^trawl\ [0-9.]+$ ]]
}

# shellcheck disable=SC2034 # for the completion function
completions() {
	COMP_WORDS=(trawl "$@")
	COMP_CWORD=$#
	_trawl trawl "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
}

@test "bash completes commands, options and their values" {
	# shellcheck source=/dev/null
	. "$root/tools/package/completion.bash"
	same "$(completions gr)" 'grep grid'
	same "$(completions set r)" restore
	same "$(completions hook '')" 'add list drop'
	same "$(completions pcap --f)" '--format --field --flow'
	same "$(completions set load x --st)" --strict
	same "$(completions scan --engine ac-)" 'ac-opt ac-fail ac-kmp'
	same "$(completions scan -e x '')" ''
}

@test "a slow scan shows progress, but only on a terminal" {
	slow='(echo a; sleep 1.2; echo a) | trawl scan -c -e a'
	script -qec "$slow" /dev/null </dev/null | grep -q '0 MB searched'
	same "$(bash -c "$slow" 2>&1)" 2
}
