/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A seeded generator that gives the same numbers on every machine. */
#ifndef TRAWL_TEST_RANDOM_H
#define TRAWL_TEST_RANDOM_H

#include "../../lib/core/base/env.h"

static inline u32 random_below(u64 *state, u32 limit)
{
	u64 mixed = *state += 0x9e3779b97f4a7c15ULL;

	mixed = (mixed ^ mixed >> 31) * 0xd6e8feb86659fd93ULL;
	mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93ULL;
	return (mixed >> 32) * limit >> 32;
}

#define PICK(state, array) ((array)[random_below(state, ARRAY_SIZE(array))])

static inline u32 random_between(u64 *state, u32 least, u32 most)
{
	return least + random_below(state, most - least + 1);
}

static inline bool one_in(u64 *state, u32 odds)
{
	return odds && !random_below(state, odds);
}

#endif
