/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An expression reports only its longest match at each end. If that one may not
 * start where it does, it can hide a shorter one that may: in "xabb", once xa is
 * chosen, a?b+ reports abb and hides bb.
 *
 * A shadow is a second trail (regex/run.h) of the expression, which keeps only
 * the threads whose starts are allowed. It reads text only where a match may be
 * hidden, and its cursor never moves back, so the time stays linear.
 */
#ifndef TRAWL_LEFTMOST_SHADOW_H
#define TRAWL_LEFTMOST_SHADOW_H

#include "borders.h"
#include "choice.h"

struct trawl_shadows {
	const struct trawl_borders *borders;
	const struct trawl_choice *choice;
	void *scratch; /* the search's */
	void *memory; /* as large, and laid out the same */
	bool are_ready; /* false at the start of an input */
};

/* The longest match of the set's expressions whose lengths do not vary. They need no shadows. */
size_t trawl_longest_fixed(const struct trawl_set *set);

/*
 * While @match is being reported: the start of its pattern's longest match to the
 * same end, of those that are allowed. Returns that end if there is none, or if the
 * pattern is not an expression whose length varies.
 */
u64 trawl_hidden_start(struct trawl_shadows *shadows, const struct trawl_match *match);

/*
 * Between blocks, when all that ends by @settled has been reported. Reads whatever
 * may be needed of the text before that, and returns the earliest place at which
 * an allowed match of an expression may yet start.
 */
u64 trawl_shadows_catch_up(struct trawl_shadows *shadows, u64 settled);

#endif
