// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Narrows 32 bytes at a time: each first byte becomes its code, and the others are squeezed out. */
#include <immintrin.h>

#include "codes.h"

#define WIDTH 32

static __always_inline __m256i load(const u8 *bytes)
{
	return _mm256_loadu_si256((const __m256i *)bytes);
}

static __always_inline __m256i each(u8 byte)
{
	return _mm256_set1_epi8((char)byte);
}

/* The low four bits of each byte choose among 16. */
static __always_inline __m256i look_up(const u8 *table, __m256i bytes)
{
	return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(
					   _mm_loadu_si128((const __m128i *)table)),
				   bytes & each(0x0f));
}

/* The low six bits choose among a page. */
static __always_inline __m256i look_up_page(const u8 *page, __m256i bytes)
{
	__m256i odd = _mm256_slli_epi16(bytes, 3), late = _mm256_slli_epi16(bytes, 2);

	return _mm256_blendv_epi8(
		_mm256_blendv_epi8(look_up(page, bytes), look_up(page + 16, bytes), odd),
		_mm256_blendv_epi8(look_up(page + 32, bytes), look_up(page + 48, bytes), odd),
		late);
}

/* Not 0 where the low six bits are in @set, which has a bit for each value of the upper two. */
static __always_inline __m256i is_among(const u8 *set, __m256i bytes)
{
	static const u8 bits[16] = { 1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 1, 2, 4, 8 };

	return look_up(set, bytes) & look_up(bits, _mm256_srli_epi16(bytes, 4));
}

static __always_inline u32 top_bits(__m256i bytes)
{
	return _mm256_movemask_epi8(bytes);
}

static __always_inline u32 zeros(__m256i bytes)
{
	return top_bits(_mm256_cmpeq_epi8(bytes, each(0)));
}

static __always_inline u32 continuations(__m256i bytes)
{
	return top_bits(_mm256_cmpgt_epi8(each(0xc0), bytes));
}

/* First bytes of overlong forms, of surrogates, and of characters with four bytes. */
static __always_inline u32 unfit(__m256i first, __m256i second)
{
	__m256i barred = _mm256_blendv_epi8(each(0xe0), each(0xed), _mm256_slli_epi16(second, 2));

	return top_bits(_mm256_cmpeq_epi8(first, barred) |
			_mm256_cmpeq_epi8(first & each(0xfe), each(0xc0)) |
			_mm256_cmpeq_epi8(first & each(0xf0), each(0xf0)));
}

/* Right for all but the special characters. @of_three has its top bit set for those of three bytes. */
static __always_inline __m256i guess_codes(const struct trawl_codes *codes, __m256i first,
					   __m256i second, __m256i of_three)
{
	const struct trawl_shortcuts *s = &codes->shortcuts;
	__m256i guess = _mm256_blendv_epi8(each(s->usual_of_two), look_up(s->usual_of_three, first),
					   of_three);

	for (u32 i = 0; i < s->busy_pages; i++)
		guess = _mm256_blendv_epi8(
			guess, look_up_page(codes->of_pair + s->busy[i] * TRAWL_PAGE, second),
			_mm256_cmpeq_epi8(first, each(s->busy[i])));
	return _mm256_blendv_epi8(first, guess, first);
}

static __always_inline void squeeze(const struct trawl_shortcuts *s, __m256i guess, u32 heads,
				    size_t at, u8 *narrow, u16 *starts)
{
	__m128i low = _mm256_castsi256_si128(guess), high = _mm256_extracti128_si256(guess, 1);
	__m128i eights[] = { low, _mm_srli_si128(low, 8), high, _mm_srli_si128(high, 8) };
	__m128i base = _mm_set1_epi16((short)at);

#pragma GCC unroll 4
	for (u32 i = 0; i < 4; i++) {
		u8 kept = heads >> 8 * i;
		__m128i lanes = _mm_loadl_epi64((const __m128i *)s->set_bits[kept]);

		_mm_storel_epi64((__m128i *)narrow, _mm_shuffle_epi8(eights[i], lanes));
		_mm_storeu_si128((__m128i *)starts, _mm_add_epi16(_mm_cvtepu8_epi16(lanes), base));
		base = _mm_add_epi16(base, _mm_set1_epi16(8));
		narrow += hweight32(kept);
		starts += hweight32(kept);
	}
}

size_t trawl_narrow_avx2(const struct trawl_codes *codes, const u8 *text, size_t at, size_t len,
			 u8 *restrict narrow, u16 *restrict starts, size_t *count)
{
	const struct trawl_shortcuts *s = &codes->shortcuts;
	u64 overhang = 0; /* the bytes that belong to the last character before them */
	size_t done = *count;

	for (; at + WIDTH + 2 <= len; at += WIDTH) {
		__m256i first = load(text + at), second = load(text + at + 1);
		__m256i of_three = _mm256_slli_epi16(first, 2);
		u32 heads = ~continuations(first), wide = heads & top_bits(first);
		u32 wider = wide & top_bits(of_three), special;
		u64 tails = overhang | (u64)wide << 1 | (u64)wider << 2;

		if ((u32)tails != ~heads || wide & ~continuations(second) ||
		    wider & ~continuations(load(text + at + 2)) || unfit(first, second))
			break;
		overhang = tails >> WIDTH;
		squeeze(s, guess_codes(codes, first, second, of_three), heads, at, narrow + done,
			starts + done);
		special = wide & ~zeros(is_among(s->special_first, first)) &
			  ~zeros(is_among(s->special_second, second));
		for (; special; special &= special - 1) {
			u32 lane = __ffs64(special), character;

			trawl_decode(text + at + lane, 3, &character);
			narrow[done + hweight32(_bzhi_u32(heads, lane))] = trawl_code_of(codes,
											 character);
		}
		done += hweight32(heads);
	}
	*count = done;
	return at + hweight64(overhang);
}
