/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The vector layer on NEON, which vec_word.h and vec_avx2.h describe.
 * A vector is two registers, which halves the cost of making lane masks.
 */
#ifndef TRAWL_VEC_NEON_H
#define TRAWL_VEC_NEON_H

#include "../base/bytes.h"

/* After env.h, which prepares for it in the kernel. */
#include <arm_neon.h>

#define VEC_BYTES 32
#define VEC_LANE_BITS 1

struct vec {
	uint8x16_t low, high;
};

static __always_inline struct vec vec_load(const u8 *bytes)
{
	return (struct vec){ vld1q_u8(bytes), vld1q_u8(bytes + 16) };
}

static __always_inline struct vec vec_splat(u64 word)
{
	uint8x16_t half = vreinterpretq_u8_u64(vdupq_n_u64(word));

	return (struct vec){ half, half };
}

static __always_inline struct vec vec_and(struct vec a, struct vec b)
{
	return (struct vec){ a.low & b.low, a.high & b.high };
}

static __always_inline struct vec vec_or(struct vec a, struct vec b)
{
	return (struct vec){ a.low | b.low, a.high | b.high };
}

static __always_inline struct vec vec_xor(struct vec a, struct vec b)
{
	return (struct vec){ a.low ^ b.low, a.high ^ b.high };
}

static __always_inline struct vec vec_high_nibbles(struct vec a)
{
	return (struct vec){ a.low >> 4, a.high >> 4 };
}

static __always_inline struct vec vec_low_nibbles(struct vec a)
{
	return (struct vec){ a.low & 0x0f, a.high & 0x0f };
}

/* NEON has no instruction for it, so each lane keeps one bit and neighbours are added up. */
static __always_inline u64 lanes_of(uint8x16_t low, uint8x16_t high)
{
	uint8x16_t bits = vec_splat(0x8040201008040201ULL).low;
	uint8x16_t sums = vpaddq_u8(low & bits, high & bits);

	sums = vpaddq_u8(sums, sums);
	return vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(sums, sums)), 0);
}

static __always_inline u64 vec_zero_lanes(struct vec a)
{
	return lanes_of(vceqzq_u8(a.low), vceqzq_u8(a.high));
}

static __always_inline u64 vec_any_zero(struct vec a, struct vec b)
{
	return !vminvq_u8(vminq_u8(vminq_u8(a.low, a.high), vminq_u8(b.low, b.high)));
}

static __always_inline struct vec vec_count_zeros(struct vec counts, struct vec a)
{
	return (struct vec){ counts.low - vceqzq_u8(a.low), counts.high - vceqzq_u8(a.high) };
}

static __always_inline u64 vec_lanes_at_least(struct vec counts, u8 least)
{
	return lanes_of(vcgeq_u8(counts.low, vdupq_n_u8(least)),
			vcgeq_u8(counts.high, vdupq_n_u8(least)));
}

static __always_inline struct vec vec_table(const u8 *table)
{
	return (struct vec){ vld1q_u8(table), vld1q_u8(table) };
}

static __always_inline struct vec vec_lookup(struct vec table, struct vec nibbles)
{
	return (struct vec){ vqtbl1q_u8(table.low, nibbles.low),
			     vqtbl1q_u8(table.low, nibbles.high) };
}

#endif
