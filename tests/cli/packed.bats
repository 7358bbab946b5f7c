#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154,SC2016

load common

@test "a gzipped list reads as the list does, in one member or several" {
	seq -f a%g.test 2000 >names
	gzip -k names
	same "$(trawl scan -c --strict --format domains -f names.gz names)" 2000
	same "$(gzip -c names | trawl scan -c --strict --format domains -f - names)" 2000
	{ head -c 1001 names | gzip && gzip </dev/null && tail -c +1002 names | gzip && head -c 9 /dev/zero; } >joined
	same "$(trawl scan -c --strict --format domains -f joined names)" 2000
	iconv -t UTF-16 names | gzip >wide
	same "$(trawl scan -c --strict --format domains -f wide names)" 2000
}

@test "gzip that is cut off or damaged is an error" {
	seq -f a%g.test 2000 | gzip >whole
	for bytes in 2 9 100 3000 -8 -1; do
		head -c $bytes whole >partial
		refused "partial: the gzip data is cut off" trawl scan --format domains -f partial
	done
	{ head -c -8 whole && printf 12345678; } >sum
	refused "sum: the gzip data is damaged" trawl scan --format domains -f sum
	{ cat whole && echo '<html>'; } >extra
	refused "extra: the gzip data is damaged" trawl scan --format domains -f extra
}

@test "gzip may not expand past the cap" {
	yes "#$(printf '%0999d' 0)" | head -c 1M | gzip >piece
	for _ in $(seq 257); do cat piece; done >bomb
	refused "expands to more than 268435456 bytes" trawl scan -f bomb
}

@test "other compressed and binary files are refused by name" {
	printf '\3757zXZ\0rest' >xz
	printf '\x28\xb5\x2f\xfdrest' >zstd
	printf 'BZh91AY&SYrest' >bzip2
	printf 'PK\3\4rest' >zip
	for kind in xz zstd bzip2 zip; do
		refused "compressed with $kind" trawl scan --format domains -f $kind
		refused "compressed with $kind" trawl pcap -e a $kind
	done
	echo a.test | gzip | gzip >twice
	refused "gzip inside gzip" trawl scan -f twice
	tar czf archive xz
	refused "a tar archive, not a list" trawl scan --format domains -f archive
	refused "an ELF program, not a list" trawl scan -F -f "$(command -v trawl)"
	seq 2000 | gzip | tail -c +20 >noise
	for format in plain domains snort hex; do
		refused "binary data, not a list" trawl scan --format $format -f noise
	done
	printf 'BZh9\nPK\n\1\2\n' >text
	same "$(trawl scan -c -F -f text text)" 3
}

@test "pcap reads a gzipped capture, and does not hold back a live pipe" {
	packets -w ether plum pear plum | gzip >capture
	same "$(trawl pcap -c -e plum capture) $(trawl pcap -c -e plum - <capture)" '2 2'
	head -c -4 capture >partial
	refused "the gzip data is cut off" trawl pcap -e plum partial
	mkfifo answer
	# The pipe stays open until the answer has come.
	# shellcheck disable=SC2094
	{ packets -w raw plum && timeout 20 head -n 1 <&4 >seen && true; } 4<answer | trawl pcap -e plum - >answer
	same "$(cat seen)" '1\t0\t4\t0\t0\tplum'
}
