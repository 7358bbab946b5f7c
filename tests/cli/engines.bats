#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154

load common

@test "a variant's parts come in any order, and have defaults" {
	for pair in cw=cw:trie,norm cw:lmin,lskp,dawg,bmh=cw:dawg,bmh,lskp,lmin bm:mi1=bm:reverse,fast,mi1 \
		deadzone:random,random=deadzone:random,random; do
		trawl explain --engine "${pair%=*}" -e word | grep -F "engine: ${pair#*=};"
	done
	same "$(trawl engines | grep : | cut -d : -f 1 | uniq -c | grep -E ' (bm|cw|deadzone|holub)$' | xargs)" \
		'48 bm 74 cw 16 deadzone 3 holub'
	trawl engines | grep -P '^bom\t.*\(p\+, s\+, gs=fo, egc=rfo, ssd, nfs, one, okw\)$'
}

@test "an engine says why it cannot be used" {
	refused 'part 2 is unknown or one too many; bm takes forward|reverse' trawl scan --engine bm:fast,slow -e a
	refused 'part 3 is unknown or one too many' trawl scan --engine cw:nla,bm,opt -e a
	refused 'would miss matches on the trie' trawl scan --engine cw:trie,nfs -e a
	refused 'takes one keyword' trawl scan --engine bom -e a -e b
	refused "pattern 1 'a.': this engine takes keywords, not classes" trawl scan --engine sbom -e a -e a.
	refused 'k is not 0' trawl scan --engine shiftand -k 1 -e ab
	refused 'no automaton to draw' trawl explain --dot --engine sunday -e ab
}

@test "explain draws tries, DAWGs and oracles" {
	for row in 'ac-kmp 5 4' 'cw:trie 5 4' 'bdm 6 8' 'bom 5 7'; do
		read -r engine states edges <<<"$row"
		trawl explain --dot --engine "$engine" -e cbba >graph
		same "$(grep -c 's0_[0-9]* \[' graph) $(grep -c -- '->' graph)" "$((states + edges)) $edges"
	done
}

@test "bench races the engines that take the patterns" {
	seq 2000 >numbers
	trawl bench --json --engine deadzone -e 123 numbers >results
	same "$(jq -s 'length, all(.mb_per_second > 0 and .bytes > 0 and .timed_bytes == 8893)' results)" '17\ntrue'
	run -0 trawl bench -k 1 -e '1.34' numbers
	[[ $output == engine*MB/s*shiftadd:plain* && $output != *kmp* ]]
	run -0 trawl bench --engine cw:bmh,norm -e 12 numbers
	[ "${#lines[@]}" = 3 ]
	refused 'no text' trawl bench -e a /dev/null
	refused 'no such engine' trawl bench --engine fast -e a numbers
}

@test "engines says which names are one algorithm, and the manual counts the rest" {
	trawl engines | grep -P '^cw:oracle,bm,nfs,lmin\t.*the same as cw:oracle,opt,lmin '
	trawl engines | grep -P '^sbom\t.*the same as cw with oracle,nfs,lmin '
	grep -F "$(trawl engines | grep -cvP 'the same as|^(auto|acpic)\t') distinct algorithms" "$root/Documentation/algorithms.md"
}

@test "the algebra swaps across a deletion, and charges for half a swap" {
	same "$(echo ca | trawl automaton -e abc 0 D DIRT)" '2\tca'
	same "$(echo ca | trawl automaton -e abc 0 DIRT DIRT)" '2\tca'
	same "$(echo ac | trawl automaton -e abc 0 DIRT substrings=2)" '1\tac'
}
