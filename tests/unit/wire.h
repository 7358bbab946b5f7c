/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sends packets to an inspector. The set "listed" holds the domain art.test. */
#ifndef TRAWL_TEST_WIRE_H
#define TRAWL_TEST_WIRE_H

#include <trawl/packet.h>

#include "../../lib/core/net/flow.h"
#include "../common/messages.h"
#include "unit.h"

#define START 0xfffffff0u /* so that sequence numbers wrap */

static struct trawl_set *listed;
static struct trawl_inspector *inspector;
static struct envelope envelope;
static u8 message[MESSAGE_ROOM];
static u64 now;

static inline void inspect_with(const struct trawl_set *set, enum trawl_field field, u32 flags)
{
	trawl_inspector_close(inspector);
	assert_int_equal(trawl_inspector_open(set, field, flags, &inspector), 0);
	envelope = (struct envelope){ .tcp = true };
}

static inline size_t send_packet(const u8 *packet, size_t len)
{
	size_t count = 0;

	assert_int_equal(trawl_inspect(inspector, guarded(packet, len, true), len, now, count_match,
				       &count),
			 0);
	return count;
}

/* Sends stream[from, to), and returns the number of matches. */
static inline size_t send_part(const void *stream, size_t from, size_t to)
{
	static u8 packet[MESSAGE_ROOM + 100];

	envelope.seq = START + from - envelope.syn;
	return send_packet(packet,
			   put_packet(packet, &envelope, (const u8 *)stream + from, to - from));
}

static inline size_t send_text(const char *text)
{
	return send_part(text, 0, strlen(text));
}

static inline void connect_anew(void)
{
	envelope.port++;
	envelope.syn = true;
	assert_int_equal(send_text(""), 0);
	envelope.syn = false;
}

/* The same for a string that may hold NULs. */
#define send_literal(text) send_part(text, 0, sizeof(text) - 1)

static inline void inspect_fields(u32 fields, u32 flags)
{
	trawl_inspector_close(inspector);
	assert_int_equal(trawl_inspector_open_fields(listed, fields, flags, &inspector), 0);
	envelope = (struct envelope){ .tcp = true };
}

static inline int set_up(void **state)
{
	listed = compile_one("art.test", TRAWL_DOMAIN);
	return 0;
}

static inline int tear_down(void **state)
{
	trawl_inspector_close(inspector);
	trawl_free(listed);
	return 0;
}

#endif
