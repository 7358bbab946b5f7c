// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "align.h"
#include "diagonals.h"

struct sides {
	const struct trawl_terms *terms;
	const struct trawl_term *term;
	const u8 *end;
};

static __always_inline bool agree(const void *context, int position, int byte)
{
	const struct sides *s = context;

	return trawl_symbol_has(s->terms,
				trawl_symbol_at(s->terms, s->term, s->term->len - 1 - position),
				s->end[-1 - byte]);
}

static struct trawl_alignment best_alignment(const struct trawl_terms *terms,
					     const struct trawl_term *term, u32 limit,
					     const u8 *text, size_t end, const bool *allowed)
{
	struct sides sides = { terms, term, text + end };
	struct trawl_pair pair = { &sides, term->len, (int)min_t(size_t, end, term->len + limit),
				   term->metric == TRAWL_EDITS_AND_SWAPS, allowed };

	return trawl_best_alignment(&pair, agree, limit);
}

u32 trawl_align_among(const struct trawl_terms *terms, u32 id, const bool *allowed, const u8 *text,
		      size_t end, u32 *distance)
{
	const struct trawl_term *term = &terms->term[id];
	struct trawl_alignment best = best_alignment(terms, term, term->errors, text, end, allowed);

	*distance = best.distance;
	return best.len;
}

u32 trawl_align(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text, size_t end)
{
	const struct trawl_term *term = &terms->term[id];
	u32 len = distance ? best_alignment(terms, term, distance, text, end, NULL).len : term->len;

	if (!term->has_siblings)
		return len;
	for (u32 other = terms->sibling[id]; other != id; other = terms->sibling[other]) {
		struct trawl_alignment rival = best_alignment(terms, &terms->term[other], distance,
							      text, end, NULL);

		if (rival.distance < distance ||
		    (rival.distance == distance && rival.len + (other < id) > len))
			return 0;
	}
	return len;
}
