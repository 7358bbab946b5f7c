/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * J. Holub, "Simulation of NFA in Approximate String and Sequence Matching",
 * 1997. The automaton has a level for each number of errors, and each level is
 * a Shift-Or row. An error is a move from the level before: straight across for
 * an insertion, and one place on for a replacement or a deletion. A swap passes
 * through a further row of half-way states. In a sequence, a state also stays
 * while the byte is not the one that it waits for.
 */
#ifndef TRAWL_HOLUB_H
#define TRAWL_HOLUB_H

#include "../core/engine/bitrow.h"
#include "../support/details.h"

/* The most words of state that one row of terms may need. */
#define TRAWL_HOLUB_WORDS 4096

struct trawl_holub {
	struct trawl_bitrow row;
	enum trawl_metric metric;
	u32 levels;
	u32 state_words; /* the rows R, the rows S if there are swaps, and one spare */
};

/* Takes the first terms of @group, as a trawl_build_fn does. It runs on strings. */
struct trawl_holub *trawl_holub_build(struct trawl_builder *builder,
				      const struct trawl_group *group, enum trawl_metric metric);

static inline enum trawl_metric trawl_holub_metric(u64 details)
{
	return __ffs64(details) - TRAWL_HAMMING;
}

/* The same as a trawl_build_fn. */
struct trawl_automaton *trawl_holub_guest(struct trawl_builder *builder,
					  const struct trawl_group *group, u64 details);

void trawl_holub_reset(const struct trawl_holub *holub, u64 *state);

/* Reads bytes up to the first that may end a match, or to @end. Returns the one after. */
const u8 *trawl_holub_advance(const struct trawl_holub *holub, u64 *state, const u8 *text,
			      const u8 *end, bool sequences);

/* Calls @found for each term that matches in @state. */
void trawl_holub_matches(const struct trawl_holub *holub, const struct trawl_terms *terms,
			 const u64 *state, void (*found)(void *context, u32 id, u32 distance),
			 void *context);

#endif
