/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The vector layer on AVX2; vec_word.h describes the operations. The kernel
 * has no <immintrin.h>, so this uses the builtins that GCC and Clang share.
 */
#ifndef TRAWL_VEC_AVX2_H
#define TRAWL_VEC_AVX2_H

#include "../base/bytes.h"

#define VEC_BYTES 32
#define VEC_LANE_BITS 1

#define __ymm __attribute__((__vector_size__(32)))
#define as_bytes(x) ((char __ymm)(x))
#define as_words(x) ((u64 __ymm)(x))

struct vec {
	u64 __ymm v;
};

static __always_inline struct vec vec_load(const u8 *bytes)
{
	u64 __ymm v;

	__builtin_memcpy(&v, bytes, sizeof(v));
	return (struct vec){ v };
}

static __always_inline struct vec vec_splat(u64 word)
{
	return (struct vec){ { word, word, word, word } };
}

static __always_inline u64 vec_zero_lanes(struct vec a)
{
	return (u32)__builtin_ia32_pmovmskb256(as_bytes(as_bytes(a.v) == 0));
}

static __always_inline u64 vec_any_zero(struct vec a, struct vec b)
{
	return (u32)__builtin_ia32_pmovmskb256(
		as_bytes((as_bytes(a.v) == 0) | (as_bytes(b.v) == 0)));
}

static __always_inline struct vec vec_count_zeros(struct vec counts, struct vec a)
{
	return (struct vec){ as_words(as_bytes(counts.v) - as_bytes(as_bytes(a.v) == 0)) };
}

static __always_inline u64 vec_lanes_at_least(struct vec counts, u8 least)
{
	return (u32)__builtin_ia32_pmovmskb256(as_bytes(counts.v + trawl_repeat(0x80 - least)));
}

/* Repeats a table of 16 bytes, which is stored twice over. */
static __always_inline struct vec vec_table(const u8 *table)
{
	return vec_load(table);
}

/* Replaces each of @nibbles by that entry of @table. */
static __always_inline struct vec vec_lookup(struct vec table, struct vec nibbles)
{
	return (struct vec){ as_words(
		__builtin_ia32_pshufb256(as_bytes(table.v), as_bytes(nibbles.v))) };
}

#include "vec_logic.h"

#endif
