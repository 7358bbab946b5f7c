# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034,SC2016
# Lists as they are published, and as they arrive when a download fails.

test_a_failed_download_replaces_no_set() {
	local load=(trawl set load ads --format domains) body

	"${load[@]}" -e ads.test
	rules "-m trawl --set ads --field dns"
	for body in '' $'# a\n! b\n' $'<html>\n<a href="/">\nHome\n</a>' Forbidden $'Sorry\nNo such file'; do
		printf %s "$body" | refused "nothing was changed" "${load[@]}" -f -
	done
	for body in '' '# a' $'<html>\nHome' '404: Not Found'; do
		printf %s "$body" | refused "nothing was changed" trawl set load ads -f -
	done
	echo b.test >/run/list
	refused "standard input. has no entries" "${load[@]}" -f /run/list -f - </dev/null
	seq -f a%g.test 2000 | gzip | head -c -9 | refused "cut off" "${load[@]}" -f -
	send -m dns ads.test home forbidden b.test
	expect_counts 1

	echo Forbidden | "${load[@]}" -f - --force
	same "$(trawl set show ads | cut -f 3)" forbidden
	"${load[@]}" -e zip
	same "$(seq -f a%g.test 2000 | gzip | "${load[@]}" -f -)" "ads: 2000 patterns loaded, 0 lines skipped"
	"${load[@]}" -f /dev/null
	true | trawl set load new -f -
	same "$(trawl set list | cut -f 1,2)" $'ads\t0 patterns\nnew\t0 patterns'
}

test_a_signature_past_the_limit_is_left_out_of_a_set() {
	echo 'rule r { strings: $a = { 70 [300] 6d } $b = "plum" condition: any of them }' >/run/list
	same "$(trawl set load fruit --format hex -f /run/list)" "fruit: 1 pattern loaded, 1 line skipped"
	rules "-m trawl --set fruit"
	send plum pear
	expect_counts 1
}

test_published_lists_give_their_verdicts_also_once_saved() {
	local expected options list sets=0 all=() wanted=() names=(a.test ok.a.test x.ok.a.test)

	while IFS=$'\t' read -r expected options list; do
		printf '%b\n' "${list/BUFFER/dns.query}" >/run/list
		# shellcheck disable=SC2086
		trawl set load s$((++sets)) --strict --field dns $options -f /run/list
		all+=("-m trawl --set s$sets --field dns")
		wanted+=($((2#$expected)))
	done < <(grep -v '^#' tests/data/published.txt)
	trawl set save >/run/saved
	same "$(head -n 1 /run/saved)" "trawl-sets 2"
	trawl set restore /run/saved
	same "$(trawl set save)" "$(cat /run/saved)"

	# The names are sent four times, twice and once, so a count spells the verdicts in binary.
	rules "${all[@]}"
	send -m dns "${names[0]}"{,,,} "${names[1]}"{,} "${names[2]}"
	expect_counts "${wanted[@]}"
}

test_raw_rules_honour_exceptions_and_a_load_names_what_they_cannot() {
	trawl set load ads --format domains -e a.test -e '@@||ok.a.test^' -e '|b.test^' -e '||c*.test^' 2>/run/said
	grep '1 wildcard or expression can apply only to a name field' /run/said
	rules "-m string --algo trawl --string @ads" "-m trawl --set ads"
	for message in dns sni host; do
		send -t -m $message x.a.test x.ok.a.test b.test x.b.test c1.test
	done
	expect_counts 6 6
}
