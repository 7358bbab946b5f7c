/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Runs one expression's automaton over the text in hand. Its cursor only ever moves forward. */
#ifndef TRAWL_REGEX_RUN_H
#define TRAWL_REGEX_RUN_H

#include "bulk.h"

/* The bytes in hand. Places count from the start of the whole input. */
struct trawl_view {
	const u8 *text;
	size_t len;
	size_t hi; /* no byte from here on may be taken yet */
	u64 base; /* the place before text[0] */
	u32 first_side; /* what is before that */
	const struct trawl_isa_ops *isa;
	u64 *spare; /* as many words as the largest automaton has */
};

struct trawl_progress {
	u64 cursor; /* the place that the state is for */
	u64 until; /* it runs at least to here, and then while any late position is live */
	u64 since; /* no live thread started earlier */
	/* A bulk step runs ahead of the cursor, and leaves its matches to be taken one by one. */
	struct trawl_bulk_result ahead;
	u64 bulk_from;
	u32 bulk_steps; /* since the sweep last asked */
	bool is_behind;
	u32 live_words; /* those after them count as zero */
	bool is_queued; /* the match at the cursor waits to be reported */
	bool is_listed; /* among those that go on with the next bytes */
	u64 state[];
};

enum trawl_stop {
	TRAWL_MATCHED, /* at the cursor */
	TRAWL_IDLE,
	TRAWL_OUT_OF_TEXT,
};

static __always_inline u32 trawl_side_before(const struct trawl_view *view, size_t at)
{
	return at ? trawl_sides[view->text[at - 1]] : view->first_side;
}

static __always_inline u32 trawl_context_at(const struct trawl_view *view, size_t at)
{
	u32 after = at < view->len ? trawl_sides[view->text[at]] : TRAWL_SIDE_EDGE;

	if (unlikely(at + 1 == view->len) && after == TRAWL_SIDE_LF)
		after = TRAWL_SIDE_LAST_LF;
	return trawl_context(trawl_side_before(view, at), after);
}

/* Goes on from the cursor, at which any match has been dealt with. */
enum trawl_stop trawl_run_on(const struct trawl_regex_nfa *nfa, const struct trawl_view *view,
			     struct trawl_progress *progress);

/*
 * The bits of a state cannot tell where their matches began. A trail can: it
 * lists the live positions with their starts, oldest first. It is slow, so it
 * lags behind, and catches up only over the bytes of a match that was found.
 */
struct trawl_trail {
	u64 cursor;
	u32 count;
	u64 start[]; /* for each position; then as many u16 for the positions themselves */
};

static inline size_t trawl_trail_bytes(u32 positions)
{
	return sizeof(struct trawl_trail) + (positions + DIV_ROUND_UP(positions, 4)) * sizeof(u64);
}

/*
 * Brings @trail up to the cursor of @progress, and returns the start of the
 * longest match that ends there. @spare is another trail that is as large.
 */
u64 trawl_catch_up(const struct trawl_regex_nfa *nfa, const struct trawl_view *view,
		   const struct trawl_progress *progress, struct trawl_trail *trail,
		   struct trawl_trail *spare);

/* Moves a trail that has caught up on to @cursor, with only the threads that are on bridges. */
void trawl_trail_leap(const struct trawl_regex_nfa *nfa, struct trawl_trail *trail, u64 cursor);

#endif
