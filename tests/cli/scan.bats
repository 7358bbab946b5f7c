#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016,SC1003,SC2094

load common

@test "scan prints start, end, number, distance and text" {
	run -0 trawl scan -e damp -e '(?k=1)lamp' <<<'limp damp'
	same "$output" '0\t4\t1\t1\t(?k=1)lamp\n5\t9\t0\t0\tdamp\n5\t9\t1\t1\t(?k=1)lamp'
}

@test "scan names the file when there are several, and goes on after an error" {
	echo plum >a
	echo plum plum >$'b\n'
	run -2 --separate-stderr trawl scan -c -e plum a missing $'b\n' . - <a
	same "$output" 'a\t1\nb\\n\t2\n(standard input)\t1'
	[[ $stderr == *"missing: No such file"*".: Is a directory"* ]]
}

@test "an empty list matches nothing" {
	run -1 trawl scan -f /dev/null <<<anything
	same "$output" ''
}

@test "patterns are escaped in columns and in JSON" {
	printf '\n\033[2J\t"\\\377é\n' >list
	run -0 --separate-stderr trawl scan -F -f list list
	same "${output##*$'\t'}" '\\x1b[2J\\t"\\\\\\xffé'
	run -0 --separate-stderr trawl scan -F -f list --json list
	same "$(jq -c '[.file, .start, .end, .text, .list, .line]' <<<"$output")" '["list",1,11,"\\u001b[2J\\t\\"\\\\ÿé","list",2]'
}

@test "a bad pattern is named with its place and cause" {
	refused "pattern 0 'ab[0-9', offset 2: open class" trawl explain -e 'ab[0-9'
	printf 'a\n\nb*\n' >list
	refused "list: line 3: pattern 2 'b*', offset 1" trawl scan -e x -f list
	refused "engine 'shiftor': pattern 0 'ab': this engine finds exact" trawl scan --engine shiftor -k 1 -e ab
}

@test "bad usage is named" {
	refused "no patterns" trawl scan
	refused "no command 'sacn'" trawl sacn
	refused "usage:" trawl set
	refused "needs a NAME" trawl set drop
	refused "does not take --dot" trawl scan --dot -e a
	refused "does not take -j" trawl grep -j -e a
	refused "-e needs a value" trawl scan -e
	refused "-k takes a number" trawl scan -k -1 -e a
	refused "scalar|avx2|avx512" trawl scan --isa mmx -e a
	refused "no such engine" trawl scan --engine x -e a
	refused "memory cap (the limit is 1024)" trawl scan --max-memory 1K -e a
	refused "longer than 262144 bytes" trawl scan -f /dev/zero
}

@test "output that cannot be written is an error" {
	run -2 sh -c 'yes plum | trawl scan -e plum >/dev/full'
	[[ $output == *"cannot write"* ]]
}

@test "a stream of over 4 GiB takes bounded memory" {
	run -0 bash -c 'ulimit -v 100000; { head -c 4G /dev/zero; echo plum; } | trawl scan -e plum'
	same "$output" '4294967296\t4294967300\t0\t0\tplum'
}

@test "every listed engine can be asked for" {
	run -0 trawl engines
	[ "${#lines[@]}" -ge 8 ]
	for line in "${lines[@]}"; do
		same "$(trawl scan -c -i --engine "${line%%$'\t'*}" -e rain <<<RainBowrain)" 2
	done
}

@test "explain gives engines, sizes and the kernel's answer" {
	run -0 trawl explain --engine acpic:dfa -e '[a-z]ab'
	[[ $output == *"engine: acpic:dfa; 1 term, 4 states, "*"why: "*"kernel: accepted"* ]]
	run -0 trawl explain -e 'a{256}'
	[[ $output == *"filter: "*"kernel: refused: "*"limit is 255"* ]]
}

@test "explain draws automata, with labels escaped" {
	for engine in acpic shiftor shiftadd; do
		run -0 trawl explain --dot --engine $engine -e '[a-z]"\\'
		[[ $output == 'digraph trawl {'*'s0_0 -> s0_1 [label="[a-z]"]'*'[label="\\x22"]'*'}' ]]
		[[ $output == *doublecircle* ]]
	done
	seq 100000 >list
	refused "too many states to draw" trawl explain --dot -f list
}

@test "every command has help" {
	for command in scan grep pcap explain engines set\ {load,list,show,stats,drop,save,restore}; do
		# shellcheck disable=SC2086
		run -0 trawl $command --help
		[[ $output == "usage: trawl $command"* ]]
	done
	run -0 trawl --version
	[[ $output =~ ^trawl\ [0-9]+\.[0-9]+ ]]
}

@test "the workloads give their stated matches" {
	need_data
	cd "$TRAWL_DATA"
	while read -r name _ patterns haystack mode matches _; do
		local options=(-f "$patterns") command=scan
		[[ $name != name ]] || continue
		[[ $mode == r ]] || options+=(-F)
		[[ $mode != *i ]] || options+=(-i)
		[[ $mode != h* ]] || options+=(-k "${mode#h}")
		[[ $mode != e* ]] || options+=(-k "${mode#e}" --distance edit)
		[[ $haystack != *.pcap ]] || command=pcap
		for isa in scalar best; do
			same "$name $(trawl $command --isa $isa "${options[@]}" "$haystack" | wc -l)" "$name $matches"
		done
	done <workloads.tsv
}

@test "--leftmost reports matches that do not overlap, and the kernel refuses it" {
	same "$(echo xabab | trawl scan --leftmost -e 'ab|b' -e xa -e ab | cut -f 1-3 | xargs)" '0 2 1 2 3 0 3 5 0'
	yes ab | head -n 600000 | tr -d '\n' >long
	same "$(timeout 60 trawl scan --leftmost -c -E -e 'ab|b[ab]*' long)" 600000
	[[ $(trawl explain --leftmost -e a) == *"kernel: refused: "*leftmost* ]]
	run -0 trawl bench --leftmost --engine shiftor -e aba -e bab long
	refused "does not take --leftmost" trawl pcap --leftmost -e a
	refused "does not take --leftmost" trawl set load a --leftmost -e a
}

@test "what was short for an option stays so" {
	same "$(echo 'a sherbet' | trawl scan --problem SSOECO --le 4 --fo plain -c -e sherlock)" 1
	refused "bad option --l" trawl scan --l 4 -e a
}
