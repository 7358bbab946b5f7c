// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "codes.h"

#define BLOCK 64

static __always_inline bool is_ascii_block(const u8 *text)
{
	u64 all = 0;

#pragma GCC unroll 8
	for (u32 at = 0; at < BLOCK; at += 8)
		all |= trawl_load64(text + at);
	return !(all & trawl_repeat(0x80));
}

size_t trawl_ascii_prefix(const u8 *text, size_t len)
{
	size_t at = 0;

	while (at + BLOCK <= len && is_ascii_block(text + at))
		at += BLOCK;
	if (at + BLOCK > len)
		while (at < len && text[at] < 0x80)
			at++;
	return at;
}

/*
 * If a block holds only valid characters of one or two bytes, returns a bit for
 * the first byte of each; or else 0. The last may run on into the byte after it.
 */
static __always_inline u64 starts_of_pairs(const u8 *text)
{
	u64 tails = 0, faults = text[0] & 0x80 & ~(text[0] << 1);

#pragma GCC unroll 8
	for (u32 at = 0; at < BLOCK; at += 8) {
		u64 word = trawl_load64(text + at), next = trawl_load64(text + at + 1);
		u64 heads = word & word << 1 & trawl_repeat(0x80);
		/* From e0 up a character is wider, and c0 and c1 begin none. */
		u64 unfit = word << 2 | ~((word & trawl_repeat(0x1e)) + trawl_repeat(0x7f));

		faults |= (heads & unfit) | (heads ^ (next & ~(next << 1)));
		tails |= heads * 0x0002040810204081ULL >> 56 << at;
	}
	return faults & trawl_repeat(0x80) ? 0 : ~(tails << 1);
}

size_t trawl_narrow_text(const struct trawl_codes *codes, const u8 *text, size_t len, bool mirrored,
			 u8 *restrict narrow, u16 *restrict starts)
{
	size_t at = 0, count = 0;

	while (at < len) {
		u64 heads = 0;
		size_t stop;

#if TRAWL_ENV_AVX2
		if (codes->has_vectors && !mirrored)
			at = trawl_narrow_avx2(codes, text, at, len, narrow, starts, &count);
#endif
		stop = min_t(size_t, at + BLOCK, len);
		if (stop < len && is_ascii_block(text + at)) {
			memcpy(narrow + count, text + at, BLOCK);
			for (u16 i = 0; i < BLOCK; i++)
				starts[count + i] = at + i;
			at += BLOCK;
			count += BLOCK;
			continue;
		}
		if (stop < len && !mirrored && text[at] < 0xe0)
			heads = starts_of_pairs(text + at);
		/* In prose the width changes at every space, so this loop does not branch on it. */
		if (heads) {
			for (; heads; heads &= heads - 1) {
				size_t head = at + __ffs64(heads);

				starts[count] = head;
				narrow[count++] = codes->of_pair[text[head] * TRAWL_PAGE +
								 text[head + 1] % TRAWL_PAGE];
			}
			at = stop + trawl_continues(text[stop]);
		}
		while (at < stop) {
			u32 character;

			starts[count] = at;
			at += unlikely(mirrored) ?
				      trawl_decode_mirrored(text + at, len - at, &character) :
				      trawl_decode(text + at, len - at, &character);
			narrow[count++] = trawl_code_of(codes, character);
		}
	}
	starts[count] = len;
	return count;
}
