/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The vector layer on any CPU: eight lanes in a 64-bit word. A lane mask has
 * one bit set among each VEC_LANE_BITS, lowest lane first.
 */
#ifndef TRAWL_VEC_WORD_H
#define TRAWL_VEC_WORD_H

#include "../base/bytes.h"

#define VEC_BYTES 8
#define VEC_LANE_BITS 8

struct vec {
	u64 v;
};

static __always_inline struct vec vec_load(const u8 *bytes)
{
	return (struct vec){ trawl_load64(bytes) };
}

/* Repeats a word. */
static __always_inline struct vec vec_splat(u64 word)
{
	return (struct vec){ word };
}

static __always_inline u64 vec_zero_lanes(struct vec a)
{
	return trawl_nonzero_bytes(a.v) ^ trawl_repeat(0x80);
}

/* Not zero if any byte of either is. */
static __always_inline u64 vec_any_zero(struct vec a, struct vec b)
{
	return (((a.v - trawl_repeat(1)) & ~a.v) | ((b.v - trawl_repeat(1)) & ~b.v)) &
	       trawl_repeat(0x80);
}

/* Adds 1 to @counts where @a is zero. Counts must stay below 128. */
static __always_inline struct vec vec_count_zeros(struct vec counts, struct vec a)
{
	return (struct vec){ counts.v + (vec_zero_lanes(a) >> 7) };
}

/* @least is from 1 to 127. */
static __always_inline u64 vec_lanes_at_least(struct vec counts, u8 least)
{
	return (counts.v + trawl_repeat(0x80 - least)) & trawl_repeat(0x80);
}

#include "vec_logic.h"

#endif
