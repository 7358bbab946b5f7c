# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# Real clients behind a router: the demo, the tables of 'trawl nft', the units and the recipes.

router() {
	# shellcheck source=tools/vm/network.sh
	. tools/vm/network.sh
	build_network
	start_servers
}

# usage: recipe HEADING [SED-SCRIPT]   (runs its first block)
recipe() {
	local block

	block=$(awk -v heading="## $1" '/^## / { here = $0 == heading } here && /^```/ { fences++; next }
		here && fences == 1' "$repository/Documentation/recipes.md" | sed "${2:-}")
	[ -n "$block" ]
	eval "$block"
}

repository=$PWD

test_the_demo_blocks_real_clients_through_a_hook() {
	tools/vm/demo-guest hook
}

test_the_demo_blocks_real_clients_through_a_queue() {
	tools/vm/demo-guest queue
}

test_the_demo_blocks_real_clients_through_iptables() {
	tools/vm/demo-guest iptables
}

searched() {
	trawl hook list --json | jq .searched
}

test_a_table_spends_nothing_once_a_name_is_judged() {
	router
	head -c 300000 /dev/zero >"$work/large"
	trawl set load ads --format domains -e ads.test
	trawl nft --set ads >/run/table
	sed -n 's/^#   //p' /run/table | sh -e
	nft -f /run/table
	nft -f /run/table
	# Another table, as firewalld's or OpenWrt's, accepts first and sees none of the marks afterwards.
	nft -f - <<-EOF
		table inet other {
			chain early { type filter hook forward priority -30; accept; }
			chain late { type filter hook forward priority 0; meta mark != 0 drop; }
		}
	EOF
	expect allowed quic shop.test large
	[ "$(searched)" -le 4 ]

	ip netns exec server openssl s_server -quiet -naccept 1 -key "$work/key" -cert "$work/cert" -accept 8443 \
		>"$work/received" < <(sleep 60) &
	await_port tcp 8443
	client openssl s_client -nocommands -connect 198.51.100.2:8443 -servername shop.test <"$work/large"
	eventually cmp "$work/large" "$work/received"
	[ "$(searched)" -le 8 ]
	expect BLOCKED http ads.test
	same $surprises 0
}

test_a_queue_that_is_down_fails_open_unless_told() {
	router
	trawl nft --num 7 | nft -f -
	expect allowed dns ads.test
	trawl nft --num 7 --fail-closed | nft -f -
	expect BLOCKED dns shop.test +time=1
	same $surprises 0
}

test_the_recipe_for_an_allow_list_works() {
	router
	cd "$work" || return
	echo shop.test >allowed.txt
	recipe "Allow only a list"
	for request in dns tls quic; do
		expect allowed $request www.shop.test
		expect BLOCKED $request other.test
	done
	same $surprises 0
}

test_the_recipe_for_flow_offload_works() {
	router
	trawl set load ads --format domains -e ads.test
	trawl nft --set ads | tee /run/table | nft -f -
	sed -n 's/^#   //p' /run/table | sh -e
	head -c 300000 /dev/zero >"$work/large"
	LAN=to-client WAN=to-server recipe "Beside flow offload"
	nft list chain inet fastpath forward | grep -F 'flow add'
	for request in tls quic http; do
		expect BLOCKED $request ads.test
	done
	expect allowed quic shop.test large
	expect allowed tls shop.test
	same $surprises 0
}

test_the_recipe_for_a_log_says_who_asked_for_what() {
	router
	cd "$work" || return
	echo ads.test >hosts.txt
	trawl set load ads --format domains -f hosts.txt
	trawl nft --set ads | tee table | nft -f -
	sed -n 's/^#   //p' table | sh -e
	recipe "See who asked for what" 's/tcpdump/& -c 1/' >log 2>said &
	eventually grep -q listening said
	expect BLOCKED dns www.ads.test
	wait $!
	same "$(jq -r '"\(.source) \(.name) \(.time > 0)"' log)" "192.0.2.2 www.ads.test true"
}

refresh() {
	sed -n 's/^ExecStart=//p' "$work/trawl-refresh.service" | sh -e
}

test_the_recipe_for_a_fresh_list_survives_bad_downloads() {
	mkdir -p /run/fresh/site
	work=/run/fresh
	URL_OF_A_LIST=http://127.0.0.1:8080/list
	# shellcheck disable=SC2317 # the recipe calls it
	systemctl() { grep -q OnCalendar "$work/$3"; }
	recipe "Keep a list fresh" "s|/etc/trawl|$work|g; s|/etc/systemd/system|$work|"
	refused "connect" refresh
	busybox httpd -f -p 127.0.0.1:8080 -h $work/site &
	echo '0.0.0.0 ads.test' >$work/site/list
	eventually refresh
	for page in '' '<html><body>Home</body></html>' 'Forbidden'; do
		echo "$page" >$work/site/list
		refused "nothing was changed" refresh
	done
	rm $work/site/list
	refused 404 refresh
	same "$(trawl set test blocklist www.ads.test | cut -f 3) $(cat $work/blocklist)" "ads.test 0.0.0.0 ads.test"
	echo new.test | gzip >$work/site/list
	refresh
	same "$(trawl set show blocklist | cut -f 3)" new.test
}

# Runs a unit's lines of one kind, as systemd would. A leading - ignores failure, and + is about privilege.
run_unit() {
	local line

	while read -r line; do
		line=${line//@PREFIX@\/bin\//}
		line=${line//\$\$/\$}
		line=${line//\/etc\/trawl/$work}
		if [[ $line == -* ]]; then eval "${line#-}" || true; else eval "${3:-} ${line#+}"; fi
	done < <(sed -n "s/^Exec$2=//p" "tools/package/trawl-$1.service.in")
}

test_the_units_start_reload_and_stop_a_filter() {
	router
	for unit in hook queue; do
		echo ads.test >"$work/blocklist"
		run_unit $unit Start "$([ $unit = hook ] || echo start_queue)"
		run_unit $unit StartPost
		expect BLOCKED dns ads.test
		echo shop.test >"$work/blocklist"
		nft flush ruleset
		MAINPID=${queue:-} run_unit $unit Reload
		[ $unit = hook ] || eventually grep -q reloaded "$work/queue.log"
		expect allowed dns ads.test
		expect BLOCKED dns shop.test
		[ $unit = hook ] || kill "$queue"
		run_unit $unit StopPost
		same "$(nft list tables)$(trawl hook list)$(trawl set list)" ""
	done
	same $surprises 0
}
