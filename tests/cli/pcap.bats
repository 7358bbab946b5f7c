#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

@test "an expression sees the ends of each payload" {
	packets -w raw GET 'x GET' 'GET x' >capture
	same "$(trawl pcap -P -e '^G\w+$' capture | cut -f 1-3)" '1\t0\t3'
	same "$(trawl pcap -c -P -e '^(?:x )?' capture)" 3
}

@test "pcap reads each link type, from a file or a pipe" {
	for link in ether vlan sll raw pcapng; do
		packets -w $link pear a-plum >capture
		same "$(trawl pcap -e plum capture)" '2\t2\t6\t0\t0\tplum'
		same "$(packets -w $link -6 -t -o plum plum-plum | trawl pcap -c -e plum -)" 2
	done
}

@test "pcap finds a cut name only with --flow" {
	for field in dns sni host; do
		packets -w raw -t -c 5 -m $field www.art.test >capture
		run -1 trawl pcap --format domains -e art.test --field $field capture
		run -0 trawl pcap --format domains -e art.test --field $field --flow --json capture
		same "$(jq -c '[.packet > 1, .start, .end, .text]' <<<"$output")" '[true,4,12,"art.test"]'
	done
}

@test "a truncated capture gives the results so far, and an error" {
	packets -w ether plum plum plum | head -c -3 >capture
	run -2 --separate-stderr trawl pcap -c -e plum capture
	same "$output" 2
	[[ $stderr == *"capture: packet 3: truncated"* ]]
	echo text >notes
	refused "not a pcap or pcapng capture" trawl pcap -e plum notes
	refused "limit is 255" trawl pcap -e 'a{256}' capture
}

@test "the public captures give their known answers" {
	need_data
	cd "$TRAWL_DATA"
	for answer in dns:dns:22 sni:tls:90 host:http:49; do
		IFS=: read -r field capture count <<<"$answer"
		for flow in "" --flow; do
			same "$(trawl pcap -c --format domains -f patterns/domains.txt --field "$field" $flow "$capture.pcap")" "$count"
		done
	done
}

# usage: wrap LINK-TYPE HEX-HEADER...   Writes a capture with the same IP packet behind each header.
wrap() {
	local header len

	packets -w raw plum | tail -c +41 >ip
	printf '%b' "\xd4\xc3\xb2\xa1\2\0\4\0\0\0\0\0\0\0\0\0\0\0\4\0\x$(printf %02x "$1")\0\0\0"
	for header in "${@:2}"; do
		len=$(printf '\\x%02x\\0\\0\\0' $((${#header} / 2 + $(wc -c <ip))))
		# shellcheck disable=SC2001 # each pair gets a prefix
		printf '%b' "\x05\0\0\0\x07\0\0\0$len$len$(sed 's/../\\x&/g' <<<"$header")"
		cat ip
	done
}

@test "pcap looks inside PPPoE, MPLS, SNAP, PPP, NFLOG and 802.11" {
	local macs=020000000001020000000002 snap=aaaa030000000800 wifi=0000020000000001020000000002020000000003

	wrap 1 "$macs"{88641100000100220021,8100000188641100000100210021,88470000104000002140,88470000214000000000"$macs"0800,0028"$snap"} >capture
	same "$(trawl pcap -c -e plum capture)" 5
	same "$(wrap 9 ff030021 0021 21 | trawl pcap -c -e plum)" 3
	same "$(wrap 239 020000000800010008000100""07000a006162000024000900 | gzip | trawl pcap -c -e plum)" 1
	same "$(wrap 127 0000080000000000{0801${wifi}0000,8801${wifi}00000000}$snap | trawl pcap -c -e plum)" 2
	wrap 147 00 >capture
	refused "link type" trawl pcap -e plum capture
}

@test "pcap counts the frames that it cannot read" {
	wrap 1 020000000001020000000002{0800,88b5,080000} >capture
	run -0 --separate-stderr trawl pcap -c -e plum capture
	same "$output" 1
	[[ $stderr == *"2 of 3 frames held no IP packet"* ]]
}

@test "pcap --json says when, who and which name" {
	same "$(wrap 101 "" | trawl pcap --json -e plum | jq -c '[.time, .field, .name]')" '[5.000007,"payload",null]'
	packets -w raw -6 -m quic $'A"\e.art.test' >capture
	same "$(trawl pcap --json --format domains -e art.test --field dns,sni capture |
		jq -c '[.source, .source_port, .destination, .destination_port, .field, .name]')" \
		'["2001:db8::1",1024,"2001:db8::2",9,"sni","A\\"\\u001b.art.test"]'
	refused "not 'url'" trawl pcap -e a --field dns,url capture
}

@test "every browser connection in the QUIC captures is named" {
	need_data
	for answer in chromium:20 firefox:40 version-2:1; do
		same "$(trawl pcap --json --format domains -e ads.example -e localhost --field sni --flow \
			"$TRAWL_DATA/quic/${answer%:*}.pcap" | jq -c '[.source_port, .name]' | sort -u | wc -l)" "${answer#*:}"
	done
}
