/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A piece is a short row of classes that an expression's matches hold. The
 * planner searches for pieces as it does for plain patterns, and an automaton
 * runs only around them.
 *
 * Pieces come from a cut: positions of which every match must pass one. Each
 * way on from a position of the cut, for a few bytes, is a piece.
 *
 *	\w+\s+(Mr|Dr)\.? Who	cut: M, D	pieces: "Mr. W", "Mr Wh", "Dr. W", "Dr Wh"
 */
#ifndef TRAWL_REGEX_PIECES_H
#define TRAWL_REGEX_PIECES_H

#include "../pattern/rarity.h"
#include "../pattern/store.h"
#include "nfa.h"

#define TRAWL_LONGEST_PIECE 16

/* What a match can hold before its piece, which says how far back the automaton must begin. */
struct trawl_lead {
	struct trawl_class bytes; /* all that it can hold */
	struct trawl_class looping; /* those that it can hold any number of */
	u32 others; /* the most of the rest */
	u32 longest_piece;
	bool loops;
};

struct trawl_routes;
struct trawl_prospect;

/* The caller fills in the first four, and the rest is zero. It serves a whole set. */
struct trawl_cutter {
	struct trawl_builder *builder;
	struct trawl_store *store;
	const struct trawl_rarity *rarity;
	bool is_crowded; /* there are many expressions, so pieces with classes slow the others */

	struct trawl_routes *routes;
	struct trawl_prospect *prospect; /* for each position */
	u64 *cost; /* for each copy */
	size_t route_room, prospect_room, cost_room;
};

/*
 * Stores the pieces of @graph as terms of pattern @number, fills in @lead and
 * narrows the late positions of @nfa. Returns 1; or 0, having done none of
 * that, if pieces would cost more than @cycles a byte, in 16ths; or -errno.
 */
int trawl_cut_pieces(struct trawl_cutter *cutter, struct trawl_graph *graph, u32 number, u32 cycles,
		     struct trawl_regex_nfa *nfa, struct trawl_lead *lead);

#endif
