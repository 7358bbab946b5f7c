/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Guesses what the pieces that start at each position would cost. It only ever affects speed. */
#ifndef TRAWL_REGEX_PRICE_H
#define TRAWL_REGEX_PRICE_H

#include "pieces.h"

#define TRAWL_MOST_ROUTES 16
/* Costs are in cycles for each byte of text, times TRAWL_CERTAIN. */
#define TRAWL_NO_CUT (U64_MAX >> 20)

/* One way on from a position: a piece in the making. */
struct trawl_route {
	u64 chance;
	u16 position[TRAWL_LONGEST_PIECE];
	u8 len;
	u8 plain; /* positions that are one byte, or one letter in either case */
	u8 letters; /* of those, the ones that can be in lower case */
};

struct trawl_routes {
	struct trawl_route route[TRAWL_MOST_ROUTES];
	u32 count;
};

struct trawl_prospect {
	struct trawl_class looping; /* the bytes of the loops before it */
	u32 lead; /* the most positions before it that do not loop */
	u16 segment; /* how many bridges are before it, or at it */
	u8 len; /* of its best pieces */
	bool is_plain, is_letter, is_bridge;
	bool is_cut, is_late, leads_to_cut;
};

/* The cost of the best pieces that start at @position, whose length it notes in the prospect. */
u64 trawl_price_position(struct trawl_cutter *c, const struct trawl_graph *graph, u32 position);

/* Those pieces. They are valid until the next call of either function. */
const struct trawl_routes *trawl_routes_from(struct trawl_cutter *c,
					     const struct trawl_graph *graph, u32 position);

#endif
