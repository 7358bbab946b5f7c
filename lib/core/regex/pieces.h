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
 *
 * A bridge is a loop that takes every byte, as in (?s)head.*tail. Once live, it
 * stays so whatever the text, and needs no running. So the segment on each side
 * of it has a cut of its own, and the automaton can sleep between them.
 */
#ifndef TRAWL_REGEX_PIECES_H
#define TRAWL_REGEX_PIECES_H

#include "../pattern/rarity.h"
#include "../pattern/store.h"
#include "scout.h"
#include "witness.h"

#define TRAWL_LONGEST_PIECE 16

/* What a match can hold before its piece, which says how far back the automaton must begin. */
struct trawl_lead {
	struct trawl_class bytes; /* all that it can hold */
	struct trawl_class looping; /* those that it can hold any number of */
	u32 others; /* the most of the rest */
	u32 longest_piece;
	bool loops;
	bool takes_any; /* @bytes has them all */
};

/* A term of the pieces has the index of one of these for its pattern. */
struct trawl_origin {
	const struct trawl_witness *witness; /* may be NULL */
	u32 expression;
	u8 scout; /* the state that it starts in */
};

struct trawl_routes;
struct trawl_prospect;

/* The caller fills in the first five, and the rest is zero. It serves a whole set. */
struct trawl_cutter {
	struct trawl_builder *builder;
	struct trawl_store *store;
	const struct trawl_rarity *rarity;
	bool is_crowded; /* there are many expressions, so pieces with classes slow the others */
	bool has_vectors;

	struct trawl_origin *origin; /* of each piece so far */
	struct trawl_scout_draft *scout;
	struct trawl_routes *routes;
	struct trawl_prospect *prospect; /* for each position */
	u64 *cost; /* for each copy */
	struct trawl_class last_looping; /* neighbours share this guess */
	u32 last_loop_bytes;
	size_t origin_room, route_room, prospect_room, cost_room;
};

/*
 * Stores the pieces of @graph for expression @number, fills in @lead, and
 * gives @nfa its scout and its late positions. Returns 1; or 0, having done none of
 * that, if pieces would cost more than @cycles a byte, in 16ths; or -errno.
 */
int trawl_cut_pieces(struct trawl_cutter *cutter, struct trawl_graph *graph, u32 number, u32 cycles,
		     struct trawl_regex_nfa *nfa, struct trawl_lead *lead);

#endif
