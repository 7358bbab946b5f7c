#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016,SC2094

load common

# Runs GNU grep and trawl with the same arguments, and compares output and status.
like_grep() {
	local theirs=0 ours=0

	LC_ALL=C grep -a -E "$@" >"$BATS_TEST_TMPDIR/theirs" || theirs=$?
	trawl grep "$@" >"$BATS_TEST_TMPDIR/ours" || ours=$?
	cmp "$BATS_TEST_TMPDIR"/{theirs,ours} && [ $ours = $theirs ] || ! echo "differs with: $*"
}

@test "grep's options do what they do in grep" {
	printf 'rainbow\n\nno\nRain on aaaaa\r\nbow' >a
	printf 'nothing\n' >b
	for options in "" -c -n -o -v -l -q -H -h -i -on -vn -vc -vl -vo -oi -cl --color=always "-nH --color=always" "-o --color=always"; do
		# shellcheck disable=SC2086
		for files in a "a b" b "a missing"; do
			like_grep $options -e rain -e rainbow -e bow -e aa $files
		done
	done
}

@test "a match does not span lines, nor hide one that is within a line" {
	printf 'xa\nb\nab\naxb\n' >a
	like_grep -n -e 'a.b' a
	like_grep -n -e 'a.b|b' a
	like_grep -vn -e 'a[^x]' a
}

@test "regular expressions select and show what grep's do" {
	printf '12345 1234567\n\nabab ab\nxab\nfoo@bar.test, x\naaa' >a
	for regex in '[0-9]{2,3}' '^ab' '^(ab)+|ab$' '^$' 'x*' '\w+@\w+(\.\w+)+' 'a{1,2}' '^a' 'b[^c]+f'; do
		for options in -n -c -vn -o --color=always; do
			like_grep -E $options -e "$regex" a
		done
	done
	seq 300000 | tr -d '\n' >long
	like_grep -E -o -e '^12|7[0-9]{1,2}7|00$' long
	like_grep -E -o -e '[0-4]+' long
}

@test "-o takes linear time, and cuts no match short" {
	yes ab | head -n 600000 | tr -d '\n' >long
	same "$(timeout 60 trawl grep -o -E -e 'ab|b[ab]*' long | uniq -c | xargs)" '600000 ab'
	{ printf xa && head -c 5000 /dev/zero | tr '\0' b && echo c; } >a
	like_grep -E -o -e 'xa|ab*|bb*c' a
	like_grep -E -o -e 'xa|ab|b' a
	like_grep -E -o -e '\bx' -e 'b{3}\B' a
}

@test "-P selects lines as grep's does" {
	printf 'one two\nTwo\n\nnetwork 10.0.0.1\ntwo\r\n' >a
	for regex in '\btwo\b' '(?i)^two$' '\Atwo' '^$' 'o\s+t' '(?:\d+\.){3}\d+\z' 'e\040t' 'o[^x]+T'; do
		for options in -n -vc -o; do
			diff <(trawl grep -P $options -e "$regex" a) <(LC_ALL=C grep -P $options -e "$regex" a)
		done
	done
	refused '-P cannot be given' trawl grep -P -E -e a
	refused back-references trawl grep -P -e '(a)\1'
}

@test "a regular expression takes linear time" {
	head -c 300000 /dev/zero | tr '\0' a >a
	run -1 timeout 60 trawl grep -c -E -e '(a|aa)+(a*)*b' a
}

@test "edit distance selects the lines that tre-agrep does" {
	text=/usr/share/common-licenses/GPL-3
	for row in '1 licence' '2 warranties' '3 corresponding' '2 the' '4 Free.Software'; do
		read -r k word <<<"$row"
		LC_ALL=C tre-agrep -n -E "$k" "$word" $text >theirs
		for engine in auto holub:edit; do
			trawl grep -n -k "$k" --distance edit --engine $engine -e "$word" $text | cmp - theirs
		done
	done
	LC_ALL=C tre-agrep -n -1 'cop(y|ie)+s' $text >theirs
	trawl grep -E -n -k 1 --distance edit -e 'cop(y|ie)+s' $text | cmp - theirs
}

@test "binary text is text, in any locale" {
	printf 'plum\n\377\0\376\nplum' >a
	for locale in C C.UTF-8; do
		same "$(LC_ALL=$locale trawl grep -c -e plum a)" 2
	done
}

@test "lines are counted across reads" {
	seq 400000 >a
	for options in -n -c -vc -on; do
		like_grep $options -e 777 -e '1[0-2]000' a
	done
}

@test "a line of any length takes bounded memory" {
	{
		echo plum
		head -c 1048574 /dev/zero | tr '\0' x
		printf 'plum%3000000splum\nfig\n%2000000s\nplum%1100000s' '' '' ''
	} >a
	for options in -n -c -on -vn --color=always; do
		like_grep $options -e plum a
	done
	run -0 bash -c 'ulimit -v 100000; { head -c 200M /dev/zero; echo plum; } | trawl grep -e plum | wc -c'
	same "$output" $((200 * 1024 * 1024 + 5))
}

@test "-r walks directories, past links and pipes" {
	mkdir -p top/d
	echo plum | tee top/a >top/d/b
	ln -s .. top/d/loop
	mkfifo top/pipe
	same "$(trawl grep -r -e plum top)" 'top/a:plum\ntop/d/b:plum'
	same "$(cd top && trawl grep -rl -e plum)" 'a\nd/b'
	run -2 sh -c 'trawl grep -r -e plum top >top/out'
	[[ $output == *"input is also the output"* ]]
}

@test "control bytes do not reach a terminal" {
	printf 'plum\033]0;title\a\n' >a
	run -0 script -qec 'trawl grep -e plum a' /dev/null
	same "$output" 'plum\\x1b]0;title\\x07\r'
}
