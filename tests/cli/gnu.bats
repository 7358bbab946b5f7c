#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016,SC2086

load common

# Both get the same arguments and the file "in" as a pipe. They must agree on the output, on the
# status, and on whether there is a message. It runs in a shell of its own, which bats does not slow.
differ() {
	local theirs=0 ours=0 order=${order:-cat}

	[ -f in ] || : >in
	LC_ALL=C grep "$@" < <(cat in) >theirs 2>their-messages || theirs=$?
	trawl grep "$@" < <(cat in) >ours 2>our-messages || ours=$?
	[ -s their-messages ] && theirs+=" and a message"
	[ -s our-messages ] && ours+=" and a message"
	[ "$order" = cat ] || { sort -o theirs theirs && sort -o ours ours; }
	cmp -s theirs ours && [ "$ours" = "$theirs" ] && return 1
	printf '%q ' "$@"
	echo "differs: status $ours, not $theirs"
}

agree() {
	! differ "$@"
}

pick() {
	shift $((RANDOM % $#))
	picked=$1
}

random_text() {
	local text='' count

	for ((count = RANDOM % 90; count; count--)); do
		pick a b ab ba abc c A _ ' ' ' ' - '\n' '\n' '\n' '\n' '\r\n' "$2"
		text+=$picked
	done
	printf '%b' "$text" >"$1"
}

# usage: random_trials SEED COUNT SYNTAX PATTERN...
random_trials() {
	local trials=$2 syntax=$3 arguments count failed=0

	RANDOM=$1
	shift 3
	for (( ; trials; trials--)); do
		if ((trials % 5 == 0)); then
			random_text one a && random_text two '\0' && random_text in b
		fi
		arguments=()
		for ((count = RANDOM % 5; count; count--)); do
			pick -w -w -w -x -x -v -v -o -o -c -n -n -b -i -l -L -q -H -h -Z -z -a -I -s -T \
				-A0 -A1 -B1 -B3 -C1 -2 -m0 -m1 -m2 --color=always --no-group-separator
			arguments+=("$picked")
		done
		# GNU grep 3.8 takes the newline into a match that has both of these.
		[[ ${arguments[*]} != *-x* ]] || arguments=("${arguments[@]/#-w/-x}")
		pick "$@" && arguments+=(-- "$picked")
		for ((count = RANDOM % 3; count; count--)); do
			pick "$@" && arguments[-1]+=$'\n'$picked
		done
		pick one two - 'one two' 'two - one' 'one missing'
		differ "$syntax" "${arguments[@]}" $picked && failed=1
	done
	return $failed
}

trials() {
	bash -c "$(declare -f differ pick random_text random_trials)"'; random_trials "$@"' - \
		"${TRAWL_TEST_SEED:-1}" $((250 * ${TRAWL_TEST_EFFORT:-1})) "$@"
}

@test "random options on strings" {
	trials -F a b ab ba abc 'a b' b- -a ' ' c A bab ab ba ''
}

@test "random options on regular expressions" {
	trials -E ab c 'ab|b' 'a+' '^a' 'b$' 'a.*b' '[ab]+c?' 'a b|b' '(ab)*' '^$' '$' '\bb' 'a[^b]' 'b.a' '[a-c]{2}'
}

@test "context and numbers hold across reads, and around lines longer than the buffer" {
	seq 100000 >in
	for options in -nC3 '-bB 30000' '-A 20000 -m2' '-nv -m 70000 -A2' -vc '-12n --group-separator=' -wn -xb; do
		agree $options -e 18236 -e 18235 -e 777 -e 99999 in
	done
	agree -nB2 -e 18236 -e 51003
	printf 'fig\n%1100000s\nplum\n%1100000splum\nfig\n%1100000splums' x '' '' >long
	for options in -nB1 -bA1 '-m1 -A1' -wc -wob -xvc '-vn -C1'; do
		agree $options plum long
	done
	agree -wc '' long
	agree -Exc ' *plum' long
}

@test "expressions that match everywhere, or see the ends of the input" {
	seq 30000 >in
	for pattern in '77.*' '7[^x]*8' '[0-9]+' '^77' '77$' '^(1|22)+$' '\b99' '9\s*1'; do
		for options in -En -Pc -Exc -Ewvc; do
			agree $options "$pattern" in
		done
	done
	for pattern in '\A77' '77\z' '(?-m)^77' '(?^)77$'; do
		agree -Pn "$pattern" in
	done
	printf 'a\nb\0b\na\0' >in
	agree -Ez '^b'
	agree -Pz 'b$'
}

@test "-x with a long list" {
	{ seq 0 7 3000 && seq -f 'A line of some length, %g' 0 7 3000; } >list
	{ seq 2000 && echo && seq -f 'a LINE of some length, %g' 1000 && seq -f 'A line of some length, %g' 1000; } >in
	printf '%1100000s\n77' 7 >>in
	for options in -xn -xic -xvc -xob '-xi --color=always -A1' '-xF -v -B1 -o'; do
		agree $options -f list in
		agree $options -f list -e '' in
	done
}

@test "the empty pattern, and lists as grep reads them" {
	printf '%s\n' 'a b' '' '# c' 'a  b' - >in
	printf '%s\n' '# c' '' >list
	for options in -n -vc -wn -xn -o -vL; do
		agree $options '' in
		agree $options -e '' -e a in
		diff <(trawl grep -F --format lines $options -f list in) <(grep -F $options -f list in)
	done
	echo ba- >>in
	for pattern in '^$|a-' '^' '$' 'x*' '^x*$'; do
		agree -wnE "$pattern" in
	done
	same "$(trawl grep -c -f list in)" 0
	refused "pattern 2 '^a[', offset 2" trawl grep -P -e a -e '' -e '^a['
	refused "empty pattern" trawl grep --format domains -e ''
	refused "no patterns" trawl grep
}

@test "a file with a NUL is binary, but with -e or -f only if that is asked for" {
	printf 'plum\0plum\nfig\n' >in
	for options in -n -c -a -I -Ic -IL -l -v -o --binary-files={binary,text,without-match}; do
		agree $options plum in
	done
	run -0 --separate-stderr trawl grep plum in
	same "$output$stderr" "trawl: in: binary file matches"
	cmp <(trawl grep -e plum in) <(grep -a -e plum in)
	agree -I -e plum in
	agree --binary-files=binary -e plum in
	{ echo plum && seq 50000 && printf '\0plum'; } >late
	agree plum late
}

@test "directories, links and globs" {
	mkdir -p top/{src,.git,src/deep} other
	echo plum | tee top/{a.c,b.h,.git/c.c,src/d.c,src/deep/e.txt} >other/f.c
	ln -s ../other top/link
	ln -s .. top/src/loop
	ln -s a.c top/alias.c
	echo '*.h' >globs
	set -f
	for options in '' -s --include=*.c --exclude=*.c '--include=*.c --exclude=a*' '--exclude=a* --include=*.c' \
		--exclude-dir=.git --exclude-dir=src/ --exclude-dir=top --exclude-dir=loop --exclude-from=globs -L -hc; do
		order=any agree -r $options plum top
		order=any agree -R $options plum top/ top/b.h
	done
	agree --include=*.c plum top/a.c top/b.h
	agree --exclude=src/*.c plum top/src/d.c top/a.c
	agree -r plum top/a.c
	agree -c plum top top/a.c
	agree -d skip plum top top/a.c
	order=any agree -d recurse plum top
	ln -s nowhere top/dangling
	mkfifo top/pipe
	order=any agree -R -D skip plum top
	order=any agree -Rs -D skip plum top top/pipe
	same "$(cd top && trawl grep -rl --exclude-dir='.*' --include='*.c' plum)" 'a.c\nsrc/d.c'
}

@test "-m leaves standard input after its last line, and ends an endless one" {
	seq 9 >in
	same "$({ trawl grep -m2 -A1 '[2468]' && echo rest && head -n 1; } <in | xargs)" '2 3 4 5 rest 5'
	same "$(yes | timeout 60 trawl grep -m1 -A1 y | xargs)" 'y y'
}

@test "--line-buffered writes a line before the next file is opened" {
	echo plum >a
	mkfifo pipe
	timeout 60 trawl grep --line-buffered -h plum a pipe | { read -r line && echo "$line" >pipe && cat; } >out
	same "$(cat out)" plum
}

@test "long spellings" {
	printf 'Plum\nplums\nfig\nplum\n' >in
	for options in --word-regexp --line-regexp --{after-,before-,}context=1 --max-count={1,-1} --byte-offset \
		--files-without-match --null-data '--null --count --with-filename' --no-messages --text --silent \
		--colour=always '-i --no-ignore-case' -y '-H --label=name' '--initial-tab -n' --binary --regexp=fig \
		--inv --line --files --max-c=1 '-1 -n2' '-A1 -C2'; do
		[[ $options == --line || $options == --files ]] || agree $options -e plum
	done
	same "$(trawl grep --line --in --max 1G -e lum in)" 3:fig
	same "$(trawl grep --files -e fig in)" in
	refused "-A takes a number" trawl grep -A -1 a
	refused "-m takes a number" trawl grep -m x a
	refused "basic regular expressions" trawl grep -G a
}

@test "-w and -x with errors, alternatives and named engines" {
	printf '%s\n' xlamp 'a amp' clamps lamp 'xa b' >in
	same "$(trawl grep -x -k1 --distance edit lamp in)" 'xlamp\nlamp'
	same "$(trawl grep -w -k1 --distance edit lamp in)" 'xlamp\na amp\nlamp'
	same "$(trawl grep -wE -k1 --distance edit 'lam+p' in)" 'xlamp\na amp\nlamp'
	same "$(trawl grep -ow --engine cw 'a b|b' in)" b
}

@test "with -u, words have letters beyond ASCII, and no character is split" {
	printf '%s\n' café 'caf é' '«caf»' écaf 'ÉCOLE école écoles' '東京都 東京' ' é' 'é «» é' >in
	for pattern in caf é école 東京 'caf.' '[^ ]{2}' 'é*' . ''; do
		for options in -wn -wo -wio -xc -ob; do
			diff <(trawl grep -uE $options "$pattern" in) <(LC_ALL=C.UTF-8 grep -E $options "$pattern" in)
		done
	done
	same "$(trawl grep -uow -k1 --distance edit écola in)" école
}
