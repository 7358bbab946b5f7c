/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Sets of byte values, and eight bytes at a time in a word. */
#ifndef TRAWL_BYTES_H
#define TRAWL_BYTES_H

#include "env.h"

#define TRAWL_CASE_BIT 0x20

struct trawl_class {
	u64 bits[4];
};

#define trawl_for_each_byte(byte, members)                        \
	for ((byte) = trawl_class_next(members, 0); (byte) < 256; \
	     (byte) = trawl_class_next(members, (byte) + 1))

static inline bool trawl_is_letter(u8 byte)
{
	return (u8)((byte | TRAWL_CASE_BIT) - 'a') < 26;
}

static inline u8 trawl_lower(u8 byte)
{
	return (u8)(byte - 'A') < 26 ? byte | TRAWL_CASE_BIT : byte;
}

/* Of a hexadecimal digit, or else -1. */
static inline int trawl_hex_value(int byte)
{
	if (byte >= '0' && byte <= '9')
		return byte - '0';
	byte |= TRAWL_CASE_BIT;
	return byte >= 'a' && byte <= 'f' ? byte - 'a' + 10 : -1;
}

static inline bool trawl_class_has(const struct trawl_class *class, u8 byte)
{
	return class->bits[byte / 64] >> (byte % 64) & 1;
}

static inline void trawl_class_add(struct trawl_class *class, u8 byte)
{
	class->bits[byte / 64] |= BIT_ULL(byte % 64);
}

static inline unsigned int trawl_class_size(const struct trawl_class *class)
{
	return hweight64(class->bits[0]) + hweight64(class->bits[1]) + hweight64(class->bits[2]) +
	       hweight64(class->bits[3]);
}

/* The least member that is at least @from, or 256. */
static inline unsigned int trawl_class_next(const struct trawl_class *class, unsigned int from)
{
	for (; from < 256; from = (from | 63) + 1) {
		u64 rest = class->bits[from / 64] >> (from % 64);

		if (rest)
			return from + __ffs64(rest);
	}
	return 256;
}

static inline void trawl_class_merge(struct trawl_class *class, const struct trawl_class *more)
{
	for (unsigned int i = 0; i < 4; i++)
		class->bits[i] |= more->bits[i];
}

static inline void trawl_class_invert(struct trawl_class *class)
{
	for (unsigned int i = 0; i < 4; i++)
		class->bits[i] = ~class->bits[i];
}

/* Adds the other case of each ASCII letter. Both cases are in one word, 32 bits apart. */
static inline void trawl_class_fold(struct trawl_class *class)
{
	u64 letters = (class->bits[1] | class->bits[1] >> 32) & 0x07fffffe;

	class->bits[1] |= letters | letters << 32;
}

static __always_inline u64 trawl_repeat(u8 byte)
{
	return 0x0101010101010101ULL * byte;
}

/* 0x80 in each byte of @word that is not zero. */
static __always_inline u64 trawl_nonzero_bytes(u64 word)
{
	return (((word & trawl_repeat(0x7f)) + trawl_repeat(0x7f)) | word) & trawl_repeat(0x80);
}

/* 0x80 in each byte of @word that is @byte. */
static __always_inline u64 trawl_bytes_equal(u64 word, u8 byte)
{
	return trawl_nonzero_bytes(word ^ trawl_repeat(byte)) ^ trawl_repeat(0x80);
}

static __always_inline u64 trawl_lower_bytes(u64 word)
{
	u64 low = word & trawl_repeat(0x7f);
	u64 upper = (low + trawl_repeat(0x80 - 'A')) & ~(low + trawl_repeat(0x7f - 'Z')) & ~word;

	return word | (upper & trawl_repeat(0x80)) >> 2;
}

/* The first @len bytes, at most 8, without reading any others. */
static __always_inline u64 trawl_load_short(const u8 *bytes, size_t len)
{
	if (len >= 8)
		return trawl_load64(bytes);
	if (len >= 4)
		return trawl_load32(bytes) | (u64)trawl_load32(bytes + len - 4) << 8 * (len - 4);
	if (len)
		return bytes[0] | bytes[len / 2] << 8 * (len / 2) | bytes[len - 1] << 8 * (len - 1);
	return 0;
}

/* For a few bytes, where a compiler's memcpy() would be a string instruction that is slow to start. */
static __always_inline void trawl_copy_short(u8 *to, const u8 *from, u32 len)
{
	for (u32 i = 0; len < 8 && i < len; i++)
		to[i] = from[i];
	for (u32 i = 0; len >= 8 && i < len; i += 8) {
		u32 at = min_t(u32, i, len - 8);

		trawl_store64(to + at, trawl_load64(from + at));
	}
}

#define TRAWL_GOLDEN_RATIO 0x9e3779b97f4a7c15ULL

/* One step of a hash. */
static __always_inline u64 trawl_stir(u64 word)
{
	word *= TRAWL_GOLDEN_RATIO;
	return word ^ word >> 32;
}

/* A mask of the first @len bytes of a word. */
static __always_inline u64 trawl_first_bytes(size_t len)
{
	return len >= 8 ? U64_MAX : BIT_ULL(8 * len) - 1;
}

#define TRAWL_CACHE_LINE 64
#define TRAWL_FETCH_DISTANCE 512

/*
 * For a loop that takes @step bytes at a time. A vector that straddles two cache lines
 * is slow unless both are in the first level. Fetching beyond the text is harmless.
 */
static __always_inline void trawl_fetch_ahead(const u8 *text, size_t step)
{
	for (size_t line = 0; line < step; line += TRAWL_CACHE_LINE)
		__builtin_prefetch(text + TRAWL_FETCH_DISTANCE + line);
}

#endif
