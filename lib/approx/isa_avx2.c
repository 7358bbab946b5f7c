// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Myers' lanes on AVX2. */
#include <immintrin.h>

#include "myers.h"

#define LANES 8

struct lanes {
	u32 __attribute__((__vector_size__(4 * LANES))) v;
};

static __always_inline struct lanes as_lanes(__m256i v)
{
	return (struct lanes){ (__typeof__((struct lanes){}.v))v };
}

static __always_inline void load_blocks(const u8 *text, const u32 *offsets, struct lanes *words)
{
	__m256i row[4], low[2], high[2];

#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++)
		row[i] = _mm256_loadu2_m128i((const __m128i_u *)(text + offsets[i + 4]),
					     (const __m128i_u *)(text + offsets[i]));
	for (size_t i = 0; i < 2; i++) {
		low[i] = _mm256_unpacklo_epi32(row[2 * i], row[2 * i + 1]);
		high[i] = _mm256_unpackhi_epi32(row[2 * i], row[2 * i + 1]);
	}
	words[0] = as_lanes(_mm256_unpacklo_epi64(low[0], low[1]));
	words[1] = as_lanes(_mm256_unpackhi_epi64(low[0], low[1]));
	words[2] = as_lanes(_mm256_unpacklo_epi64(high[0], high[1]));
	words[3] = as_lanes(_mm256_unpackhi_epi64(high[0], high[1]));
}

static __always_inline __m256i look_up(const u32 *table, struct lanes digits)
{
	return _mm256_permutevar8x32_epi32(_mm256_loadu_si256((const __m256i_u *)table),
					   (__m256i)digits.v);
}

static __always_inline struct lanes accepting(const struct trawl_myers *myers, struct lanes bytes)
{
	return as_lanes(look_up(myers->by_octal[0], bytes) &
			look_up(myers->by_octal[1], (struct lanes){ bytes.v >> 3 }) &
			look_up(myers->by_octal[2], (struct lanes){ bytes.v >> 6 & 3 }));
}

static __always_inline u32 negative(struct lanes a)
{
	return _mm256_movemask_ps((__m256)a.v);
}

#include "myers_lanes.h"

void trawl_myers_avx2(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
		      size_t to)
{
	run_lanes(myers, search, from, to);
}
