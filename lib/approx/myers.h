/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * G. Myers, "A Fast Bit-Vector Algorithm for Approximate String Matching Based
 * on Dynamic Programming", 1999, with H. Hyyro's term for swaps. A column of
 * the table of distances is kept as two bit vectors, of its rises and its
 * falls, and one addition carries a byte's effect down all of it. So the cost
 * does not depend on k.
 */
#ifndef TRAWL_MYERS_H
#define TRAWL_MYERS_H

#include "../core/pattern/alphabet.h"
#include "../core/search/search.h"

#define TRAWL_LANE_BITS 32
/* Lanes are looked at after every so many bytes. */
#define TRAWL_LANE_BLOCK 16

struct trawl_myers {
	const u8 *column;
	u64 *accepts; /* [columns][words]: the positions that take the byte */
	u32 id, len, errors, words;
	bool swaps;
	/*
	 * The same for the last 32 positions, in a lane's top bits, by digits of the
	 * byte. The and of a byte's entries may hold too much, never too little.
	 */
	u32 by_nibble[2][16], by_octal[3][8];
};

/* @column is a copy of the alphabet's, which outlives the build. */
int trawl_myers_init(struct trawl_builder *builder, const struct trawl_terms *terms, u32 id,
		     const struct trawl_alphabet *alphabet, const u8 *column,
		     struct trawl_myers *myers);

/* Reports the matches that end in (lo, hi], and start no earlier than @from. */
void trawl_myers_run(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
		     size_t lo, size_t hi);

/* The same for all of text[from, to), which is cut into a stretch for each lane. */
void trawl_myers_avx2(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
		      size_t to);
void trawl_myers_avx512(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
			size_t to);

#endif
