// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* A field, a segment size, and bytes: as IP packets, and as the payload of a TCP stream and of UDP. */
#include "../../tools/trawl/common/frame.h"
#include "../common/messages.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct trawl_pattern patterns[] = { { "art.test", 8, TRAWL_DOMAIN },
							 { "a.c", 3 } };
	static struct trawl_set *set;
	static u8 packet[1024];
	struct bytes input = { (const char *)data, size };
	u32 choices = take_byte(&input), step = 1 + take_byte(&input);
	struct envelope envelope = { .tcp = true, .ipv6 = choices & 8 };
	struct trawl_inspector *inspector;

	if ((!set && trawl_compile(patterns, 2, NULL, &set, NULL)) ||
	    trawl_inspector_open_fields(set, choices & 32 ? 0x1f : TRAWL_FIELD_BIT(choices % 4),
					choices & 4 ? TRAWL_FOLLOW_FLOWS : 0, &inspector))
		abort();
	for (size_t at = 0, turn = 0; at < input.len; at += step, turn++) {
		/* Sometimes a segment comes early, or again. */
		envelope.seq = choices & 16 && turn % 3 == 1 ? (u8)input.at[at] % input.len : at;
		inspect_copy(inspector, trawl_inspect, packet,
			     put_packet(packet, &envelope, input.at + envelope.seq,
					min_t(size_t, step, input.len - envelope.seq)));
	}
	assert(find_ip_header((int)step - 1, (const u8 *)input.at, input.len) <= input.len);
	envelope.tcp = false;
	inspect_copy(inspector, trawl_inspect, packet,
		     put_packet(packet, &envelope, input.at, min_t(size_t, input.len, 800)));
	inspect_copy(inspector, trawl_inspect, input.at, min_t(size_t, step, input.len));
	if (step < input.len)
		inspect_copy(inspector, trawl_inspect, input.at + step, input.len - step);
	trawl_inspector_close(inspector);
	return 0;
}
