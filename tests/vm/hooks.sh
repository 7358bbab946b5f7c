# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# trawl hook and trawl queue, which must give the same marks.

# Counts packets by their marks, after setting these bits and running this statement before the search.
count_marks() {
	nft -f - <<-EOF
		flush ruleset
		table inet t {
			set seen { type mark; flags dynamic; counter; }
			chain before { type filter hook prerouting priority -20; meta mark set $1; ${2:-} }
			chain after { type filter hook prerouting priority 0; add @seen { meta mark }; drop; }
		}
	EOF
}

marks() {
	nft -j list set inet t seen | jq -r '[.nftables[].set.elem[]?.elem | "\(.val):\(.counter.packets)"] | sort | join(" ")'
}

expect_marks() {
	same "$(marks)" "$*"
}

# A hit sets 2, a connection that is done 4, and a miss clears both. 1 asks, and 8 is someone else's.
check_marks() {
	count_marks 15 "$1"
	for family in "" -6; do
		packets $family -m dns a.ads.test bads.test
		packets $family -m quic ads.test
		packets $family -t -p 1 -c 60 -m sni ads.test
		packets $family -t -p 2 -m sni bads.test
	done
	eventually expect_marks 11:6 13:2 9:6
	count_marks 14 "$1"
	packets -m dns ads.test bads.test
	eventually expect_marks 14:2
}

searching=(--field "dns,sni,host" --flow --ask 1 --mark 2 --done 4)

test_a_hook_sets_marks_with_no_xtables_module_after_autoload() {
	trawl set load ads --format domains -e ads.test
	trawl hook add ads --set ads --at prerouting "${searching[@]}"
	check_marks ""
	[ ! -d /sys/module/xt_trawl ]
	same "$(trawl set stats ads --json | jq -c '.hits // .flows.started' | paste -s)" $'6\t6'
	same "$(trawl hook list)" $'ads\t14 searched\t6 hits\t--set ads --at prerouting --priority -10 --field dns,sni,host --flow --ask 0x1 --mark 0x2 --done 0x4'
	refused "uses the set" trawl set drop ads
	refused "in use" rmmod trawl
	same "$(unshare -n trawl hook list)" ""
	trawl hook drop ads
	trawl set drop ads
	rmmod trawl
}

hits_are() {
	same "$(trawl hook list --json | jq .hits | paste -sd ' ')" "$*"
}

test_a_hook_works_at_every_point() {
	# shellcheck source=tools/vm/network.sh
	. tools/vm/network.sh
	build_network
	trawl set load ads --format domains -e ads.test
	for point in prerouting input forward output postrouting; do
		trawl hook add $point --set ads --field dns --at $point --mark 1
	done
	client sockets batch 192.0.2.1 www.test ads.test
	client sockets batch 198.51.100.2 ads.test ads.test
	sockets batch 198.51.100.2 ads.test www.test
	eventually hits_are 2 1 1 1 2
}

test_bad_hooks_are_refused_by_name() {
	trawl set load ads -e x
	refused "set none: there is no set" trawl hook add a --set none --mark 1
	refused "letter or digit" trawl hook add 'a b' --set ads --mark 1
	refused "no hook of that name" trawl hook drop a
	trawl hook add a --set ads --mark 1
	refused "of that name already" trawl hook add a --set ads --mark 2
	trawl hook add a --set ads --mark 2 --force
	same "$(trawl hook list --json | jq .mark)" 2
	cp build/trawl /run/trawl
	refused "only root" unshare -Urn /run/trawl hook add b --set ads --mark 1
	{
		printf 'trawl-sets 2\n'
		seq -f 'hook h%g ads 1 0 0 0 0 1 0' 64
	} | with_checksum >/run/saved
	refused "hook h64: .* at most 64 hooks" trawl set restore /run/saved
	for fault in "0 0 0 0 0 1 0:fields are" "1 8 0 0 0 1 0:flags" "1 0 5 0 0 1 0:points are" \
		"1 0 0 0 0 0 0:no bits" "1 0 0 0 0 1 1:overlap" "1 2 0 0 0 1 0:unlisted"; do
		printf 'trawl-sets 2\nhook a ads %s\n' "${fault%:*}" | with_checksum >/run/saved
		refused "${fault#*:}" trawl set restore /run/saved
	done
}

# Ends a file of saved sets, as kernel.md describes.
with_checksum() {
	local text sum=$((0xcbf29ce484222325)) byte

	text=$(cat)
	for byte in $(od -An -v -tu1 <<<"$text"); do
		sum=$(((sum ^ byte) * 0x100000001b3))
	done
	printf '%s\nend %016x\n' "$text" $sum
}

test_hooks_are_saved_and_restored_with_their_sets() {
	trawl set load ads --format domains -e ads.test
	trawl set load other -e x
	trawl hook add ads --set ads --at prerouting --priority -15 "${searching[@]}"
	trawl hook add all --set ads --field sni --unlisted --at output --mark 0x80000000
	trawl set save --output /run/saved
	same "$(head -n 1 /run/saved)" "trawl-sets 2"
	same "$(trawl set save other | head -n 1)" "trawl-sets 1"
	same "$(unshare -n sh -c 'trawl set restore /run/saved && trawl hook list')" "$(trawl hook list)"
	trawl set restore /run/saved
	same "$(trawl set save)" "$(cat /run/saved)"
	same "$(unshare -n sh -c 'trawl set restore tests/data/format-2.sets && trawl hook list | cut -f 4')" \
		"--set names --at forward --priority -10 --field dns,sni,host --flow --ask 0x100 --mark 0x200 --done 0x400"
}

test_a_queue_sets_the_same_marks_with_one_capability_after_autoload() {
	# shellcheck source=tools/vm/network.sh
	. tools/vm/network.sh
	cp build/trawl /run/trawl
	start_queue setpriv --reuid 65534 --regid 65534 --clear-groups --inh-caps +net_admin --ambient-caps +net_admin \
		/run/trawl queue --num 7 "${searching[@]}" --format domains -e ads.test
	check_marks "queue num 7;"
	count_marks 1 "queue num 7;"
	sockets batch 127.0.0.1 www.test ads.test
	eventually expect_marks 3:1
	refused "queue 7 is taken" trawl queue --num 7 --mark 1 -e x
	refused CAP_NET_ADMIN setpriv --reuid 65534 /run/trawl queue --num 8 --mark 1 -e x
	kill "$queue"
	wait "$queue"
	[ ! -d /sys/module/trawl ]
}

test_a_queue_reloads_without_losing_a_packet() {
	local sent=0

	# shellcheck source=tools/vm/network.sh
	. tools/vm/network.sh
	said() {
		[ "$(grep -c "$2" "$work/queue.log")" -ge "$1" ]
	}
	printf 'ads.test\n' >/run/list
	start_queue trawl queue --num 7 --field dns --mark 2 --fail-closed --format domains -f /run/list
	count_marks 0 "queue num 7;"
	seq -f 'n%g.test' 5000 >>/run/list
	for round in 1 2; do
		kill -HUP "$queue"
		until said $round reloaded; do
			packets -n 100 -m dns ads.test
			sent=$((sent + 100))
		done
	done
	packets -m dns n5000.test
	sent=$((sent + 1))

	round=0
	for failure in "" "<html>Not found</html>" Forbidden; do
		echo "$failure" >/run/list
		kill -HUP "$queue"
		eventually said $((++round)) "old lists are kept"
	done
	packets -m dns n5000.test
	eventually expect_marks 2:$((sent + 1))
	kill "$queue"
	wait "$queue"
}

churn_hooks() {
	while [ -e /run/churning ]; do
		trawl set load passing --format domains -e ads.test >/dev/null
		trawl hook add passing --set passing --at prerouting --priority -15 --field payload,sni --flow --mark 16
		trawl set load passing --format domains -e other.test >/dev/null
		trawl hook add ads --set ads --at prerouting --field sni --flow --mark 2 --force
		trawl hook drop passing
		trawl set drop passing
		unshare --net sh -ec 'ip link set lo up; trawl set load ads -e ads >/dev/null
			trawl hook add ads --set ads --at prerouting --field sni --flow --mark 1
			packets -n 5 -m quic ads.test; packets -t -n 5 -c 536 -l -m long-sni ads.test'
		echo >>/run/churned
	done
}

test_hooks_sets_and_namespaces_come_and_go_under_traffic_after_autoload() {
	local sent=0

	trawl set load ads --format domains -e ads.test
	trawl hook add ads --set ads --at prerouting --field sni --flow --mark 2
	nft -f - <<<'table inet t { chain c { type filter hook prerouting priority 0; meta mark & 2 == 2 counter; drop; }; }'
	: >/run/churned
	touch /run/churning
	churn_hooks &
	while [ "$(wc -l </run/churned)" -lt $((3 * EFFORT)) ]; do
		kill -0 $!
		packets -p $((sent % 60000)) -n 50 -m quic ads.test
		packets -6 -t -p $((sent % 60000)) -n 50 -c 536 -l -m long-sni ads.test
		sent=$((sent + 100))
	done
	rm /run/churning
	wait $!
	same "$(nft -j list chain inet t c | jq '.. | .packets? // empty')" $sent
	trawl hook drop ads
	eventually rmmod trawl
}
