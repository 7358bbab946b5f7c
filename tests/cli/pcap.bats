#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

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
