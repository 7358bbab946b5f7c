# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# Named sets.

use_fruit=("-m string --algo trawl --string @fruit" "-m trawl --set fruit")

test_sets_are_listed_shown_and_dropped() {
	printf 'plum\n# note\nk\\d\n' | trawl set load fruit -f - -i
	trawl set load empty -f /dev/null
	same "$(trawl set list | cut -f 1,2,4,5)" $'fruit\t2 patterns\t0 rules\tignores case\nempty\t0 patterns\t0 rules\tignores case'
	same "$(trawl set show fruit)" $'0\tpattern,i\tplum\n1\tpattern,i\tk\\d'
	same "$(trawl set show fruit --json | jq -r .text | paste -s)" $'plum\tk\\d'
	trawl set drop fruit
	same "$(trawl set list --json | jq -r .name)" empty
	for verb in drop show stats save; do
		refused "set fruit: there is no set of that name" trawl set $verb fruit
	done
	refused "letter or digit" trawl set load 'a b' -e x
	refused "Invalid argument" rules "${use_fruit[0]}"
	refused "Invalid argument" rules "${use_fruit[1]}"
}

test_a_swap_misses_no_packet() {
	local total=0 sender

	trawl set load fruit -e plum -e pear
	rules "${use_fruit[@]}"
	for _ in 1 2 3; do
		packets -n 3000 plum &
		sender=$!
		while kill -0 $sender 2>/dev/null; do
			trawl set load fruit -e plum -e pear
			trawl set load fruit -e plum -e fig
		done >/dev/null
		wait $sender
		total=$((total + 3000))
	done
	expect_counts $total $total
	trawl set load fruit -e plum -e fig
	send fig pear pear
	expect_counts $((total + 1)) $((total + 1))
}

test_a_failed_load_leaves_the_old_set() {
	trawl set load fruit -e plum
	rules "${use_fruit[@]}"
	printf 'fig\n\nab[0-9\n' >/run/list
	refused "list: line 3: pattern 1 'ab\[0-9', offset 2: open class" trawl set load fruit -f /run/list
	refused "limit is 255" trawl set load fruit -e 'a{256}'
	refused "counts mismatches, not edits" trawl set load fruit -k 1 --distance edit -e fig
	refused "limit is 4096" trawl set load fruit -e "$(printf 'a|%.0s' {1..2500})a"
	refused "nothing was changed" trawl set load fruit --format domains -f - <<<'<html> not found'
	set_parameter trawl max_set_bytes 300000
	for count in 6000 60000; do
		seq -f 'fig%05g' $count >/run/list
		refused "max_set_bytes \(the limit is 300000\); it needs at least [0-9]+" trawl set load fruit -f /run/list
		[ "$(trawl set load fruit -f /run/list 2>&1 | grep -o '[0-9]*$')" -gt 300000 ]
	done
	send plum fig00001
	expect_counts 1 1
}

test_icase_needs_a_caseless_set() {
	trawl set load fruit -e plum
	refused "Invalid argument" rules "${use_fruit[0]} --icase"
	trawl set load fruit -i -e plum
	rules "${use_fruit[0]} --icase"
	refused "must be loaded with -i" trawl set load fruit -e plum
	send PLUM
	expect_counts 1
	no_rules
	eventually trawl set load fruit -e plum
}

test_rules_hold_their_set_and_module_after_autoload() {
	for iptables in iptables-nft iptables-legacy; do
		for rule in "${use_fruit[@]}"; do
			trawl set load fruit -e plum
			rules "$rule"
			refused "a rule uses the set" trawl set drop fruit
			refused "in use" rmmod trawl
			no_rules
			eventually trawl set drop fruit
		done
	done
	trawl set load unused -e plum
	eventually rmmod xt_trawl
	eventually rmmod trawl
}

test_sets_belong_to_real_root_in_one_namespace() {
	local nobody=(setpriv --reuid 65534 --regid 65534 --clear-groups)
	local rule=(iptables-legacy -A INPUT -m string --algo trawl --string)

	trawl set load fruit -e plum
	same "$(unshare -n trawl set list)" ""
	refused . unshare -n "${rule[@]}" @fruit
	# The checkout may be closed to other users.
	cp build/trawl /run/trawl
	for verb in list "show fruit" "drop fruit" "load fruit -e fig"; do
		# shellcheck disable=SC2086
		refused "only root" "${nobody[@]}" /run/trawl set $verb
		# shellcheck disable=SC2086
		refused "only root" unshare -Urn /run/trawl set $verb
	done
	unshare -Urn "${rule[@]}" 'pl[u]m'
	refused . unshare -Urn "${rule[@]}" @fruit
	same "$(trawl set show fruit | cut -f 3)" plum
}

test_netlink_survives_bad_messages_failed_allocations_and_a_kill() {
	if is_debug_kernel; then
		echo N >/sys/kernel/debug/failslab/ignore-gfp-wait
		echo 0 >/sys/kernel/debug/failslab/verbose
	fi
	netlink
}

test_hits_are_counted_for_each_pattern() {
	# Patterns 1 and 129 take turns in one slot of each CPU's cache.
	seq -f 'w%03g' 0 200 | trawl set load fruit -f -
	rules "${use_fruit[0]}"
	taskset -c 0 packets -n 5 w001 w129 w129 w007
	taskset -c 1 packets -n 2 w001
	same "$(trawl set stats fruit)" $'10\t129\tw129\n7\t1\tw001\n5\t7\tw007'
	same "$(trawl set stats fruit --json | jq -r .hits | paste -sd ' ')" "10 7 5"
}

test_saved_sets_are_restored_whole_or_not_at_all() {
	trawl set load words -F -i -k 1 -e $'#a b%\n\xff ' -e '\d\d'
	trawl set load names --format domains -e art.test
	trawl set load empty -f /dev/null
	trawl set load long -e "$(printf 'a|%.0s' {1..2047})ab"
	seq 5000 | trawl set load many -f -
	trawl set save --output /run/saved
	same "$(unshare -n sh -c 'trawl set restore /run/saved && trawl set save')" "$(cat /run/saved)"
	same "$(sed 's/$/\r/' /run/saved | unshare -n sh -c 'trawl set restore && trawl set save')" "$(cat /run/saved)"
	same "$(sed 's/^0 0 4999$/0 0 4990/' /run/saved | unshare -n sh -c 'trawl set restore; trawl set list')" ""
	refused . trawl set save --output /run/saved words missing
	grep -qx 'set many' /run/saved
}

test_the_first_save_format_still_opens() {
	trawl set restore tests/data/format-1.sets
	rules "-m trawl --set words" "-m trawl --set names --field dns"
	send 'X B%' k42z k4
	send -m dns www.art.test
	expect_counts 2 1
}

test_the_first_saved_rules_still_load() {
	trawl set restore tests/data/format-1.sets
	for iptables in iptables-nft iptables-legacy; do
		"$iptables-restore" <tests/data/revision-0.rules
		same "$("$iptables-save" -t raw | grep '^-A')" "$(grep '^-A' tests/data/revision-0.rules)"
		send 'X B%' k42z k4 Mongo
		send -m dns www.art.test
		send -t -m sni art.test
		send -t -s 5000 -m host art.test
		expect_counts 2 1 6 1 1 2 1 1
		no_rules
	done
}

test_a_million_patterns_load_and_two_million_and_one_do_not() {
	! is_debug_kernel || skip "too slow under KASAN"
	seq -f 'p%07g;' 0 999999 | trawl set load fruit -F -f -
	rules "${use_fruit[@]}"
	send 'p0999999;' 'p1000000;'
	expect_counts 1 1
	seq 2000001 >/run/list
	refused "limit is 2000000" trawl set load fruit -f /run/list
	rm /run/list
}
