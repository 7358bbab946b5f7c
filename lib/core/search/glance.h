/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * On a small packet, setting a search up takes longer than the search. So a set
 * of a few plain terms has a glance: a table of the grams that they begin with,
 * which a few looks test, as in filter/qgram.h. Most small blocks need no more.
 */
#ifndef TRAWL_GLANCE_H
#define TRAWL_GLANCE_H

#include "set.h"

/* Blocks of this many bytes or more are searched at once. */
#define TRAWL_GLANCE_BYTES 128
#define TRAWL_GLANCE_BITS 12

struct trawl_glance {
	u32 window, stride; /* a window is at least four bytes */
	u32 mask; /* for the gram at the end of four bytes, less its case */
	u8 seen[BIT(TRAWL_GLANCE_BITS)];
};

static __always_inline u32 trawl_glance_cell(const struct trawl_glance *glance, const u8 *gram_end)
{
	return (trawl_load32(gram_end - 4) & glance->mask) * (u32)(TRAWL_GOLDEN_RATIO >> 32) >>
	       (32 - TRAWL_GLANCE_BITS);
}

/* If true, no match of @set lies wholly in the @text. */
static __always_inline bool trawl_misses_at_a_glance(const struct trawl_set *set, const u8 *text,
						     size_t len)
{
	const struct trawl_glance *glance = set->glance;
	u8 seen = 0;

	if (len >= TRAWL_GLANCE_BYTES || !glance)
		return false;
	for (size_t end = glance->window; end <= len; end += glance->stride)
		seen |= glance->seen[trawl_glance_cell(glance, text + end)];
	return !seen;
}

/* Gives @set a glance, if its terms suit one. Returns 0 or -errno. */
int trawl_glance_build(struct trawl_builder *builder, struct trawl_set *set);

#endif
