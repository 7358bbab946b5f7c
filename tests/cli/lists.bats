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

@test "hex signatures match, also with variable jumps" {
	printf '\x41\x0a\x01\xff\xff\x7a\x41\x0a\x00\xff\xff\x7a' >data
	same "$(trawl scan --format hex -e '4? ?? ~00 [2] 7A' data | cut -f 1,2)" '0\t6'
	same "$(printf 'ab aX\nb aXXXXb' | trawl scan --format hex -e '61 [1-3] 62' | cut -f 1,2)" '3\t7'
	refused "variable length" trawl scan --format hex -e '61 [1-3]'
}

@test "a damaged save file is refused before the kernel is asked" {
	local saved=$root/tests/data/format-1.sets

	for bytes in $(seq 0 7 $(($(wc -c <"$saved") - 2))); do
		head -c "$bytes" "$saved" >partial
		refused "nothing was restored" trawl set restore partial
	done
	sed s/art/cart/ "$saved" >changed
	refused "line 7: the checksum is wrong" trawl set restore changed
	sed '1s/1/99/' "$saved" >later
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

@test "redirections block, with one note" {
	printf '%s\n' '0.0.0.0 z.test' '192.0.2.7 a.test b.test' 'address=/c.test/192.0.2.7' 'address=/d.test/::' >hosts
	run -0 --separate-stderr trawl scan -c --format domains -f hosts <<<'a.test c.test d.test'
	same "$output $stderr" '3 trawl: 2 lines (first hosts:2): a redirection to another address is taken as a block'
}

@test "a list in the wrong format matches as before, with one hint" {
	printf '0.0.0.0 %s\n' a.test b.test >hosts
	run -1 --separate-stderr trawl scan -f hosts <<<a.test
	same "$stderr" 'trawl: hosts: line 1 is taken whole as a pattern; try --format domains'
}

@test "many skipped lines give a few messages and a count for each cause" {
	{ seq -f 'a%g.test##.ad' 3000 && seq -f 192.0.2.%g 200; } >list
	run -2 --separate-stderr trawl scan --format domains -f list </dev/null
	same "${#stderr_lines[@]}" 9
	[[ $stderr == *"line 5 skipped"*"3000 lines skipped (first list:1): a cosmetic"*"200 lines skipped (first list:3001): an address"*"every line was skipped"* ]]
	run -1 trawl scan --format domains -f /dev/null </dev/null
}

@test "--format lines takes every line" {
	printf '#a\n\n b.\n' >list
	run -0 --separate-stderr trawl scan -F --format lines -f list <<<'#a bx b.'
	same "$output" '0\t2\t0\t0\t#a\n5\t8\t1\t0\t b.'
	[[ $stderr == *"line 2 skipped: an empty line"* ]]
}

@test "a signature that is too long for the kernel is skipped there" {
	echo 'rule r { strings: $long = { 70 [300] 6d } $short = { 70 6c 75 6d } condition: any of them }' >rules
	packets -w raw plum >capture
	run -0 --separate-stderr trawl pcap --json --format hex -f rules capture
	same "$(jq -r '"\(.rule) \(.string)"' <<<"$output")" 'r $short'
	[[ $stderr == *"line 1 skipped: "*"limit is 255"*"conditions are not evaluated"* ]]
	same "$(printf 'p%300sm' '' | trawl scan --format hex -f rules | cut -f 2,6)" '302\tr:$long'
}

@test "Snort rules that lose their port are counted, and --port chooses among them" {
	n=0
	for header in 'udp any any -> any 9' 'tcp any any -> any any' 'tcp any any -> any $HTTP_PORTS' \
		'tcp any any -> any [1:100, ![80,81]]' 'tcp any 80 -> any any' 'tcp any 80 <> any any' \
		'ip any any -> any !9' 'http any 1024: -> any 80:' 'tcp any any -> any $OWN_PORTS'; do
		echo "alert $header (content:\"$((++n))\";)"
	done >rules
	taken() {
		trawl scan --format snort -f rules "$@" <<<123456789 2>messages | cut -f 5 | paste -sd ''
	}
	same "$(taken)" 123456789
	grep '^trawl: 8 lines (first rules:1): .*lost its port' messages
	same "$(taken --port udp/9) $(taken --port tcp/80) $(taken --port tcp/25)" '1 23678 247'
	refused "like tcp/80" trawl scan --format snort -f rules --port 80
	refused "--format snort" trawl scan -e a --port tcp/80
}
