/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The state that Shift-Or and Shift-Add share: a row of fields, one for each
 * position of each term, packed end to end into as many words as it takes.
 * Reading a byte moves every field up one place and combines it with that
 * byte's line of the table, which holds 1 where the position rejects the byte.
 *
 * R. Baeza-Yates and G. Gonnet, "New Algorithm for Pattern Matching with or
 * without Mismatches", 1988.
 */
#ifndef TRAWL_BITROW_H
#define TRAWL_BITROW_H

#include "../search/search.h"

struct trawl_bitrow {
	struct trawl_automaton automaton;
	u32 words;
	u32 bits, fields; /* in a field, and in a word */
	u64 ones; /* 1 in every field of a word */
	u64 *table; /* [256][words] */
	u64 *keep; /* [words]: every field but a term's first, which starts afresh */
	u64 *last; /* [words]: the top bit of each term's last field */
	u32 *term_at; /* [words][fields]: the term whose last field this is */
};

static inline u32 trawl_bitrow_words(u32 positions, u32 bits)
{
	return DIV_ROUND_UP(positions, 64 / bits);
}

/* Packs the first terms of @group, as many as suit @max_words; automaton.terms says how many. */
struct trawl_bitrow *trawl_bitrow_build(struct trawl_builder *builder,
					const struct trawl_group *group, u32 bits, u32 max_words);

/* For fields of one bit: reports the terms whose last bit is @alive in this @word. */
void trawl_bitrow_report(const struct trawl_bitrow *row, struct trawl_search *search, size_t end,
			 u32 word, u64 alive);

/* Both take the first terms of @group, and return NULL on failure. */
struct trawl_automaton *trawl_shiftor_build(struct trawl_builder *builder,
					    const struct trawl_group *group, bool skip_loop);
struct trawl_automaton *trawl_shiftadd_build(struct trawl_builder *builder,
					     const struct trawl_group *group, bool plain_counters);

#endif
