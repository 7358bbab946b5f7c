# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154,SC2034,SC2016
# UTF-8 patterns, which reach the kernel spelt in bytes.

test_utf8_patterns_are_loaded_changed_and_saved_as_bytes() {
	trawl set load words -u -i -e école -e 'p[éè]re'
	trawl set load places -u -E -e '東.+都'
	refused "counts errors in bytes" trawl set load words -u -k 1 -e Müller
	trawl set add words -u -i -e шерлок -e café
	trawl set del words -u -i -e café
	trawl set save >/run/saved
	trawl set restore /run/saved
	same "$(trawl set save)" "$(cat /run/saved)"

	rules "-m trawl --set words" "-m string --algo trawl --icase --string @words" "-m trawl --set places"
	send ÉCOLE PÈRE pâre ШеРлОк café 東京都 東都 $'東\xe4\xba都'
	expect_counts 3 3 1
}
