#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

# usage: selects LINES ARGUMENT...
selects() {
	local selected=$1
	shift

	run --separate-stderr trawl grep -u "$@" text
	same "$output" "$selected"
	same "$stderr" ""
}

@test "with -u a position is a character, in any locale, and grep does not warn" {
	printf '%s\n' père pâte ÉCOLE Muller cafe 東京都 >text
	for locale in C C.UTF-8; do
		export LC_ALL=$locale
		selects Muller -k 1 -e Müller
		selects Muller -k 1 --distance edit -e Müller
		selects ÉCOLE -i -e école
		selects ÉCOLE -F -i -e école
		selects père -e 'p[éè]'
		selects cafe -E -e 'cafeé?'
		selects 東京都 -P -e '^東.都$'
	done
	same "$(echo 東京都 | trawl scan --utf8 -e '東.都' | cut -f 1,2)" '0\t9'
	same "$(printf é | trawl scan -u -e '[^a]' | cut -f 1,2)" '0\t2'
}

@test "grep -o prints whole characters, and passes over invalid bytes" {
	printf 'Ёж\xd0 и\xffЕЛЬ ель\n' >text
	selects 'Ёж\nи\nЕЛЬ\nель' -o -i -E -e '[а-яё]+'
	selects 'Ёж\nЕЛ\nел' -o -e '[^ ][^ ]'
	selects 'ЕЛЬ\nель' -o -i -k 1 -e эль
	printf '東%.0s' {1..4000} >text
	same "$(trawl grep -u -o -e '.{4000}' text)" "$(cat text)"
}

@test "pcap takes what can be spelt in bytes" {
	packets -w raw ÉCOLE ecole 東京都 東都 >some.pcap
	same "$(trawl pcap -u -i -e école -e '東.都' some.pcap | cut -f 1-3)" '1\t0\t6\n3\t0\t9'
}

@test "explain says which text is searched, and whether the kernel takes the patterns" {
	trawl explain -u -i -e école | grep -q '^kernel: accepted'
	trawl explain -u -k 1 -e école >said
	grep -q '^in narrow text' said
	grep -q '^kernel: refused: .*counts errors in bytes' said
}

@test "what cannot honour -u refuses it by name" {
	printf 'ok\ncaf\xe9\n' >list
	refused "line 2: pattern 1 'caf\\xe9', offset 3: this byte is not valid UTF-8" trawl scan -u -f list /dev/null
	refused "does not take -u" trawl automaton -u -e é 0
	refused "does not take -u" trawl grid -u list list
	refused "does not take -u" trawl dict -u list
	refused "cannot be given with UTF-8" trawl scan -u --problem QFFECO -e é /dev/null
	refused "not for --format hex" trawl scan -u --format hex -e 41 /dev/null
	refused "counts errors in bytes" trawl pcap -u -k 1 -e école /dev/null
}
