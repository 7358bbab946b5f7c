/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Ukkonen's method, for a term and a text that are both read backwards. A unit
 * of the text is a byte or a character. On diagonal d, the text has given d more
 * units than the term has positions; each round finds how many positions one
 * more error allows.
 */
#ifndef TRAWL_DIAGONALS_H
#define TRAWL_DIAGONALS_H

#include "../core/base/env.h"

#define TRAWL_UNREACHED (-2)
/* The two cells at either side stay unreached. */
#define TRAWL_DIAGONALS (2 * TRAWL_MAX_EDITS + 5)

struct trawl_alignment {
	u32 distance, len;
};

struct trawl_pair {
	const void *context;
	int positions, units;
	bool swaps;
	const bool *allowed; /* unless NULL, diagonal d counts only if allowed[limit + d] */
};

/* Whether a position takes a unit. Both count from the end. */
typedef bool (*trawl_agree_fn)(const void *context, int position, int unit);

static __always_inline bool trawl_agree(const struct trawl_pair *p, trawl_agree_fn agree,
					int position, int unit)
{
	return position < p->positions && unit < p->units && agree(p->context, position, unit);
}

/* How far along @diagonal one error more than in @before leads. */
static __always_inline int trawl_slide(const struct trawl_pair *p, trawl_agree_fn agree,
				       const int16_t *before, int diagonal)
{
	int same = before[diagonal], done = same + 1;

	if (p->swaps && same >= 0 && trawl_agree(p, agree, same, same + diagonal + 1) &&
	    trawl_agree(p, agree, same + 1, same + diagonal))
		done++;
	done = before[diagonal - 1] > done ? before[diagonal - 1] : done;
	done = before[diagonal + 1] >= done ? before[diagonal + 1] + 1 : done;
	done = done < p->positions ? done : p->positions;
	done = done < p->units - diagonal ? done : p->units - diagonal;
	if (done < 0)
		return TRAWL_UNREACHED;
	while (trawl_agree(p, agree, done, done + diagonal))
		done++;
	return done;
}

/* The least distance, and the longest text that has it; or a distance past @limit. */
static __always_inline struct trawl_alignment trawl_best_alignment(const struct trawl_pair *pair,
								   trawl_agree_fn agree, u32 limit)
{
	int16_t rows[2][TRAWL_DIAGONALS];
	int16_t *before = rows[0] + TRAWL_DIAGONALS / 2, *now = rows[1] + TRAWL_DIAGONALS / 2;

	before[0] = -1;
	for (int errors = 0; errors <= (int)limit; errors++) {
		int16_t *spare = before;

		before[-errors - 1] = TRAWL_UNREACHED;
		before[errors + 1] = TRAWL_UNREACHED;
		now[-errors - 1] = TRAWL_UNREACHED;
		now[errors + 1] = TRAWL_UNREACHED;
		for (int diagonal = errors; diagonal >= -errors; diagonal--) {
			now[diagonal] = (int16_t)trawl_slide(pair, agree, before, diagonal);
			if (now[diagonal] == pair->positions &&
			    (!pair->allowed || pair->allowed[(int)limit + diagonal]))
				return (struct trawl_alignment){ errors,
								 pair->positions + diagonal };
		}
		before = now;
		now = spare;
	}
	return (struct trawl_alignment){ limit + 1 };
}

#endif
