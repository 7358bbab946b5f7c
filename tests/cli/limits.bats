#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

# Each limit is tried just past its edge, with little memory and time.
capped() {
	(ulimit -v "${KIB:-400000}" && exec timeout 60 trawl "$@")
}

repeat() {
	yes -- "$1" | head -n "$2" | tr -d '\n'
}

@test "a pattern's limits" {
	run -1 capped scan -e 'a{4096}' /dev/null
	refused 'the limit is 4096' capped scan -e 'a{4096}b'
	refused 'the limit is 65535' capped scan -e "$(repeat 'a|' 32767)ab"
	refused 'the limit is 255' capped scan -k 256 --distance edit -e 'a{300}'
	refused 'the limit is 256' capped scan -E -e "$(repeat '(' 257)"
	refused 'the limit is 4096' capped scan -E -e 'a{1,4097}'
	refused '1,000,000 states' capped scan -E -e '((a+){4096}){4096}'
	refused '4,000,000 transitions' capped scan -E -k 1 --distance transpose -e 'bb(a?){4000}'
}

@test "a set's limits" {
	awk 'BEGIN { for (i = 0; i <= 65000; i++) printf "[\\x%02x\\x%02x\\x%02x]\n", i % 64, 64 + i / 64 % 64, 128 + i / 4096 }' >classes
	refused 'the limit is 65000' capped scan -f classes
	yes "$(repeat 'a|' 999)a" | head -n 16000 >many
	KIB=1500000 refused 'the limit is 16000000' capped scan -f many -e b
	refused 'memory cap' capped scan --max-memory 1K -e a
	KIB=1500000 refused states capped scan --engine acpic -e 'A.{21}Z'
	refused 'the limit is 16384' capped scan --engine bpac -e 'a{4096}|b{4096}|c{4096}|d{4096}'
	refused 'too many states to draw' capped explain --dot --engine shiftor -e 'a{4096}|b{4096}|c{1809}'
}

@test "a list's limits" {
	repeat a 262145 >long
	refused 'line 1 is longer than 262144' capped scan -f long
	refused 'line 1 is longer than 262144' capped scan -f /dev/zero
	refused 63 capped scan --format domains -e "$(repeat a 64).test"
	refused 253 capped scan --format domains -e "$(repeat a. 126)ab"
	refused 'line 1 is longer' capped set restore /dev/zero
}

@test "the limits of grids and dictionaries" {
	yes a | head -n 4096 >tall
	same "$(capped grid -c tall tall)" 1
	echo a | tee -a tall >one
	refused 'more than 4096 rows' capped grid tall
	refused 'more than 67108864 bytes' capped grid one /dev/zero
	repeat a 4097 >long
	refused 'line 1 has more than 4096' capped dict long
}

@test "the limits of trees" {
	seq -f 'N%g -> a' 257 >rules
	refused 'line 257, column 1: there are too many nonterminals' capped tree rules
	yes 'A -> a' | head -n 65537 >rules
	refused 'the limit is 65536' capped tree rules
	printf 'A -> a\nA -> f(A)\n' >rules
	{ repeat 'f(' 1000000 && echo a && repeat ')' 1000000; } >deep
	same "$(ulimit -s 256 && capped tree -c rules deep)" 1000001
	repeat 'f(' 4000001 >deeper
	refused 'the limit is 4000000' capped tree rules deeper
	refused 'more than 67108864 bytes' capped tree rules /dev/zero
}

@test "a tree's extra bracket is named" {
	echo 'A -> f(a)' >rules
	echo 'f(a))' >term
	refused 'line 1, column 5: this extra ) closes no bracket' capped tree rules term
	echo 'A -> f(a) )' >rules
	refused 'line 1, column 11: this extra ) closes no bracket' capped tree rules
}

@test "a dictionary's memory is in proportion to keys that end in NULs" {
	for zeros in $(seq 0 16); do
		seq -f "key%g$(repeat _ "$zeros")" 300
	done | tr _ '\0' >keys
	same "$(KIB=50000 capped dict -c --walk keys)" 5100
}

@test "a grid's memory is in proportion to its text" {
	head -c 4M /dev/zero | tr '\0' a >wide
	yes a | head -n 4096 >same-rows
	seq 1000 5095 >different-rows
	for rows in same-rows different-rows; do
		{ cat wide && echo && cat $rows && cat wide; } >text
		same "$(KIB=150000 capped grid -c $rows text)" "$([ $rows = same-rows ] && echo 3 || echo 1)"
	done
	printf '%s\n' a a ab >uneven
	refused 'line 3' capped grid uneven
}
