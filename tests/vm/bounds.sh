# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034
# Domains in raw payloads, by -m string and by the payload field.

raw_rules() {
	rules "-m string --algo trawl --string @names" "-m trawl --set names"{," --flow"}
}

# Prints a ClientHello in hexadecimal. usage: hello NAME NEXT-EXTENSION
hello() {
	local len=${#1} i

	printf '160301%04x01%06x0303%064x00000213010100%04x' $((len + 60)) $((len + 56)) 0 $((len + 13))
	printf '0000%04x%04x00%04x' $((len + 5)) $((len + 3)) "$len"
	for ((i = 0; i < len; i++)); do
		printf %02x "'${1:i:1}"
	done
	echo "${2}0000"
}

test_a_raw_dns_name_is_bounded_by_its_lengths() {
	local long

	long=$(printf 'z%.0s' {1..48})
	trawl set load names --format domains -e zip -e localhost -e "$long.test"
	raw_rules
	send -m dns zip.example.test a.zip.test localhost.ten-letter.nine-more "x0$long.test"
	send -x 037a6970c00c0001
	expect_counts 0 0 0
	send -m dns a.zip zip ten-letter.localhost "x0.$long.test"
	send $'127.0.0.1\tlocalhost\nten-letter\n'
	expect_counts 5 5 5
	send -t -c 1 -m dns zip.example.test
	send -t -c 1 -p 2000 -m dns a.zip
	same "$(counts | cut -d ' ' -f 3)" 6
}

test_a_raw_server_name_is_bounded_by_its_length() {
	local long deep

	long=$(printf 'z%.0s' {1..44}).test
	deep=$(printf 'abcdefghi.%.0s' {1..24})ads.test
	trawl set load names --format domains -e ads.test -e "$long"
	raw_rules
	send -t -x "$(hello bads.test 44cd)" "$(hello ads.test.example 0000)" "$(hello ads.tes 7400)"
	expect_counts 0 0 0
	send -t -p 2000 -x "$(hello ads.test 44cd)" "$(hello ads.test 4a4a)" "$(hello ads.test 3374)" \
		"$(hello "$long" 0000)" "$(hello "$deep" 2e41)"
	expect_counts 5 5 5
	send -t -p 3000 -c 102 -x "$(hello "$deep" 44cd)"
	same "$(counts | cut -d ' ' -f 3)" 6
}
