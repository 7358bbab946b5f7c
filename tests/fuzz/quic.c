// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Choices, and then packets that each start with their length: as they are, or
 * as the frames of an Initial, since the fuzzer could never forge a tag.
 */
#include "../common/messages.h"
#include "../common/quic.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct trawl_set *set;
	static u8 datagram[MESSAGE_ROOM], packet[MESSAGE_ROOM + 100];
	struct bytes input = { (const char *)data, size };
	u32 choices = take_byte(&input);
	struct trawl_inspector *inspector;
	size_t used = 0;

	if ((!set && trawl_compile(&(struct trawl_pattern){ "art.test", 8, TRAWL_DOMAIN }, 1, NULL,
				   &set, NULL)) ||
	    trawl_inspector_open_fields(set, 0x1e, choices & TRAWL_FOLLOW_FLOWS, &inspector))
		abort();
	while (input.len) {
		u32 how = take_byte(&input);
		size_t len = take_byte(&input) + (how & 0x80 ? 512 : 0);
		struct initial initial = { how & 1, how & 2 ? "first-id" : "other",
					   how & 4 ? "x" : NULL, .number = input.len % 300,
					   .number_bytes = how / 32 % 4 };

		len = min_t(size_t, len, input.len);
		if (how & 8)
			used = put_bytes(datagram + used, input.at, len) - datagram;
		else
			used += put_initial(datagram + used, &initial, (const u8 *)input.at, len);
		input.at += len;
		input.len -= len;
		if (how & 16 && used < MESSAGE_ROOM - 1024 && input.len)
			continue;
		inspect_copy(inspector, choices & 2 ? trawl_inspect_offloaded : trawl_inspect,
			     packet, put_packet(packet, &(struct envelope){}, datagram, used));
		used = 0;
	}
	trawl_inspector_close(inspector);
	return 0;
}
