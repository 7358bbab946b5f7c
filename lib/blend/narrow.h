/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The search of narrow text, which codes.h defines. The input is narrowed a batch
 * at a time, and an inner set searches that. Its places count characters, and are
 * turned back into offsets by three records: the batch's own; a ring, for the last
 * characters before it; and pins, for earlier places where a live match began.
 */
#ifndef TRAWL_NARROW_H
#define TRAWL_NARROW_H

#include "codes.h"
#include "inner.h"
#include "queue.h"

struct trawl_narrow {
	struct trawl_inner inner;
	const struct trawl_codes *codes;
	/* For each inner pattern that is one row with edits, its length; else 0. NULL for all 0. */
	u16 *edited_length;
	bool mirrored;
	size_t ring, most_pins; /* the first is a power of two */
};

/* Fills in the last two fields, and returns the bytes of a state. */
size_t trawl_narrow_prepare(struct trawl_narrow *narrow, bool with_starts);
void trawl_narrow_reset(const struct trawl_narrow *narrow, void *state);

/* For leftmost matches: has a simulation heed @referee, whose places are offsets. */
void trawl_narrow_choose(const struct trawl_narrow *narrow, void *state,
			 const struct trawl_referee *referee);

/* The offset of the earliest pin, or U64_MAX. */
u64 trawl_narrow_first_pin(const struct trawl_narrow *narrow, void *state);

/* @text ends between characters. Returns as trawl_queue_put() does. */
int trawl_narrow_scan(const struct trawl_narrow *narrow, void *state, const u8 *text, size_t len,
		      bool is_last, struct trawl_queue *queue);

/* Every match that ends before this offset has been found. */
u64 trawl_narrow_settled(const struct trawl_narrow *narrow, void *state);

#endif
