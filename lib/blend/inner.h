/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An inner set is an ordinary one that a UTF-8 set searches with. These run one as a stream. */
#ifndef TRAWL_INNER_H
#define TRAWL_INNER_H

#include "../core/search/seam.h"

struct trawl_inner {
	struct trawl_set *set; /* NULL if there is none */
	u32 *number; /* of each of its patterns, in the outer set */
};

/* A state is zeroed before its first reset. Its size is a multiple of 8. */
size_t trawl_inner_state_bytes(const struct trawl_set *set);
void trawl_inner_reset(const struct trawl_set *set, void *state);
int trawl_inner_scan(const struct trawl_set *set, void *state, const u8 *text, size_t len,
		     bool is_last, trawl_match_fn fn, void *context);

/* How far before the end of what it has been given a match can end and not be reported yet. */
u32 trawl_inner_delay(const struct trawl_set *set);

/*
 * A later match starts at most trawl_inner_reach() before the next byte, or else
 * at one of the places that trawl_inner_starts() lists, of which there are at
 * most trawl_inner_most_starts(). Without @with_starts, only terms have true starts.
 */
size_t trawl_inner_reach(const struct trawl_set *set, bool with_starts);
size_t trawl_inner_most_starts(const struct trawl_set *set);
size_t trawl_inner_starts(const struct trawl_set *set, void *state, u64 *starts);

#endif
