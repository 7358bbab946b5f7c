/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A guess at how often each symbol occurs in the text, from which filters pick
 * what to test. It only ever affects speed.
 */
#ifndef TRAWL_RARITY_H
#define TRAWL_RARITY_H

#include "terms.h"

/* Chances are fractions of this. */
#define TRAWL_CERTAIN (1ULL << 32)

struct trawl_rarity {
	u32 entropy; /* of one byte of the patterns, in eighths of a bit */
	u32 half_weight[16]; /* of all the bytes with each low half */
	u32 weight[]; /* of each symbol, in 65,536ths */
};

/* Returns scratch memory, or NULL. */
struct trawl_rarity *trawl_rarity_build(struct trawl_builder *builder,
					const struct trawl_terms *terms);

u32 trawl_class_weight(const struct trawl_rarity *rarity, const struct trawl_class *class);

/* The chance of both @chance and a byte of this @weight. */
static inline u64 trawl_and_weight(u64 chance, u32 weight)
{
	return chance * weight >> 16;
}

/* Close to log2(@value), in eighths. */
static inline u32 trawl_log2_eighths(u64 value)
{
	u32 whole = fls64(value | 1) - 1;

	return 8 * whole + ((whole >= 3 ? value >> (whole - 3) : value << (3 - whole)) & 7);
}

/* Where in [from, to) of @term the rarest run of @width positions starts, and its chance. */
u32 trawl_rarest_run(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		     const struct trawl_term *term, u32 from, u32 to, u32 width, u64 *chance);

#endif
