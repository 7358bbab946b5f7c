# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# The names that -m trawl finds in what real senders and networks do. The set is always ads.test.

load_ads() {
	trawl set load ads --format domains -e ads.test
}

# Prints a message in hexadecimal, without the headers of its capture, IP and TCP.
message() {
	packets -w raw -t -m "$@" | od -An -v -tx1 -j 80 | tr -d ' \n'
}

hex() {
	printf '%b' "$1" | od -An -v -tx1 | tr -d ' \n'
}

test_one_rule_reads_several_fields_and_quic() {
	load_ads
	for iptables in iptables-legacy ip6tables-nft; do
		rules "-m trawl --set ads --field "{dns\,sni\,host,sni,answer,payload\,answer}{," --flow"}
		"$iptables-save" -t raw | grep -F -e '--field dns,sni,host --flow'
		"$iptables" -t raw -C PREROUTING -m trawl --set ads --field host,sni,dns
		for kind in dns quic answer; do
			send -m $kind c.ads.test
			send -p 2000 -m $kind bads.test
		done
		send -t -p 1 -m sni ads.test
		send -t -p 2 -m host ads.test
		expect_counts 4 4 2 2 1 1 4 4
		no_rules
	done
	refused "not 'url'" iptables -A INPUT -m trawl --set ads --field dns,url
}

test_every_datagram_of_an_offloaded_packet_is_read() {
	load_ads
	rules "-p udp -m trawl --set ads --field dns" "-p udp"
	sockets batch 127.0.0.1 www.test ads.test
	sockets batch 127.0.0.1 www.test abc.test
	expect_counts 1 2
	no_rules

	# On the wire they are apart, and the receiver joins them again.
	ip link add near type veth peer far
	ip address add 192.0.2.1/24 dev near
	ip link set near up
	ip link set far up
	ip neighbour add 192.0.2.2 dev near lladdr "$(ip -json link show far | jq -r '.[0].address')"
	ethtool -K near tso off tx-udp-segmentation off
	# Without a wait, the receiver may pass the first on before the second has come.
	unshare -m sh -c 'mount -t sysfs sys /sys && echo 100000000 >/sys/class/net/far/gro_flush_timeout'
	for feature in rx-udp-gro-forwarding rx-gro-list; do
		ethtool -K far gro on $feature on
		rules "-p udp -m trawl --set ads --field dns" "-p udp"
		sockets batch 192.0.2.2 www.test ads.test
		eventually expect_counts 1 1
		ethtool -K far $feature off
	done
}

test_names_are_found_behind_other_messages() {
	local listed='GET / HTTP/1.1\r\nHost: ads.test\r\n\r\n'

	load_ads
	rules "-m trawl --set ads --field "{host,dns,sni}
	send -t $'CONNECT ads.test:443 HTTP/1.0\r\n\r\n' $'GET http://ads.test/ HTTP/1.1\r\nHost: ok.test\r\n\r\n'
	send -t -x "$(hex 'PUT / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n0\r\n\r\n'"$listed")"
	send -t -x "000c$(printf %024d 0)$(message dns ads.test)"
	send -x "$(hex 'id\0\0\0\02\0\0\0\0\0\0\03www\04test\0\0\01\0\01\03ads\xc0\x10\0\01\0\01')"
	send -t -x "$(hex 'PROXY TCP4 192.0.2.1 192.0.2.2 1 2\r\n')$(message sni ads.test)"
	expect_counts 3 2 1

	rules "-m trawl --set ads --field host"{," --flow"}
	send -t -x "$(hex 'PUT / HTTP/1.1\r\nContent-Length: 34\r\n\r\n')" "$(hex "$listed")"
	expect_counts 1 0
}

test_a_hello_is_read_whatever_came_before() {
	local hello

	load_ads
	hello=$(message sni ads.test)
	rules "-m trawl --set ads --field sni --flow"
	send -t -p 1 -c 536 -l -m long-sni ads.test
	expect_counts 1
	# The port's last connection left a hole, and this one's SYN is not seen.
	send -t -p 2 -s 900000 abc
	send -t -p 2 -s 900100 def
	send -t -p 2 -s 1000 -x "${hello:0:100}" "${hello:100}"
	expect_counts 2
}

test_a_later_match_of_the_rule_knows_the_earlier_segments() {
	trawl set load ads --format domains -e ads.test
	trawl set load ok --format domains -e ok.ads.test
	for field in sni payload; do
		rules "-m trawl --set ads --field $field --flow -m trawl ! --set ok --field $field --flow"
		send -t -p 1 -c 110 -m sni ok.ads.test
		expect_counts 0
		send -t -p 2 -c 110 -m sni no.ads.test
		expect_counts 1
	done
}

# The table is made small, so that 2,000 connections press on it harder than 50,000 would.
test_closed_flows_leave_a_hit_in_place_after_autoload() {
	local hello

	modprobe xt_trawl max_flows=64
	load_ads
	hello=$(message sni ads.test)
	rules "-m trawl --set ads --field sni --flow"
	send -t -p 1 -x "${hello:0:100}" "${hello:100}"
	send -t -p 2 -n 2000 -f -x "${hello:0:100}"
	send -t -p 1 -s 50 -x "${hello:100}"
	expect_counts 2
	no_rules
	eventually rmmod xt_trawl
}

test_the_browsers_quic_is_named_as_trawl_pcap_names_it() {
	[ -d "$DATA/quic" ] || skip "the public data is absent"
	trawl set load ads --format domains -e ads.example -e localhost
	for capture in "$DATA"/quic/*.pcap; do
		for iptables in ip6tables-nft iptables-nft; do
			rules "-m trawl --set ads --field sni --flow"
		done
		packets -r "$capture"
		same $(($(counts) + $(iptables=ip6tables-nft counts))) \
			"$(trawl pcap -c --format domains -e ads.example -e localhost --field sni --flow "$capture")"
	done
}
