#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

@test "a hosts file is read with a warning for its bad line" {
	printf '%s\r\n' '127.0.0.1 localhost' '0.0.0.0 0.0.0.0' '0.0.0.0 a.test b.test # note' '||c.test^' \
		'address=/d1--x.test/#' 'bad@name.test' >hosts
	run -0 --separate-stderr trawl scan --json --format domains -f hosts <<<'localhost x.b.test d1--x.test name.test'
	same "$(jq -r '"\(.list):\(.line) \(.text)"' <<<"$output")" 'hosts:3 b.test\nhosts:5 d1--x.test'
	[[ $stderr == "trawl: hosts: line 6 skipped: "*"4 patterns loaded, 1 line skipped" ]]
	refused "hosts: line 6: " trawl scan --strict --format domains -f hosts
}

@test "a domain matches whole labels in text" {
	printf '%s\n' art.test A.Art.TEST cart.test art.testing.example art.test.example >names
	same "$(trawl grep --format domains -e art.test names)" 'art.test\nA.Art.TEST'
	same "$(printf art.test | trawl scan -c --format domains -e art.test)" 1
}

@test "lists read the same in other encodings" {
	printf 'plum\n\n# note\npêche' >list
	for encoding in UTF-8 UTF-16 UTF-16LE UTF-16BE UTF-32; do
		sed 's/$/\r/' list | iconv -f UTF-8 -t $encoding >saved
		same "$(trawl scan -f saved <<<'pêche plum')" '0\t6\t1\t0\tpêche\n7\t11\t0\t0\tplum'
	done
}

@test "Snort contents match, and rules with more to them are reported" {
	cat >rules <<-'EOF'
		alert tcp any any -> any any (content:"Tag|3A 20|a?b"; nocase; sid:1;)
		alert tcp any any -> any any (content:"go|2e||2e|"; sid:2;)
		alert tcp any any -> any any (content:"axb"; pcre:"/y/"; sid:3;)
		alert tcp any any -> any any (content:"axb"; content:"y"; sid:4;)
	EOF
	run -0 --separate-stderr trawl grep --format snort -f rules <<<$'TAG: a?b\nTAG: axb\ngo..\ngoto'
	same "$output" 'TAG: a?b\ngo..'
	[[ $stderr == *"line 3 skipped: "*pcre*"line 4 skipped: "*"second content"* ]]
}

@test "hex signatures match, and variable jumps are refused" {
	printf '\x41\x0a\x01\xff\xff\x7a\x41\x0a\x00\xff\xff\x7a' >data
	same "$(trawl scan --format hex -e '4? ?? ~00 [2] 7A' data | cut -f 1,2)" '0\t6'
	refused "variable length" trawl scan --format hex -e '61 [1-3] 62'
}

@test "a damaged save file is refused before the kernel is asked" {
	local saved=$root/tests/data/format-1.sets

	for bytes in $(seq 0 7 $(($(wc -c <"$saved") - 2))); do
		head -c "$bytes" "$saved" >partial
		refused "nothing was restored" trawl set restore partial
	done
	sed s/art/cart/ "$saved" >changed
	refused "line 7: the checksum is wrong" trawl set restore changed
	sed '1s/1/2/' "$saved" >later
	refused "needs a later trawl" trawl set restore later
	cat "$saved" "$saved" >twice
	refused "line 8: there is more" trawl set restore twice
}

@test "bytes that a plain list may hold by mistake count, and get one warning" {
	printf 'caf\351\nth\351\nplum \nfig \n' >list
	printf 'caf\351 plum fig' >text
	run -0 --separate-stderr trawl scan -c -f list text
	same "$output ${#stderr_lines[@]}" '2 2'
	[[ $stderr == *"line 1 is not UTF-8"*"line 3 ends with white space"* ]]
	run -0 --separate-stderr trawl dict --walk list
	[[ $stderr == *"line 1 is not UTF-8"* ]]
}
