#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

setup_file() {
	export stage=$BATS_FILE_TMPDIR/stage
	env -u MAKEFLAGS make -s -C "$root" install DESTDIR="$stage" PREFIX=/opt/trawl
}

@test "the manual's program builds against the installed library, as C and as C++" {
	export PKG_CONFIG_PATH=$stage/opt/trawl/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$stage
	sed -n '/^```c$/,/^```$/{/^```/d;p}' "$root/Documentation/library.md" | tee example.c >example.cc
	read -ra flags < <(pkg-config --cflags --libs trawl)
	cc -std=c99 -Wall -Wextra -pedantic -Werror example.c "${flags[@]}" -o shared
	c++ -Wall -Werror example.cc "${flags[@]}" -o shared++
	# Matching needs nothing but libc.
	cc example.c "${flags[0]}" "$stage/opt/trawl/lib/libtrawl.a" -o static
	for program in shared shared++ static; do
		same "$(LD_LIBRARY_PATH=$stage/opt/trawl/lib ./$program)" 'pattern 0 at [2, 6)\npattern 1 at [7, 11)'
	done
	readelf -d shared | grep -F '[libtrawl.so.1]'
}

@test "the library exports what its headers declare, and nothing else" {
	same "$(nm -D --defined-only "$stage/opt/trawl/lib/libtrawl.so" | sed -n 's/.* T \(.*\)@@.*/\1/p' | sort)" \
		"$(grep -rhoP '^(?!static)[a-z].*[ *]\Ktrawl_\w+(?=\()' "$stage/opt/trawl/include" | sort)"
}

released=${root:-}/tests/abi/released.c

keeps_its_promises() {
	cc -Werror -I"$1" "$released" -o released && ./released
}

@test "the library keeps what earlier releases promised, and a break is noticed" {
	keeps_its_promises "$stage/opt/trawl/include"
	nm -D --defined-only "$stage/opt/trawl/lib/libtrawl.so" | sed -n 's/.* T \(.*\)@TRAWL_[0-9]*$/\1/p' | tr -d @ | sort >exported
	same "$(grep -oP '^(?!static)[a-z].*[ *]\Ktrawl_\w+(?=\()' "$released" | sort | comm -23 - exported)" ''
	for break in 's/uint64_t start, end/uint64_t end, start/' 's/^size_t trawl_size/int trawl_size/' 's/ICASE 0x2u/ICASE 0x40u/'; do
		cp -rT "$stage/opt/trawl/include" broken
		sed -i "$break" broken/*.h broken/trawl/*.h
		run ! keeps_its_promises broken
	done
}

@test "every public name is among the promises" {
	grep -rhoP '\b(XT_)?TRAWL_\w+(?<!_H)\b|\btrawl_\w+(?=\(|_fn\b)|^struct \K\w+(?= \{)' "$stage/opt/trawl/include" | sort -u >public
	same "$(while read -r name; do grep -q "$name" "$released" || echo "$name"; done <public)" ''
}

@test "uninstall removes all that install made" {
	cp -a "$stage" copy
	[ -x copy/opt/trawl/bin/trawl ]
	env -u MAKEFLAGS make -s -C "$root" uninstall DESTDIR="$PWD/copy" PREFIX=/opt/trawl
	same "$(find copy -not -type d)" ''
}
