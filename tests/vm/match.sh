# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# iptables -m trawl.

load_names() {
	trawl set load names --format domains -e art.test
}

flow_events() {
	trawl set stats "$1" --json | jq -r "select(.flows).flows.$2"
}

test_fields_work_under_every_back_end() {
	local names=(art.test A.Art.TEST cart.test art.testing.example art.test.example)

	load_names
	for iptables in "${back_ends[@]}"; do
		rules "-m trawl --set names --field "{dns,sni,host} "-m trawl ! --set names --field dns" \
			"-p udp -m string --algo trawl --string @names"
		send -o -m dns "${names[@]}"
		for field in dns sni host; do
			send -o -t -m $field "${names[@]}"
		done
		expect_counts 4 2 2 16 2
		no_rules
	done
}

test_the_payload_leaves_out_the_headers() {
	trawl set load address -e '\xc0\x00\x02\x01' -e plum
	rules "-m trawl --set address" "-m string --algo trawl --string @address"
	send pear plum
	send -t -o pear plum
	expect_counts 2 4
}

test_match_rules_survive_save_and_restore() {
	local rule

	load_names
	for iptables in "${back_ends[@]}"; do
		for rule in "--set names" "! --set names --field sni --flow"; do
			rules "-m trawl $rule"
			"$iptables-save" -t raw | "$iptables-restore"
			same "$("$iptables-save" -t raw | grep '^-A')" "-A PREROUTING -m trawl $rule"
			# In iptables 1.8.9, ip6tables-legacy -C ignores the options of every match.
			[ "$iptables" = ip6tables-legacy ] || refused . "$iptables" -t raw -C PREROUTING -m trawl --set names --flow
			# shellcheck disable=SC2086
			"$iptables" -t raw -C PREROUTING -m trawl $rule && "$iptables" -t raw -D PREROUTING -m trawl $rule
			expect_counts ""
		done
	done
	iptables -m trawl --help | grep -F -e --flow
	refused "payload, dns, sni, host or answer" iptables -A INPUT -m trawl --set names --field url
	refused "must be specified" iptables -A INPUT -m trawl --flow
}

test_disordered_flows_get_the_verdicts_of_trawl_pcap() {
	local field expected

	load_names
	for field in payload dns sni host; do
		packets -w raw -t -g 7 -n 40 -m ${field/payload/dns} a.art.test cart.test art.test >/run/capture
		rules "-m trawl --set names --field $field"{," --flow"}
		packets -r /run/capture
		expected=$(for flow in "" --flow; do
			trawl pcap -c --format domains -e art.test --field $field $flow /run/capture || true
		done | paste -sd ' ')
		[ "${expected% *}" -lt "${expected#* }" ]
		expect_counts "$expected"
	done
	for event in started gaps reordered overlaps rematched; do
		[ "$(flow_events names $event)" -gt 0 ]
	done
}

test_a_flow_outlives_a_swap_but_not_its_timeout() {
	trawl set load fruit -e MANGO
	rules "-m trawl --set fruit --flow"
	send -t xxMAN
	trawl set load fruit -e plum -e MANGO
	send -t -s 5 GOxx
	trawl set load fruit -e MANGO
	send -t -s 5 GOxx
	expect_counts 2
	same "$(flow_events fruit swapped)" 2

	set_parameter xt_trawl flow_timeout 1
	send -t -p 2000 xxMAN
	sleep 1.5
	send -t -p 2000 -s 5 GOxx
	expect_counts 2
}

test_a_full_table_forgets_the_idlest_flow_after_autoload() {
	modprobe xt_trawl max_flows=8
	trawl set load fruit -e MANGO
	rules "-m trawl --set fruit --flow"
	send -t -p 1 xxMAN
	sleep 0.1
	send -t -p 2 -n 8 xxMAN
	send -t -p 2 -n 8 -s 5 GOxx
	expect_counts 8
	send -t -p 1 -s 5 GOxx
	expect_counts 8
	same "$(flow_events fruit evicted)" 2
	no_rules
	eventually rmmod xt_trawl
}
