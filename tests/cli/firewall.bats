#!/usr/bin/env bats
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck disable=SC2154
# What the firewall's commands do before they reach the kernel. The rest is tested in the VM.

load common

@test "bad options of hooks, queues and tables are refused by name" {
	refused "not 'inside'" trawl hook add a --set a --mark 1 --at inside
	refused "one point" trawl hook add a --set a --mark 1 --at input,output
	refused "needs --set" trawl hook add a --mark 1
	refused "needs --mark" trawl hook add a --set a
	refused "mark is an empty mask" trawl hook add a --set a --mark 0
	refused "ask is an empty mask" trawl queue --mark 1 --ask 0x0 -e a
	refused "32 bits" trawl queue --mark 0x100000000 -e a
	refused "0 to 65535" trawl queue --num 65536 --mark 1 -e a
	refused "needs --flow" trawl queue --mark 1 --done 2 -e a
	refused "leave out the payload" trawl queue --mark 1 --unlisted -e a
	refused "needs --set for a hook, or --num" trawl nft
	refused "takes a name" trawl nft --set 'a; flush ruleset'
	refused "no bits in common" trawl nft --set a --mark 0x100
	refused "cannot reject at postrouting" trawl nft --set a --at postrouting
	refused "connection tracking" trawl nft --set a --priority -300
}

@test "a table says which command goes with it" {
	same "$(trawl nft --set ads | sed -n 's/^#   //p')" \
		"trawl hook add ads --set ads --at forward --priority -10 --field dns,sni,host --flow --ask 0x100 --mark 0x200 --done 0x400"
	same "$(trawl nft --set ads --at input,output | sed -n 's/^#   //p' | cut -d ' ' -f 4,8 | paste -sd ' ')" \
		"ads-input input ads-output output"
	same "$(trawl nft --num 3 --field sni --mark 8 | sed -n 's/^#   //p')" \
		"trawl queue --num 3 --field sni --flow --ask 0x100 --mark 0x8 --done 0x400 --format domains -f LIST"
}
