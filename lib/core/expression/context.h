/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What ^, $, \b and their kin can see. A place lies between two bytes, and its
 * context is the kind of thing on each side of it. An assertion is a set of
 * contexts, with a bit for each, so two in a row are their intersection.
 */
#ifndef TRAWL_CONTEXT_H
#define TRAWL_CONTEXT_H

#include "../base/bytes.h"

enum trawl_side {
	TRAWL_SIDE_OTHER,
	TRAWL_SIDE_WORD,
	TRAWL_SIDE_LF,
	TRAWL_SIDE_EDGE, /* the start or the end of the input */
	TRAWL_SIDE_LAST_LF, /* only after a place: an LF that ends the input */
};

#define TRAWL_CONTEXTS 20
#define TRAWL_ANY_CONTEXT 0xfffffU

/* The contexts that have this side before the place, or after it. */
#define TRAWL_BEFORE(side) (0x11111U << TRAWL_SIDE_##side)
#define TRAWL_AFTER(side) (0xfU << 4 * TRAWL_SIDE_##side)

#define TRAWL_LINE_START (TRAWL_BEFORE(EDGE) | TRAWL_BEFORE(LF))
#define TRAWL_LINE_END (TRAWL_AFTER(EDGE) | TRAWL_AFTER(LF) | TRAWL_AFTER(LAST_LF))
#define TRAWL_LAST_LINE_END (TRAWL_AFTER(EDGE) | TRAWL_AFTER(LAST_LF))
#define TRAWL_WORD_BOUNDARY (TRAWL_BEFORE(WORD) ^ TRAWL_AFTER(WORD))

/* The enum trawl_side of each byte. */
extern const u8 trawl_sides[256];

static inline u32 trawl_context(u32 before, u32 after)
{
	return 4 * after + before;
}

/* How many bytes after a place must be known to tell whether it is in @contexts. */
static inline u32 trawl_look_ahead_of(u32 contexts)
{
	if ((contexts & TRAWL_AFTER(LF)) << 8 != (contexts & TRAWL_AFTER(LAST_LF)))
		return 2;
	return contexts != (contexts & TRAWL_AFTER(OTHER)) * TRAWL_BEFORE(OTHER);
}

#endif
