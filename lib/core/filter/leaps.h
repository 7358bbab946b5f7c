/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filter for long terms. Like the factor automata, it reads a little of
 * the text and leaps over the rest: a term's last w bytes hold w - f + 1 factors
 * of f bytes, so one look in every w - f + 1 places cannot miss them all. The
 * leap is fixed, so a look never waits for the one before it.
 */
#ifndef TRAWL_LEAPS_H
#define TRAWL_LEAPS_H

#include "index.h"

#define TRAWL_MIN_FACTOR 10
#define TRAWL_MAX_FACTOR 16

struct trawl_leaps {
	struct trawl_filter filter;
	u32 factor, leap;
	struct trawl_index factors;
};

static __always_inline u64 trawl_hash_factor(const u8 *bytes, size_t factor)
{
	u64 fold = ~trawl_repeat(TRAWL_CASE_BIT);

	return trawl_key_hash(trawl_load64(bytes) & fold, trawl_load64(bytes + factor - 8) & fold);
}

/* The leap for @terms terms of at least @shortest bytes, or 0 if there can be none. */
u32 trawl_leap_length(u64 terms, u32 shortest, u32 factor);

/* The terms must have no classes and no errors. */
struct trawl_filter *trawl_leaps_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u32 factor);

#endif
