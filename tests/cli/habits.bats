#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

# usage: greps LINES-SELECTED WARNING ARGUMENT...
greps() {
	local selected=$1 warning=$2
	shift 2

	run --separate-stderr trawl grep "$@" text
	same "$output" "$selected"
	same "$status" $((${#selected} == 0))
	if [ -n "$warning" ]; then
		[[ $stderr == *warning*"$warning"* ]] || ! echo "$*: '$stderr'"
	else
		same "$stderr" ""
	fi
}

@test "each line of grep's -e is a pattern" {
	printf '%s\n' cat dog '[x' >text
	greps 'cat\ndog' "" -F -e $'cat\ndog'
	greps 'cat\ndog\n[x' "" -F -e $'[x\ncat' -e $'bee\ndog'
	greps 'cat\ndog' "" -e $'c.t\nd[o]g'
	greps 'cat\ndog' "" -E -e $'(ca)+t\n^dog$'
	greps cat "" -e $'c[^\n]t'
	greps cat "" -E -e $'(\n|c)at'
	greps 'cat\ndog\n[x' "" -F -e $'cat\n'
}

@test "of -H and -h, the last wins" {
	echo cat >text
	greps cat "" -Hh -e cat
	greps text:cat "" -hH -e cat
	greps 'cat\ncat' "" --with-filename --no-filename -e cat text
}

@test "grep's escapes stay plain bytes, with a warning" {
	printf '%s\n' cat 'cat|dog' '<cat>' 'a\|b' >text
	greps 'cat|dog' "offset 3: this escape is a plain byte here, but an operator" -e 'cat\|dog'
	greps '' operator -e '\(cat\)\{2\}'
	greps '<cat>' "offset 0: this escape is a plain byte here, but a boundary" -E -e '\<cat\>'
	greps '<cat>' boundary -e 'cat\>'
	greps 'cat|dog' "" -E -e 'cat\|dog'
	greps 'cat|dog' "" -e 'cat[\|]dog'
	greps 'a\\|b' "" -F -e 'a\|b'
	greps 'a\\|b' "" -e 'a\\|zz'

	printf '%s\n' dog 'a\+' 'b\?' >list
	greps 'cat|dog' "list: line 2" -f list
	same "${#stderr_lines[@]}" 1
}

@test "UTF-8 stays bytes, with a warning where grep would differ" {
	printf '%s\n' père ÉCOLE école Muller Müller 東京都 >text
	greps '' "a class holds bytes, not UTF-8 characters as in grep; use -u" -e 'p[éè]re'
	greps école "case is ignored only in ASCII" -i -e école
	greps école "case is ignored only in ASCII" -e '(?i)école'
	greps école "case is ignored only in ASCII" -F -i -e école
	greps Müller "errors are counted in bytes" -k 1 -e Müller
	greps Müller "errors are counted in bytes" -e '(?k=1)Müller'
	greps 'père\nÉCOLE\nécole\nMüller' "repeats the last byte" -E -e 'é?'
	greps '' "repeats the last byte" -e 'é{2}'
	greps '' "a dot is one byte" -e '東.都'
	greps père "" -E -e 'p(é|è)+r[a-e]'
	greps 東京都 "" -i -E -e '東.*都'
	greps '' "" -F -e '[é]?.'
}
