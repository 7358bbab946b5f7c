/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The vector layer on AVX-512BW, for userspace; vec_word.h and vec_avx2.h describe it. */
#ifndef TRAWL_VEC_AVX512_H
#define TRAWL_VEC_AVX512_H

#include <immintrin.h>

#include "../base/bytes.h"

#define VEC_BYTES 64
#define VEC_LANE_BITS 1

struct vec {
	__m512i v;
};

static __always_inline struct vec vec_load(const u8 *bytes)
{
	return (struct vec){ _mm512_loadu_si512(bytes) };
}

static __always_inline struct vec vec_splat(u64 word)
{
	return (struct vec){ _mm512_set1_epi64((long long)word) };
}

static __always_inline u64 vec_zero_lanes(struct vec a)
{
	return _mm512_testn_epi8_mask(a.v, a.v);
}

static __always_inline u64 vec_any_zero(struct vec a, struct vec b)
{
	return vec_zero_lanes((struct vec){ _mm512_min_epu8(a.v, b.v) });
}

static __always_inline struct vec vec_count_zeros(struct vec counts, struct vec a)
{
	return (struct vec){ _mm512_add_epi8(counts.v,
					     _mm512_subs_epu8(_mm512_set1_epi8(1), a.v)) };
}

static __always_inline u64 vec_lanes_at_least(struct vec counts, u8 least)
{
	return _mm512_cmpge_epu8_mask(counts.v, _mm512_set1_epi8((char)least));
}

static __always_inline struct vec vec_table(const u8 *table)
{
	return (struct vec){ _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)table)) };
}

static __always_inline struct vec vec_lookup(struct vec table, struct vec nibbles)
{
	return (struct vec){ _mm512_shuffle_epi8(table.v, nibbles.v) };
}

#include "vec_logic.h"

#endif
