/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filter for lists of names, addresses or paths, in which each term has a
 * mark like "." that is rare in the text. A term is known by the bytes around
 * one of its marks, in the largest of a few shapes that it can fill:
 *
 *	ads.doubleclick.net	"bleclick" . "ne"	8 before, 2 after
 *	t.co			"t" . "co"		1 before, 2 after
 *
 * Vectors find the marks in the text, and each costs one test for every shape
 * in use, however short the shortest term is. Where terms would share a key, as
 * all the "...analytics.com" do, the later ones add 1, 2, 4 or 8 earlier bytes
 * to it. Those longer keys are only tested where the short one passes.
 */
#ifndef TRAWL_ANCHOR_H
#define TRAWL_ANCHOR_H

#include "index.h"

#define TRAWL_NO_ANCHOR (-1)
#define TRAWL_SHAPES 9

struct trawl_anchors {
	struct trawl_filter filter; /* the window is the mark */
	u64 mark; /* repeated in each byte */
	u64 fold;
	u32 shapes;
	bool has_longer_keys;
	/* Masks for the eight bytes on either side, which also fold case. */
	struct {
		u64 before, after;
	} shape[TRAWL_SHAPES];
	struct trawl_index index;
};

/* The eight bytes on either side of text[at], with zeros outside the text. */
static __always_inline void trawl_load_around(const u8 *text, size_t len, size_t at, u64 *before,
					      u64 *after)
{
	if (likely(at >= 8))
		*before = trawl_load64(text + at - 8);
	else
		*before = at ? trawl_load_short(text, at) << 8 * (8 - at) : 0;
	*after = trawl_load_short(text + at + 1, len - at - 1);
}

/* Adds to a key's @hash the @count bytes before the eight that are before text[at]. */
static __always_inline u64 trawl_longer_key(u64 hash, const u8 *text, size_t at, u32 count,
					    u64 fold)
{
	return trawl_key_hash(hash >> 16,
			      (trawl_load_short(text + at - 8 - count, count) & fold) + count);
}

/* The mark that the most terms can be known by, if that is about half of them or more. */
int trawl_common_mark(const struct trawl_terms *terms);
bool trawl_has_anchor(const struct trawl_terms *terms, const struct trawl_term *term, int mark);

/* Every term of the group must have the anchor. */
struct trawl_filter *trawl_anchors_build(struct trawl_builder *builder,
					 const struct trawl_group *group, u8 mark);

#endif
