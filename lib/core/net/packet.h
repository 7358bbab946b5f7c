/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds the payload of an IPv4 or IPv6 packet, the same way in the kernel and in a capture. */
#ifndef TRAWL_CORE_PACKET_H
#define TRAWL_CORE_PACKET_H

#include "../base/env.h"

#define TRAWL_TCP 6
#define TRAWL_UDP 17

/* Bytes that may be in pieces, as an skb's are. */
struct trawl_packet {
	const u8 *head;
	u32 head_len, len;
	/* For an offset past the head. Returns the piece's length, or 0. */
	u32 (*piece)(struct trawl_packet *packet, u32 offset, const u8 **bytes);
	/* Offloading puts several UDP datagrams of this size behind one header. 0 if it has not. */
	u32 datagram_size;
};

/* A datagram_size for a packet that is known to hold several, but not where they are cut. */
#define TRAWL_UNKNOWN_SIZE U32_MAX

/* One direction of a connection. It has no padding, so it can be hashed and compared whole. */
struct trawl_tuple {
	u8 addresses[32];
	u8 ports[4];
	u32 version;
};

/* The payload of one packet. */
struct trawl_segment {
	struct trawl_tuple tuple;
	u32 start, end; /* of the payload */
	u32 seq; /* of the payload's first byte; 0 outside TCP */
	u8 protocol; /* 0 in a fragment other than the first */
	bool syn, fin, rst;
};

static inline u32 trawl_segment_length(const struct trawl_segment *segment)
{
	return segment->end - segment->start;
}

static inline bool trawl_segment_covers(const struct trawl_segment *segment, u32 seq)
{
	return seq - segment->seq < trawl_segment_length(segment);
}

/* The bytes at @from, up to @to at most. They are valid until the next call. */
static inline u32 trawl_packet_piece(struct trawl_packet *packet, u32 from, u32 to,
				     const u8 **bytes)
{
	u32 len;

	if (from >= to)
		return 0;
	if (from < packet->head_len) {
		*bytes = packet->head + from;
		len = packet->head_len - from;
	} else {
		len = packet->piece(packet, from, bytes);
	}
	return min_t(u32, len, to - from);
}

/* Returns false if the packet is too short. */
bool trawl_packet_copy(struct trawl_packet *packet, u32 from, u8 *buffer, u32 len);

/* Returns false if the headers are not whole and well formed. */
bool trawl_find_payload(struct trawl_packet *packet, struct trawl_segment *segment);

#endif
