/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The expressions of a set, and the search for all of them at once. Each sleeps
 * until one of its pieces is found. It then steps back over what could lead up
 * to the piece, and runs until it finds a match, or has nothing live that does
 * not need another piece. A match waits in a heap until no piece, and no plain
 * pattern, can come before it.
 */
#ifndef TRAWL_REGEX_SWEEP_H
#define TRAWL_REGEX_SWEEP_H

#include "../search/seam.h"
#include "pieces.h"

/* The longest lead that a stream's history always holds, with its piece and a byte before it. */
#define TRAWL_NEAR_LEAD (TRAWL_KERNEL_MAX_LENGTH - 2 - TRAWL_LONGEST_PIECE)

struct trawl_expression {
	u32 pattern;
	u32 length; /* of every match, or TRAWL_UNBOUNDED if they differ */
	size_t progress_at, trail_at; /* in a search's scratch; the latter is 0 for no trail */
	bool has_pieces;
	struct trawl_lead lead;
	struct trawl_regex_nfa nfa;
};

/* Some of the expressions, by index. */
struct trawl_roster {
	u32 *index;
	u32 count;
};

struct trawl_regexes {
	struct trawl_expressions head;
	struct trawl_expression *expression;
	u32 count;
	struct trawl_roster sleepless; /* with no pieces */
	struct trawl_roster far; /* whose leads can be longer than a stream's history */
	struct trawl_set pieces;
	const struct trawl_origin *origin;
	u64 hoped_cycles; /* for 16 bytes, if all the automata that have pieces ran without them */
	u64 worst_cycles; /* for a byte, of everything */
	bool mid_line;
	size_t heap_at, list_at, touched_at, spare_at, spare_trail_at; /* in a search's scratch */
};

static inline const struct trawl_regexes *trawl_regexes_of(const struct trawl_set *set)
{
	return (const struct trawl_regexes *)set->expressions;
}

/* Lays out the scratch of a search, and fills in the head. */
void trawl_sweep_prepare(struct trawl_regexes *regexes, bool with_starts);

#endif
