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
