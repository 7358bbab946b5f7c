// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Myers' lanes on AVX-512. */
#include <immintrin.h>

#include "myers.h"

#define LANES 16

struct lanes {
	u32 __attribute__((__vector_size__(4 * LANES))) v;
};

static __always_inline struct lanes as_lanes(__m512i v)
{
	return (struct lanes){ (__typeof__((struct lanes){}.v))v };
}

static __always_inline __m256i load_pair(const u8 *text, const u32 *offsets)
{
	return _mm256_loadu2_m128i((const __m128i_u *)(text + offsets[4]),
				   (const __m128i_u *)(text + offsets[0]));
}

static __always_inline void load_blocks(const u8 *text, const u32 *offsets, struct lanes *words)
{
	__m512i row[4], low[2], high[2];

#pragma GCC unroll 4
	for (size_t i = 0; i < 4; i++)
		row[i] = _mm512_inserti64x4(_mm512_castsi256_si512(load_pair(text, offsets + i)),
					    load_pair(text, offsets + i + 8), 1);
	for (size_t i = 0; i < 2; i++) {
		low[i] = _mm512_unpacklo_epi32(row[2 * i], row[2 * i + 1]);
		high[i] = _mm512_unpackhi_epi32(row[2 * i], row[2 * i + 1]);
	}
	words[0] = as_lanes(_mm512_unpacklo_epi64(low[0], low[1]));
	words[1] = as_lanes(_mm512_unpackhi_epi64(low[0], low[1]));
	words[2] = as_lanes(_mm512_unpacklo_epi64(high[0], high[1]));
	words[3] = as_lanes(_mm512_unpackhi_epi64(high[0], high[1]));
}

static __always_inline struct lanes accepting(const struct trawl_myers *myers, struct lanes bytes)
{
	return as_lanes(_mm512_permutexvar_epi32((__m512i)bytes.v,
						 _mm512_loadu_si512(myers->by_nibble[0])) &
			_mm512_permutexvar_epi32((__m512i)(bytes.v >> 4),
						 _mm512_loadu_si512(myers->by_nibble[1])));
}

static __always_inline u32 negative(struct lanes a)
{
	return _mm512_cmplt_epi32_mask((__m512i)a.v, _mm512_setzero_si512());
}

#include "myers_lanes.h"

void trawl_myers_avx512(const struct trawl_myers *myers, struct trawl_search *search, size_t from,
			size_t to)
{
	run_lanes(myers, search, from, to);
}
