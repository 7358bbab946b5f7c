/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Input that comes in blocks. Terms have fixed lengths, so all that a search
 * must remember is the last (longest - 1) bytes, a few more for edits, and for
 * domains as many as it takes to judge a name's bounds.
 * The head of each new block is copied after them and searched there; the rest
 * is searched where it lies. Expressions also keep state, in the search's
 * scratch; a seam that begins with bytes in it has them read those first.
 */
#ifndef TRAWL_SEAM_H
#define TRAWL_SEAM_H

#include "../pattern/bounds.h"
#include "search.h"

#define TRAWL_KERNEL_HISTORY (TRAWL_LOOK_BACK - 1 + TRAWL_LONG_LOOK_AHEAD)
_Static_assert(TRAWL_LOOK_BACK >= TRAWL_KERNEL_MAX_LENGTH, "the history holds the longest term");

struct trawl_seam {
	u64 offset; /* of the next block in the whole input */
	u8 *bytes; /* trawl_seam_size() of them, the caller's */
	u32 kept;
	bool is_started; /* the search's scratch holds the state of its expressions */
};

static inline size_t trawl_history(const struct trawl_set *set)
{
	size_t reach = set->terms.longest + set->terms.most_edits;

	if (set->expressions)
		return max_t(size_t, reach, TRAWL_LOOK_BACK) - 1 + TRAWL_LONG_LOOK_AHEAD;
	if (set->terms.has_domains)
		return max_t(size_t, reach, TRAWL_LOOK_BACK) - 1 +
		       (set->terms.long_look ? TRAWL_LONG_LOOK_AHEAD : TRAWL_LOOK_AHEAD);
	return reach ? reach - 1 : 0;
}

static inline size_t trawl_seam_size(const struct trawl_set *set)
{
	return 2 * trawl_history(set);
}

/*
 * Reports the matches that @block settles: those that end in it, or with
 * domains or expressions, as far before as they look ahead.
 * Returns as trawl_search_block() does.
 */
int trawl_search_next(struct trawl_search *search, struct trawl_seam *seam, const u8 *block,
		      size_t len);

/* The offset up to which every match that ends has been reported. */
u64 trawl_seam_settled(const struct trawl_search *search, const struct trawl_seam *seam);

/* Reports the rest, as though no block will follow. With expressions, none may. */
int trawl_search_end(struct trawl_search *search, const struct trawl_seam *seam);

#endif
