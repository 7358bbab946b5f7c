# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# Everything at once. An effort of 25 makes it 1,000 swaps and at least 100,000 flows.

churn_rules() {
	while [ -e /run/churning ]; do
		trawl set load passing -e plum -e MANGO >/dev/null
		iptables-legacy -A INPUT -m string --algo mismatch --string pear -m trawl --set passing --flow
		iptables-legacy -F INPUT
		trawl set drop passing
	done
}

# Each dies with a set, a rule and flows in it.
churn_namespaces() {
	while [ -e /run/churning ]; do
		unshare --net sh -ec 'ip link set lo up; trawl set load fruit -e MANGO >/dev/null
			iptables-nft -t raw -A PREROUTING -m trawl --set fruit --flow -j DROP
			packets -t -c 3 -n 20 xxMANGOxx'
	done
}

unload_modules() {
	[ ! -d /sys/module/xt_trawl ] || rmmod xt_trawl
	rmmod trawl
}

test_churn_misses_no_packet_after_autoload() {
	local sent swapper churners

	for _ in 1 2; do
		modprobe xt_trawl max_flows=64
		trawl set load fruit -e MANGO
		rules "-p udp -m string --algo trawl --string @fruit" "-p tcp -m trawl --set fruit --flow"
		touch /run/churning
		swaps fruit MANGO $((20 * EFFORT)) &
		swapper=$!
		churn_rules &
		churners=($!)
		churn_namespaces &
		churners+=($!)

		for ((sent = 0; sent < 2000 * EFFORT || $(jobs -rp | grep -cx $swapper || true); sent += 1000)); do
			packets -t -c 4 -p $((sent % 60000)) -n 1000 xxMANGO
			packets -n 1000 "$(printf '%0200dMANGO' 0)"
		done
		rm /run/churning
		for job in $swapper "${churners[@]}"; do
			wait "$job"
		done
		expect_counts $sent $sent
		[ "$(trawl set stats fruit --json | jq 'select(.flows).flows.evicted')" -ge $((sent - 64)) ]
		no_rules
		eventually unload_modules
	done
}

# On a real-time kernel the flows' locks sleep, which they must not do while vectors are in use.
test_flows_bear_senders_on_every_cpu() {
	trawl set load fruit -e MANGO
	iptables -A OUTPUT -m trawl --set fruit --flow
	iptables -A INPUT -m trawl --set fruit --flow
	sockets stream $((6 * EFFORT))
	[ "$(trawl set stats fruit --json | jq 'select(.hits).hits')" -ge 8 ]
}
