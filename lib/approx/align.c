// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "align.h"

#define UNREACHED (-2)
/* The two cells at either side stay unreached. */
#define DIAGONALS (2 * TRAWL_MAX_EDITS + 5)

struct alignment {
	u32 distance, len;
};

/* The term and the text, both read backwards. */
struct pair {
	const struct trawl_terms *terms;
	const struct trawl_term *term;
	const u8 *end;
	int positions, bytes;
};

static __always_inline bool agree(const struct pair *p, int position, int byte)
{
	return position < p->positions && byte < p->bytes &&
	       trawl_symbol_has(p->terms,
				trawl_symbol_at(p->terms, p->term, p->positions - 1 - position),
				p->end[-1 - byte]);
}

/* How far along @diagonal one error more than in @before leads. */
static __always_inline int reach(const struct pair *p, const int16_t *before, int diagonal)
{
	int same = before[diagonal], done = same + 1;

	if (p->term->metric == TRAWL_EDITS_AND_SWAPS && same >= 0 &&
	    agree(p, same, same + diagonal + 1) && agree(p, same + 1, same + diagonal))
		done++;
	done = before[diagonal - 1] > done ? before[diagonal - 1] : done;
	done = before[diagonal + 1] >= done ? before[diagonal + 1] + 1 : done;
	done = done < p->positions ? done : p->positions;
	done = done < p->bytes - diagonal ? done : p->bytes - diagonal;
	if (done < 0)
		return UNREACHED;
	while (agree(p, done, done + diagonal))
		done++;
	return done;
}

/*
 * Ukkonen's method. On diagonal d, the text has given d more bytes than the
 * term has positions; each round finds how many positions one more error allows.
 */
static struct alignment best_alignment(const struct trawl_terms *terms,
				       const struct trawl_term *term, u32 limit, const u8 *text,
				       size_t end)
{
	struct pair pair = { terms, term, text + end, term->len,
			     (int)min_t(size_t, end, term->len + limit) };
	int16_t rows[2][DIAGONALS];
	int16_t *before = rows[0] + DIAGONALS / 2, *now = rows[1] + DIAGONALS / 2;

	before[0] = -1;
	for (int errors = 0; errors <= (int)limit; errors++) {
		int16_t *spare = before;

		before[-errors - 1] = UNREACHED;
		before[errors + 1] = UNREACHED;
		now[-errors - 1] = UNREACHED;
		now[errors + 1] = UNREACHED;
		for (int diagonal = errors; diagonal >= -errors; diagonal--) {
			now[diagonal] = (int16_t)reach(&pair, before, diagonal);
			if (now[diagonal] == term->len)
				return (struct alignment){ errors, term->len + diagonal };
		}
		before = now;
		now = spare;
	}
	return (struct alignment){ limit + 1 };
}

u32 trawl_align(const struct trawl_terms *terms, u32 id, u32 distance, const u8 *text, size_t end)
{
	const struct trawl_term *term = &terms->term[id];
	u32 len = distance ? best_alignment(terms, term, distance, text, end).len : term->len;

	if (!term->has_siblings)
		return len;
	for (u32 other = terms->sibling[id]; other != id; other = terms->sibling[other]) {
		struct alignment rival = best_alignment(terms, &terms->term[other], distance, text,
							end);

		if (rival.distance < distance ||
		    (rival.distance == distance && rival.len + (other < id) > len))
			return 0;
	}
	return len;
}
