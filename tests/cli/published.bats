#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016,SC2086

load common

# Prints 1 or 0 for each name in $names, by the field and the options given.
verdicts() {
	local field=$1 hits
	shift

	# shellcheck disable=SC2048
	packets -w raw -t -m "${message:-$field}" ${names:-a.test ok.a.test x.ok.a.test} >capture
	trawl pcap --field "$field" "$@" capture >hits 2>messages || [ $? = 1 ] || cat messages
	hits=" $(cut -f 1 hits | paste -sd ' ') "
	for n in $(seq "$(wc -w <<<"${names:-a b c}")"); do
		if [[ $hits == *" $n "* ]]; then printf 1; else printf 0; fi
	done
}

rows() {
	grep -v '^#' "$root/tests/data/published.txt"
}

@test "published lists give their authors' verdicts in each name field" {
	while IFS=$'\t' read -r expected options list; do
		for field in dns:dns.query sni:tls.sni host:http.host; do
			printf '%b\n' "${list/BUFFER/${field#*:}}" >list
			same "$list $(verdicts "${field%:*}" --strict $options -f list)" "${list//\\/\\\\} $expected"
		done
	done < <(rows)
}

@test "published lists read the same in another encoding, line end and packing" {
	while IFS=$'\t' read -r expected options list; do
		printf '%b\n' "${list/BUFFER/dns.query}" | sed 's/$/\r/' | iconv -t UTF-16 | gzip >list
		same "$(verdicts dns --strict $options -f list)" "$expected"
	done < <(rows)
}

@test "in raw bytes an entry gives the same verdicts, or there is a warning" {
	while IFS=$'\t' read -r expected options list; do
		printf '%b\n' "$list" >list
		for message in dns sni host; do
			[ "$(verdicts payload $options -f list)" != "$expected" ] || continue
			grep -q 'only to a name field' messages
			[[ $list == *o\** || $list == *\'\** || $list == *^[o\(]* ]]
		done
	done < <(rows | grep -F 'format domains')
	printf '%s\n' '||a.test^' '@@||ok.a.test^' '|b.test^' >list
	run -0 --separate-stderr trawl grep --format domains -f list <<<$'x.a.test\nx.ok.a.test\n//b.test/\nx.b.test'
	same "$output$stderr" 'x.a.test\n//b.test/'
}

@test "--allow makes exceptions of any format, and the longest entry decides" {
	for list in ok.a.test '0.0.0.0 ok.a.test' '||ok.a.test^' '@@||ok.a.test^' '/ok/$important'; do
		echo "${list/\/ok/\/ok+}" >allowed
		same "$(verdicts dns --format domains -e a.test --allow allowed)" 100
		same "$(verdicts dns -P -e 'a\.test$' --allow allowed)" 100
	done
	echo ok.a.test >allowed
	same "$(verdicts sni --format domains -e a.test -e ok.a.test -e x.ok.a.test --allow allowed)" 101
	same "$(verdicts sni --format domains -e '*.a.test' --allow allowed --exact)" 101
	refused "--exact is for" trawl scan --exact -e a.test
}

@test "Suricata's conditions on a name are all kept" {
	names='a.test A.test xa.test b.a.test a.test.b a.testing'
	while IFS=$'\t' read -r expected rule; do
		same "$rule $(verdicts dns --format snort -e "dns_query; $rule")" "${rule//\\/\\\\} $expected"
	done <<-'EOF'
		101111	content:"a.test";
		111111	content:"a|2e|test"; nocase;
		100011	content:"a.test"; startswith;
		101011	content:"a.test"; depth:7;
		001100	content:"a.test"; offset:1;
		000100	content:"a.test"; offset:2; depth:6;
		000011	content:"a.test"; isdataat:2,relative;
		101110	content:"a.test"; isdataat:!3,relative;
		001110	content:"a.test"; bsize:6<>9;
		000111	content:"a.test"; bsize:>7;
		101000	content:"a.test"; isdataat:!7;
		100111	dotprefix; content:".a.test";
		100000	dotprefix; content:".a.test"; bsize:7;
		011011	content:"test"; dns.query; dotprefix; content:!".a.test"; endswith;
		000110	content:"b"; content:"test";
		110000	pcre:"/^a\.test$/i";
		001100	content:"a.test"; pcre:!"/^a/";
		000001	content:"a.test"; pcre:"/^[a-z]+$/R";
		000010	content:"a."; pcre:"/b$/R";
	EOF
	for rule in 'content:"a"; tls.sni; content:"b";' 'content:"a"; content:"b"; within:3;' \
		'content:"a"; pcre:"/(?=a)/";' 'content:"a"; flowbits:isset,x;' 'pkt_data; content:"a";'; do
		run -2 trawl pcap --field dns --format snort -e "dns.query; $rule" capture
	done
	refused "needs --field sni" trawl pcap --field dns --format snort -e 'tls.sni; content:"a";'
	same "$(verdicts host --format snort -e 'content:"a.test"; http_host; depth:6; endswith;')" 110000
}

@test "a payload rule keeps its offset and depth, and a hit shows its sid and msg" {
	echo 'alert udp any any -> any any (msg:"A \"b\"\; c"; content:"pl|75|m"; offset:1; depth:5; sid:7;)' >rules
	packets -w raw plum .plum ..plum ...plum >capture
	run -0 --separate-stderr trawl pcap --format snort -f rules capture
	same "$(cut -f 1,7 <<<"$output")" '2\tsid:7 A "b"; c\n3\tsid:7 A "b"; c'
	[[ $stderr == *"-m string counts"* ]]
	same "$(trawl pcap --json --format snort -f rules capture | jq -sc '.[0] | [.sid, .msg]')" '[7,"A \\"b\\"; c"]'
}

@test "YARA's strings match, and the conditions are said once to be left out" {
	cat >rules <<-'EOF'
		rule one { strings:
			$jump = { 61 [1-3] 62 }
			$choice = { 2e (61 62 | 63) 2e }
			$text = "q\x72" nocase wide
			$both = "s.t" ascii wide
		condition: all of them }
		rule two { strings: $word = "uv" fullword $re = /w\/{,2}x/i condition: $word }
	EOF
	fired() {
		printf '%b' "$1" | trawl scan --format hex -f rules 2>messages | cut -f 6 | paste -sd ' '
	}
	same "$(fired aXXb) $(fired .ab.c.)" 'one:$jump one:$choice one:$choice'
	same "$(fired 'Q\0r\0 qr') $(fired 's.t s\0.\0t\0 sxt')" 'one:$text one:$both one:$both'
	same "$(fired 'uvw _uv_ 1uv') $(fired 'W//x w///x')" 'two:$word two:$re'
	same "$(grep -c 'conditions are not evaluated' messages)" 1
}

@test "the public lists load, but for rules that a DNS filter cannot apply" {
	need_data
	lists=$TRAWL_DATA/lists
	names='1rtb.com x.1rtb.com 8le8le.com x.8le8le.com'
	same "$(verdicts dns --strict --format domains -f "$lists/clash.yaml")" 1110
	names='ad1.a.test x.telemetry.a.test sad.a.test'
	same "$(verdicts dns --strict -P -i -f "$lists/pihole-regex.txt")" 110
	same "$(verdicts dns --strict --format domains -f "$lists/pihole-regex.txt")" 110
	# What is left names a path, or has more after the ^ that ends a name.
	grep -vE '^(@@)?/|\^\*.' "$lists/adguard-dns.txt" >list
	names=$(sed -n 's/^@@||\([a-z0-9.-]*\)^|\?$/\1/p' list)
	[[ $(verdicts dns --strict --format domains -f list) =~ ^0{60,}$ ]]
	names='x.bbelements.com an.yandex.test s1-a9.dnvod.tv'
	same "$(verdicts dns --format domains -f "$lists/adguard-dns.txt")" 111
}
