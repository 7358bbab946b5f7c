/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A flow is what is remembered of one direction of a TCP or QUIC connection.
 * The table of flows is an array of buckets, indexed by a hash of the key. A
 * bucket has room for eight flows and two holds, so the table has a cap without
 * a count that all CPUs share.
 *
 * Say that a bucket is full when a new connection comes: it has five flows that
 * have closed, two TLS connections whose names were read long ago, and one
 * whose hello hit and is being sent again. The closed ones give way first, then
 * the two that rest, and only then the one that is needed. Among equals the
 * idlest goes. stream.h and quic.h say what happens within one flow.
 */
#ifndef TRAWL_FLOW_H
#define TRAWL_FLOW_H

#include "quic.h"
#include "stream.h"

#define TRAWL_FLOW_WAYS 8
#define TRAWL_BUCKET_HOLDS 2
#define TRAWL_DEFAULT_FLOWS 32768
#define TRAWL_DEFAULT_FLOW_SECONDS 300

/* What would be lost with a flow. */
enum trawl_flow_worth {
	TRAWL_FLOW_SPENT, /* nothing: it has carried no data yet, or has closed */
	TRAWL_FLOW_RESTING, /* little: it is between messages, or has closed after a hit */
	TRAWL_FLOW_NEEDED, /* a match that is under way, or a hit that may be sent again */
};

/* It has no padding, so it can be hashed and compared whole. */
struct trawl_flow_key {
	struct trawl_tuple tuple;
	u64 place; /* the inspection's */
	u32 fields; /* for TCP, the payload or the rule's names; 0 for QUIC */
	u32 connection; /* tells apart QUIC connections that share a socket */
};

struct trawl_flow {
	struct trawl_flow_key key;
	struct trawl_flow_bucket *bucket;
	struct trawl_hold *hold; /* NULL for most */
	u64 last_used;
	u8 worth; /* while it is open */
	bool is_new, is_closed, has_hit;
	bool needs_hold; /* or else it has one only in case */
	union {
		struct trawl_tcp_stream stream;
		struct trawl_quic quic;
	};
};

/* All zero when empty. */
struct trawl_flow_bucket {
	struct trawl_flow *way[TRAWL_FLOW_WAYS];
};

/* The kernel and the library each have their own hash and memory, and only the kernel has locks. */
struct trawl_flow_table {
	struct trawl_flow_bucket *(*lock)(struct trawl_flow_table *table,
					  const struct trawl_flow_key *key);
	void (*unlock)(struct trawl_flow_bucket *bucket);
	struct trawl_flow *(*alloc)(void); /* it may not sleep */
	void (*free)(struct trawl_flow *flow);
};

/* Returns the flow of @key, or NULL if there is none that is alive. */
struct trawl_flow *trawl_flow_find(const struct trawl_inspection *inspection,
				   struct trawl_flow_bucket *bucket,
				   const struct trawl_flow_key *key);

/* For a @key that was not found. Returns NULL if there is no memory. */
struct trawl_flow *trawl_flow_add(struct trawl_inspection *inspection,
				  struct trawl_flow_bucket *bucket,
				  const struct trawl_flow_key *key);

/* Returns the flow's hold, which may be taken from another of its bucket, or NULL. */
struct trawl_hold *trawl_flow_hold(const struct trawl_inspection *inspection,
				   struct trawl_flow *flow, bool is_needed);
void trawl_flow_release_hold(struct trawl_flow *flow);

/* Frees the flows that were not used after @time. */
void trawl_flows_expire(const struct trawl_flow_table *table, struct trawl_flow_bucket *bucket,
			u64 time);

#endif
