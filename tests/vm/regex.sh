# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# Regular expressions in rules and in sets.

test_a_rule_takes_one_regex_after_autoload() {
	rules "-m string --algo regex --string "{'id=[0-9]+;','id=[0-9]+; --icase','[0-9]$','@a+'}
	send id=42\; ID=7\; id=\; id=4 "$(printf 'id=%01200d;' 1)" x@aa
	expect_counts 2 3 1 1
	refused . rules '-m string --algo regex --string (?=a)b'
	logged 'offset 0: look-around'
	refused . rules '-m string --algo regex --string a.{0,3000}b'
	logged 'too many'
}

test_a_regex_set_mixes_dialects_and_names_what_fired() {
	trawl set load lines -E -e '^b+$' -e plum
	trawl set load whole -P -e '^b+$' -e 'x.*\by'
	rules "-m trawl --set "{lines,whole} "-m string --algo trawl --string @whole"
	send bb $'a\nbb' plum "$(printf 'x%1300s' y)" $'x\n y'
	expect_counts 3 2 1
	same "$(trawl set show whole | cut -f 2 | xargs)" "pcre pcre"
	same "$(trawl set stats whole --json | jq -c 'select(.hits) | [.pattern, .hits]' | xargs)" "[1,2] [0,1]"
	trawl set save >/run/saved
	no_rules
	trawl set restore /run/saved
	trawl set save | cmp - /run/saved
}

test_a_regex_sees_a_whole_name() {
	trawl set load ads -P -i -e '^ad[0-9]*\.' -e '\.(zip|mov)$'
	for field in dns sni host; do
		rules "-m trawl --set ads --field $field"
		send -t -m $field AD12.a.test bad.a.test a.zip a.zip.test
		expect_counts 2
	done
}

test_a_regex_reaches_254_bytes_back_in_a_flow() {
	trawl set load far -P -e '<[a-z]*>'
	rules "-m trawl --set far"{," --flow"}
	send -t -c 900 "$(printf '%400s<' '')$(printf '%01000d>' 0 | tr 0 a)"
	expect_counts 0 0
	send -t -p 2000 -c 900 "$(printf '%646s<' '')$(printf '%0800d>' 0 | tr 0 a)"
	expect_counts 0 1
}

test_a_regex_set_is_refused_by_its_worst_case() {
	{ seq -f 'w%g+x' 5 && echo 'a.{0,900}b' && seq -f 'v%g+x' 2000; } >/run/list
	refused "pattern 5 .*1,500 bytes.*the limit is 10000000.*after it, pattern 0, then pattern 1" trawl set load dear -P -f /run/list
	refused "errors only in patterns of fixed length" trawl set load dear -E -k 1 -e 'abc+'
	head -n 20 /run/list | trawl set load dear -P -f -
	set_parameter trawl max_packet_cycles 1000
	refused "the limit is 1000" trawl set load dear -P -e 'a+b+c'
}

# Secrets, and the kind of thing that a web filter looks for.
real_expressions() {
	cat "$DATA/regex/noseyparker.txt" - <<-'EOF'
		(?im)^content-type:\s*image/(?:png|jpe?g)\r$
		^GET /\S*\.(?:js|css)(?:\?\S*)? HTTP/1\.[01]\r\n
		(?i)<script[^>]+src\s*=\s*["']https?://
		\b(?:\d{1,3}\.){3}\d{1,3}\b
	EOF
}

test_a_regex_rule_and_a_hook_count_what_pcre2_does() {
	local expected

	[ -f "$DATA/http.pcap" ] || skip "the public data is absent"
	expected=$(real_expressions | pcre2-count "$DATA/http.pcap")
	[ "$expected" -gt 100 ] && [ "$expected" -lt 900 ]
	real_expressions | trawl set load real -P -f -
	trawl hook add real --set real --at prerouting --priority -400 --field payload --mark 2
	rules "-m trawl --set real" "-m mark --mark 2"
	packets -r "$DATA/http.pcap"
	expect_counts "$expected" "$expected"
}

# The three searches share each CPU's scratch: in process context, in softirq, and while it grows.
test_regex_searches_bear_senders_on_every_cpu() {
	local senders

	trawl set load fruit -P -e 'MA+NGO' -e 'x.{0,20}y+z'
	iptables -A OUTPUT -m trawl --set fruit --flow
	iptables -A OUTPUT -m string --algo regex --string 'M[A-Z]+O'
	iptables -A INPUT -m string --algo trawl --string @fruit
	sockets stream $((4 * EFFORT)) &
	senders=$!
	for count in 100 300 900; do
		seq -f 'w%g+x' $count | trawl set load large -P -f -
	done
	wait $senders
	same "$(iptables-save -c | grep -c '^\[[1-9].* -A ')" 3
	[ "$(trawl set stats fruit --json | jq 'select(.pattern == 0).hits')" -ge 8 ]
}
