/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The generalised Commentz-Walter skeleton (Cleophas, sections 3.4 to 3.8).
 * From the end of a window, an automaton of the reversed keywords reads
 * backwards for as long as it can. Having read v and failed on the byte a, it
 * moves the window by a shift that no match can lie within. The shifts are
 * those of Watson and Zwaan; Documentation/algorithms.md defines them.
 */
#ifndef TRAWL_CW_H
#define TRAWL_CW_H

#include "families.h"
#include "graph.h"

/* Further than any keyword is long. */
#define TRAWL_FAR 0x7fff

/*
 * Where the words that lead to a state start, counted back from a keyword's
 * end: the two nearest places, since the nearest may be where v is now.
 */
struct trawl_cw_places {
	u16 factor[2];
	u16 prefix[2]; /* only those at the keyword's start */
};

struct trawl_cw {
	struct trawl_matcher matcher;
	u64 details;
	u32 window; /* lmin */
	/* On the trie a state is one word, so shifts are worked out ahead: [columns][states]. */
	u16 *shift;
	struct trawl_cw_places *places; /* on the other automata */
	/* By column: char_cw, and the shifts by the window's last byte and by the next one. */
	u16 inside[256], by_last[256], by_next[256];
};

/* The least slide, of 1 or more, that brings one of @places to a word of @len bytes. */
static __always_inline int trawl_slide_to(const u16 *places, u32 len)
{
	return places[places[0] <= len] - (int)len;
}

static __always_inline int trawl_least(int a, int b)
{
	return a < b ? a : b;
}

static __always_inline int trawl_most(int a, int b)
{
	return a > b ? a : b;
}

/* Fills in the tables from the automaton, whose links are set. */
int trawl_cw_prepare(struct trawl_builder *builder, struct trawl_cw *cw,
		     const struct trawl_trie *trie);

/* The shift after a window that ends at search->text[end], which must exist. */
u32 trawl_cw_shift(const struct trawl_cw *cw, struct trawl_search *search, size_t end);

#endif
