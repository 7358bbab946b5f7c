/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * One direction of a TCP connection. Documentation/kernel.md says what each
 * kind of disorder leads to.
 *
 *	   behind            early                 front
 *	-----|  . . hole . . |=====|-----------------|
 *
 * The front follows the highest bytes seen. When a segment leaves a hole, the
 * reading that stood there stays behind and the segment's head is kept, so a
 * late segment is searched with what precedes and what follows it. With no
 * hole, the reading behind follows retransmissions.
 */
#ifndef TRAWL_FLOW_H
#define TRAWL_FLOW_H

#include "inspect.h"

/* As many as bring a flow to 2 KiB. */
#define TRAWL_EARLY_BYTES 1072
#define TRAWL_MARKS 4
#define TRAWL_FLOW_WAYS 8
#define TRAWL_DEFAULT_FLOWS 32768
#define TRAWL_DEFAULT_FLOW_SECONDS 300

/* A mark's pattern, once the set that numbered it is gone. */
#define TRAWL_OLD_PATTERN U32_MAX

struct trawl_flow_key {
	struct trawl_tuple tuple;
	u64 owner; /* tells one set and field from another */
};

struct trawl_flow {
	struct trawl_flow_key key;
	u64 last_used; /* in the table's own unit */
	u32 generation, first_seq;
	u32 early_seq;
	u16 early_len;
	bool is_new, has_behind, has_hole;
	u8 marks, next_mark;
	/* Any segment with one of these bytes matches again. The first is never replaced. */
	u32 mark_seq[TRAWL_MARKS];
	struct trawl_match mark[TRAWL_MARKS];
	struct trawl_reading front, behind;
	u8 early[TRAWL_EARLY_BYTES];
};

/* A table is an array of these, indexed by a hash of the key. */
struct trawl_flow_bucket {
	struct trawl_flow *way[TRAWL_FLOW_WAYS];
};

static inline bool trawl_flow_is_alive(const struct trawl_flow *flow, u64 now, u64 timeout)
{
	return flow->key.tuple.version && now <= flow->last_used + timeout;
}

static inline bool trawl_needs_flow(const struct trawl_segment *segment)
{
	return segment->protocol == TRAWL_TCP && (segment->syn || segment->start < segment->end);
}

/*
 * Returns the way that holds @key; failing that, an empty one for the caller to
 * allocate, or else the one that has been idle longest.
 */
struct trawl_flow **trawl_flow_way(struct trawl_flow_bucket *bucket,
				   const struct trawl_flow_key *key);

/* Makes @flow, which is that way's or all zero, the flow of @key. Returns its events. */
u32 trawl_flow_claim(struct trawl_flow *flow, const struct trawl_flow_key *key, u64 now,
		     u64 timeout);

/* @generation changes when the set does. The set's terms must be within the kernel's limit. */
void trawl_inspect_flow(struct trawl_inspection *inspection, struct trawl_flow *flow,
			u32 generation, struct trawl_packet *packet,
			const struct trawl_segment *segment);

#endif
