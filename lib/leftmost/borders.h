/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Where TRAWL_WHOLE_WORDS and TRAWL_WHOLE_INPUT let a match start and end. */
#ifndef TRAWL_LEFTMOST_BORDERS_H
#define TRAWL_LEFTMOST_BORDERS_H

#include "../automata/machine.h"

#define TRAWL_BORDERS (TRAWL_WHOLE_WORDS | TRAWL_WHOLE_INPUT)

/* The bytes on either side of a place that it takes to judge it: one character. */
#define TRAWL_BORDER_BYTES 4

/* The text in hand. Places count from the start of the whole input. */
struct trawl_borders {
	struct trawl_referee referee;
	const struct trawl_set *set;
	const u8 *text;
	size_t len;
	u64 base; /* the place before text[0] */
};

/* It has no text yet. */
struct trawl_borders trawl_borders_of(const struct trawl_set *set);

static inline bool trawl_has_borders(const struct trawl_set *set)
{
	return set->leftmost & TRAWL_BORDERS;
}

static inline bool trawl_may_start(const struct trawl_borders *borders, u64 place)
{
	return !trawl_has_borders(borders->set) ||
	       borders->referee.may_start(&borders->referee, place);
}

static inline bool trawl_may_end(const struct trawl_borders *borders, u64 place)
{
	return !trawl_has_borders(borders->set) ||
	       borders->referee.may_end(&borders->referee, place);
}

/* Whether the text before @place is still there to judge it by. */
static inline bool trawl_is_in_hand(const struct trawl_borders *borders, u64 place)
{
	return !borders->base || place >= borders->base + TRAWL_BORDER_BYTES;
}

/*
 * With edits, a @match that starts at no border can hide a worse alignment that does.
 * Calls @fn with the best such one of each alternative, or an empty one, and returns as it does.
 */
int trawl_realign(const struct trawl_borders *borders, const struct trawl_match *match,
		  trawl_match_fn fn, void *context);

#endif
