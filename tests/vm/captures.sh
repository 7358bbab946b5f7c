# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# The known answers for the public captures, where those are at hand.

need_data() {
	[ -f "$DATA/http.pcap" ] || skip "the public data is absent"
}

# Replays a capture on the vector path and on the scalar one, under the rules given after the counts.
replay() {
	local capture=$1 expected=$2 before
	shift 2

	for simd in Y N; do
		for iptables in ip6tables-nft iptables-nft; do
			rules "$@"
		done
		before=$(searches "$vectors")
		(
			set_parameter trawl simd $simd
			packets -r "$DATA/$capture"
		)
		if [ $simd = Y ] && [[ $1 != *--field* ]]; then
			[ "$(searches "$vectors")" -gt $((before + 300)) ]
		else
			same "$(searches "$vectors")" "$before"
		fi
		same "$({ counts && iptables=ip6tables-nft counts; } |
			awk '{ for (i = 1; i <= NF; i++) $i = sum[i] += $i } END { print }')" "$expected"
	done
}

test_strings_and_pictures_in_captures() {
	need_data
	trawl set load pictures -f "$DATA/patterns/pictures.txt"
	for algo in literal shiftor acpic trawl; do
		replay http.pcap "217 156 233 148" \
			"-m string --algo $algo --string "\"{"GET ","POST ",Firefox/33.0,"Content-Encoding: gzip"}\"
	done
	replay http.pcap "762 233 233" "-m string --algo trawl --string @pictures" \
		"-m string --algo "{mismatch,trawl}' --string "(?k=1)Firefox/34\\.0"'
}

test_one_rule_holds_all_the_domains() {
	need_data
	trawl set load literals -F -i -f "$DATA/patterns/domains.txt"
	replay http.pcap 220 "-m string --algo trawl --string @literals"
	replay tls.pcap 167 "-m string --algo trawl --string @literals --icase"
}

test_names_in_captures() {
	need_data
	trawl set load ads --format domains -f "$DATA/patterns/domains.txt"
	replay dns.pcap "22 22" "-m trawl --set ads --field dns"{," --flow"}
	replay tls.pcap "90 90" "-m trawl --set ads --field sni"{," --flow"}
	replay http.pcap "49 49" "-m trawl --set ads --field host"{," --flow"}
}
