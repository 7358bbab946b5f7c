# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034,SC2016
# trawl set add, del and test.

ads() {
	trawl set "$1" ads --format domains "${@:2}"
}

# Prints the status of 'set test', and the kind and text of the entry that decides.
decider() {
	local output status=0

	output=$(trawl set test "$@") || status=$?
	echo "$status $(cut -f 2- <<<"$output" | tr '\t' ' ')"
}

test_a_change_keeps_the_hits_of_other_entries() {
	# The longer set is amended, and the shorter compiled whole.
	for count in 2 300; do
		seq -f 'a%g.test' $count | ads load -f - -e z.test
		rules "-m trawl --set ads --field dns" "-m string --algo trawl --string @ads"
		send -m dns a1.test a2.test z.test z.test b.test
		same "$(ads add -e b.test -e B.test -e z.test -e '@@||ok.z.test^')" "ads: 2 patterns added, 0 lines skipped"
		same "$(ads del -e a1.test -e absent.test)" "ads: 1 pattern deleted, 0 lines skipped"
		send -m dns a1.test b.test ok.z.test z.test
		expect_counts 6 6
		same "$(trawl set stats ads)" "$(printf '%s\t%s\t%s\n' 6 $((count - 1)) z.test 2 0 a2.test 2 $count b.test)"
		no_rules
	done
}

test_a_change_that_fails_changes_nothing() {
	local before

	refused "no set of that name" ads add -e a.test
	seq -f 'a%g.test' 300 | ads load -f -
	before=$(trawl set save)
	refused "pattern 1 'a\[', offset 1: open class" trawl set add ads -e plum -e 'a['
	refused "pattern 0 .*k must be 0" ads add -k 1 -e b.test
	refused "has none of these" ads del -e x.a1.test
	refused "try --format domains" trawl set del ads -e a1.test
	echo Forbidden | refused "nothing was changed" ads add -f -
	same "$(trawl set save)" "$before"

	rules "-m string --algo trawl --string @ads --icase"
	refused "must be loaded with -i" trawl set add ads -e plum
	set_parameter trawl max_set_bytes 300000
	seq -f 'b%g.test' 3000 | refused "max_set_bytes" ads add -f -
	same "$(trawl set save)" "$before"
}

test_changes_at_the_same_time_are_all_kept() {
	local writer jobs=()

	seq -f 'a%g.test' 200 | ads load -f - -e hit.test
	rules "-m trawl --set ads --field dns"
	packets -n 2000 -m dns hit.test &
	jobs+=($!)
	for writer in 1 2 3; do
		for n in 1 2 3 4; do
			ads add -e "w$writer-$n.test"
			ads del -e "a$writer$n.test"
		done >/dev/null &
		jobs+=($!)
	done
	for job in "${jobs[@]}"; do wait "$job"; done
	same "$(trawl set show ads | grep -c 'w[123]-') $(trawl set show ads | grep -c 'a[0-9]')" "12 188"
	expect_counts 2000
	same "$(trawl set stats ads | cut -f 1,3)" $'2000\thit.test'
}

test_a_change_never_undoes_a_load() {
	local adder

	seq -f 'old%g.test' 500 >/run/old
	for n in 1 2 3; do
		ads load -f /run/old
		for m in 1 2 3; do ads add -e "x$m.test"; done &
		adder=$!
		ads load -e new.test
		wait $adder
		same "$(trawl set show ads | grep -c old) $(decider ads new.test)" "0 0 domain new.test"
	done
}

test_the_entry_that_decides_is_named() {
	ads load -e a.test -e b.a.test -e '@@||ok.a.test^' -e '||o*.c.test^' -e bücher.test
	same "$(decider ads X.b.a.test.)" "0 domain b.a.test"
	same "$(decider ads x.ok.a.test)" "1 domain,exception,override ok.a.test"
	same "$(decider ads on.c.test)" "0 domain,wildcard o*.c.test"
	same "$(decider ads www.bücher.test)" "0 domain xn--bcher-kva.test"
	same "$(decider ads ca.test)" "1 "
	same "$(trawl set test ads ok.a.test --json | jq -c '[.pattern, .flags]')" '[2,["exception","override"]]'
	same "$(trawl set stats ads)" ""
	trawl set load fruit -P -e 'pl+um\.'
	same "$(decider fruit 'a plum.')" '0 pcre pl+um\.'
	refused "no set of that name" trawl set test none a.test
	refused "1 to 4096 bytes" trawl set test ads ''
}

test_a_set_keeps_the_sid_and_msg_of_its_rules() {
	local rule='alert dns any any -> any any (msg:"Bad name"; dns.query; content:"a.test"; nocase; sid:7;)'

	trawl set load ids --format snort --field dns -e "$rule"
	rules "-m trawl --set ids --field dns"
	send -m dns a.test
	same "$(trawl set stats ids)" $'1\t0\t*a.test*\tsid:7 Bad name'
	trawl set save >/run/saved
	same "$(unshare -n sh -c 'trawl set restore /run/saved && trawl set test ids a.test --json' | jq -c '[.sid, .msg]')" '[7,"Bad name"]'
	trawl set del ids --format snort --field dns -e "${rule/Bad/Other}"
	same "$(trawl set show ids)" ""
}
