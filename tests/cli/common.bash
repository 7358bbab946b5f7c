# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash disable=SC2154

bats_require_minimum_version 1.5.0
root=$(realpath "$BATS_TEST_DIRNAME/../..")
PATH=$root/build:$root/build/tests/tools:$PATH

setup() {
	cd "$BATS_TEST_TMPDIR" || return
}

# Takes printf's escapes in the expected text.
same() {
	local expected

	printf -v expected '%b' "$2"
	[ "$1" = "$expected" ] || ! printf 'got:\n%s\nexpected:\n%s\n' "$1" "$expected"
}

# The command must exit with 2, and name the cause on standard error.
refused() {
	local cause=$1
	shift

	run -2 --separate-stderr "$@" </dev/null
	[[ $stderr == *"$cause"* ]] || ! echo "$stderr"
}

need_data() {
	[ -f "${TRAWL_DATA:-}/workloads.tsv" ] || skip "the public data is absent"
}
