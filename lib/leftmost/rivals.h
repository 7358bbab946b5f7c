/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * In a set with UTF-8 patterns, the rivals are the matches that are found in
 * narrow or wide text (blend/route.h). Their search runs a little ahead of the
 * search of bytes, and they wait here, so that all are offered in the order of their ends.
 */
#ifndef TRAWL_LEFTMOST_RIVALS_H
#define TRAWL_LEFTMOST_RIVALS_H

#include "../blend/blend.h"
#include "borders.h"
#include "choice.h"

/* All zero at first. */
struct trawl_rivals {
	const struct trawl_blend *blend; /* NULL if there are none */
	void *state; /* the blend's */
	const struct trawl_borders *borders;
	struct trawl_choice *choice;
	u64 searched;
	bool has_all_text, is_ended; /* the owner sets the first */

	struct trawl_match *match; /* those from @first up to @last wait */
	size_t first, last, room;
};

void trawl_rivals_start(struct trawl_rivals *rivals, const struct trawl_blend *blend, void *state,
			const struct trawl_borders *borders, struct trawl_choice *choice);
void trawl_rivals_free(struct trawl_rivals *rivals);

/* The first finds all that end by @place, and the second offers them. Both return 0 or -ENOMEM. */
int trawl_rivals_find(struct trawl_rivals *rivals, u64 place);
int trawl_rivals_offer(struct trawl_rivals *rivals, u64 place);

/* None that is yet to be offered starts before this. */
u64 trawl_rivals_horizon(const struct trawl_rivals *rivals);

#endif
