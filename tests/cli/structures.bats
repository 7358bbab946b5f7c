#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016,SC2094

load common

@test "a problem's code and its patterns must agree" {
	refused 'six letters' trawl scan --problem SFOEC -e a
	refused 'a second pattern needs F' trawl scan --problem SFOECO -e a -e b
	refused 'alternatives need F' trawl scan --problem QFOECO -e 'a|b'
	refused "don't-care" trawl scan --problem SFOECO -e a.
	refused "don't-care" trawl scan --problem SFIECO -e 'a.+'
	refused 'k must be 0' trawl scan --problem SFOECO -k 1 -e ab
	refused 'another distance' trawl scan --problem SFORCO -k 1 --distance edit -e ab
	refused 'shorter than the least length' trawl scan --problem SSOECO --least 3 -e ab
	refused 'shortest match' trawl scan -E -k 1 -e 'ab*'
	refused 'only whole strings' trawl scan -E --engine sbom -e 'ab+'
	refused 'where a sequence starts' trawl scan --problem QFODCO -k 1 --engine holub -e abc
	same "$(trawl scan -c --problem QFOECO --engine holub -e abc <<<'a-b-c c')" 1
}

@test "a mark that needs an option names it" {
	for pattern in '^cat' 'cat$' 'ca*t' 'ca+t' 'ca?t' '(cat)' 'ca{1,2}t'; do
		refused ' -E' trawl scan -e "$pattern"
	done
	same "$(trawl scan -c -E -e 'a+?' <<<aa)" 2
	refused --least trawl scan --problem SSORCO -k 1 -e abc
}

@test "an expression in the set does not change the order of the other matches" {
	printf acaabbbab >text
	trawl scan -k1 --distance edit -e 'a.[^a]' -e '[ab]bbb' text >without
	trawl scan -k1 --distance edit -e 'a.[^a]' -e '[ab]bbb' -E -e 'zz+' text | cmp - without
	same "$(cut -f 2,3 without | grep ^7)" '7\t1\n7\t0'
}

@test "problems go to the fast engines where they can" {
	trawl explain --problem SFFRDO -k 1 -e sher.ock | grep 'filter: '
	trawl explain -E -e 'a[bc]{2}' | grep 'kernel: accepted'
	trawl explain -E -e 'a+' | grep 'expressions: 1'
	trawl explain -E -k 1 -e 'aa+' | grep 'engine: nfa'
	trawl explain --dot -E -e '"+' | grep -F 'label="\\x22"'
}

@test "a bad step of an automaton is named" {
	refused "step 2, 'union', needs 2" trawl automaton -e a 0 union
	refused "step 2, 'trim=2', is not understood" trawl automaton -e a 0 trim=2
	refused 'there is no pattern 1' trawl automaton -e a 1
	refused 'leave 2 automata' trawl automaton -e a -e b
	refused 'its budget' trawl automaton -E -e '.*a.{8}' 0 determinise=100
}

@test "grids, grammars, terms and dictionaries read the same in UTF-16 with CRLF" {
	printf '.#\n##\n' >shape
	printf '\n_#_#\n####' >map
	printf '# sums\nE -> +(E, E)\nE → é\n' >rules
	printf '+(é,\n é)\n' >term
	printf 'plum\n\n# note\nfig\n' >words
	for _ in plain converted; do
		same "$(trawl grid shape map)" '2\t1\n2\t3'
		same "$(trawl tree rules term | cut -f 1-3)" '1\té\t1\n2\té\t1\n0\t+\t0'
		same "$(trawl dict words <words)" 'plum\nfig'
		for file in shape map rules term words; do
			sed 's/$/\r/' $file | iconv -c -f UTF-8 -t UTF-16 >converted
			mv converted $file
		done
	done
}

@test "their JSON, counts and statuses are like scan's" {
	echo 'A -> "(a)' >rules
	same "$(trawl tree --json rules <<<'"(a)' | jq -c '[.node, .label, .production]')" '[0,"\\"",0]'
	run -1 trawl tree -c --algorithm simple rules <<<b
	same "$output" 0
	echo Ab >shape
	same "$(trawl grid -i --json shape <<<xaB | jq -c '[.row, .column]')" '[1,2]'
	same "$(trawl grid shape shape shape)" 'shape\t1\t1\nshape\t1\t1'
	same "$(trawl dict -vc shape <<<$'Ab\nab\nA')" 2
}

@test "their errors name the file and the place" {
	printf 'ab\nabc\n' >shape
	refused "shape: line 2: pattern 1 'abc': this row is not as wide" trawl grid shape
	refused 'has no rows' trawl grid /dev/null
	printf 'A -> a\nA -> f(a, B)\n' >rules
	refused 'rules: line 2, column 11: this nonterminal has no production' trawl tree rules
	echo 'a -> b' >rules
	refused 'line 1, column 1: a production is' trawl tree rules
	echo 'A -> a' >rules
	for row in 'f(a|column 2: this ( has no' 'f(a b)|column 5: a comma' 'f(a,)|column 5: a label'; do
		echo "${row%|*}" >term
		refused "term: line 1, ${row#*|}" trawl tree rules term
	done
}
