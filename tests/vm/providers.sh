# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# iptables -m string with Trawl's providers.

algorithms=(literal shiftor mismatch acpic trawl)

test_each_name_autoloads_its_module() {
	for algo in "${algorithms[@]}"; do
		[ ! -d /sys/module/trawl ]
		rules "-m string --algo $algo --string plum"
		no_rules
		eventually rmmod trawl
	done
	trawl set load fruit -e plum
	[ ! -d /sys/module/xt_trawl ]
	rules "-m trawl --set fruit"
}

test_every_provider_counts_as_kmp_does() {
	local variants=("" --icase "--from 50" "--to 54" "--from 30 --to 34" "--from 31 --to 53")
	local algo variant all expected

	for iptables in "${back_ends[@]}"; do
		all=()
		for algo in kmp "${algorithms[@]}"; do
			local string=plum
			[ "$algo" != mismatch ] || string='(?k=0)plum'
			for variant in "${variants[@]}"; do
				all+=("-m string --algo $algo --string $string $variant")
			done
			all+=("-m string --algo $algo ! --string $string")
		done
		rules "${all[@]}"
		send plum ..plum ...plum PLUM pear "$(printf '%900s' plum)" "$(printf '%25s' plum)"
		expected=$(counts | cut -d ' ' -f 1-7)
		[[ $expected == "5 6 "*" 2" ]]
		expect_counts "$expected" "$expected" "$expected" "$expected" "$expected" "$expected"
		no_rules
	done
}

test_windows_are_exact() {
	trawl set load animals -e ox -e elephant
	for algo in shiftor mismatch acpic trawl; do
		rules "-m string --algo $algo --string \"k\\\\d\\\\dz\" "{"--from 30 --to 34","--to 33","--from 31"}
		send ..k42z..
		expect_counts 1 0 0
	done
	rules "-m string --algo trawl --string @animals --to "{32,31}
	send ..ox
	expect_counts 1 0
}

test_mismatch_allows_one_unless_told() {
	rules "-m string --algo mismatch --string "{garden,'(?k=2)garden','(?k=0)garden'}
	send warden gardes 'a garen b' warded garden
	expect_counts 3 4 1
}

# usage: round_trip ALGO OPTION STRING HEX-PAYLOAD
round_trip() {
	local rule=(-m string --algo "$1") saved

	no_rules
	for verb in -A restore -C -D; do
		if [ $verb = restore ]; then
			saved=$("$iptables-save" -t raw | grep -v '^#')
			"$iptables-restore" <<<"${saved/PREROUTING ACCEPT/PREROUTING DROP}"
			same "$("$iptables-save" -t raw | grep '^-A')" "$(grep '^-A' <<<"$saved")"
			send -x "$4" 2e2e2e2e 2e2e
			expect_counts 1 2 1
			continue
		fi
		"$iptables" -t raw $verb PREROUTING "${rule[@]}" "$2" "$3"
		"$iptables" -t raw $verb PREROUTING "${rule[@]}" ! "$2" "$3"
		"$iptables" -t raw $verb PREROUTING "${rule[@]}" --icase "$2" "$3"
	done
	expect_counts ""
	no_rules
}

test_rules_survive_save_and_restore() {
	for iptables in iptables-nft iptables-legacy; do
		round_trip trawl --string 'a"b' 612262
		round_trip shiftor --string 'a\?b' 613f62
		round_trip acpic --string 'x y|z' 782079
		round_trip literal --hex-string '|00 ff 00 ff|' 00ff00ff
		round_trip literal --string 'x y|z' 7820797c7a
	done
}

test_a_bad_pattern_is_refused_and_logged() {
	# The log's rate limit may be in force after KUnit's refusals.
	sleep 5
	for iptables in iptables-nft iptables-legacy; do
		refused "Invalid argument" "$iptables" -A INPUT -m string --algo trawl --string 'ab[0-9'
	done
	logged '"ab[0-9", offset 2: open class'
	refused . iptables -A INPUT -m string --algo shiftor --string $'\e[2J\n*'
	logged '"\x1b[2J\x0a*"'
	refused . iptables -A INPUT -m string --algo acpic --string 'A.{60}Z'
	logged '"A.{60}Z": the set needs more bytes than the memory cap (the limit is 1048576)'
}

test_vectors_are_used_unless_turned_off() {
	rules "-m string --algo trawl --string plum|pear"
	for simd in Y N; do
		local before
		before=$(searches "$vectors")
		(
			set_parameter trawl simd $simd
			send "$(printf '%900s' pear)" "$(printf '%900s' peak)"
		)
		same "$(($(searches "$vectors") - before))" "$([ $simd = Y ] && echo 2 || echo 0)"
	done
	expect_counts 2
}
