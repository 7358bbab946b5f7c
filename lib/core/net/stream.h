/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * One direction of a TCP connection, whose segments may come late, early or
 * again. Say that a hello is cut into five, and they come as 1, 3, 5, 4, 2:
 *
 *	      gap               front
 *	  [ 1 ]|  2  [ 3 ]  4  [ 5 ]|
 *
 * The front reading follows the highest bytes seen. Segment 3 leaves a hole, so
 * the reading that stood after 1 stays there as the gap reading, and the front
 * starts afresh. While there is a hole, segments are copied to the flow's hold:
 * here 3, 5 and 4. Segment 2 then continues the gap reading, which runs on
 * through the held bytes, finds the name, and becomes the front again. The hit
 * belongs to segment 2, without which the server cannot read the hello either.
 *
 * A segment that continues neither reading, like 4 or a retransmission, starts
 * the stray reading. That finds a match across 3, 4 and 5 before 2 has come.
 *
 * Several rules can share the stream, and each must see a segment as the first
 * did. So the state from before the latest segment is kept too, and a repeat of
 * that segment is read from there and then forgotten.
 */
#ifndef TRAWL_NET_STREAM_H
#define TRAWL_NET_STREAM_H

#include "inspect.h"

/* No TCP window is wider, so nothing this far back is ever sent again. */
#define TRAWL_MAX_WINDOW (1U << 30)
#define TRAWL_PAST_HITS 6

/* All of a stream's state but its readings. */
struct trawl_stream_facts {
	u32 first_seq;
	u32 body_start, body_end; /* of the latest HTTP body, in which no request starts */
	bool has_hole, has_stray;
	bool stray_is_late; /* it has read bytes that the other two never saw */
	bool may_start_earlier; /* no SYN has shown where the stream begins */
	bool saw_hello, saw_request;
	u8 strangers; /* segments that were of no known protocol */
};

/* What one segment can change. */
struct trawl_stream_snapshot {
	struct trawl_stream_facts facts;
	struct trawl_reading *moved; /* the gap or the stray reading, or NULL */
	struct trawl_reading front, other;
};

/* A hit that is remembered: any segment with the byte at @seq hits again, so that DROP holds. */
struct trawl_past_hit {
	u64 start;
	u32 seq, len, pattern;
	u32 set_id, generation;
	u8 distance, field;
	bool unlisted;
};

struct trawl_tcp_stream {
	struct trawl_stream_facts facts;
	struct trawl_reading front, gap, stray;

	/* The latest segment, and the first rule to see it. */
	u32 last_seq, last_len, last_set_id, last_events;
	struct trawl_stream_snapshot before;

	u32 generation; /* the highest of any set so far */
	u32 hits;
	struct trawl_past_hit hit[TRAWL_PAST_HITS]; /* the oldest first */
};

struct trawl_flow;

/* Searches inspection->segment as part of @flow. The set must be within the kernel's limits. */
void trawl_inspect_stream(struct trawl_inspection *inspection, struct trawl_flow *flow);

/* In past_hits.c. Makes the segment hit if it did before, or else remembers that it has now. */
void trawl_apply_past_hits(struct trawl_inspection *inspection, struct trawl_tcp_stream *stream);
/* Whether the inspection's rule has ever hit in the stream. */
bool trawl_has_hit(const struct trawl_inspection *inspection,
		   const struct trawl_tcp_stream *stream);

#endif
