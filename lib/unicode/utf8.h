/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * UTF-8, as RFC 3629 has it. Each byte that is no part of a valid character
 * stands alone, and is a place of the text that no class holds.
 */
#ifndef TRAWL_UTF8_H
#define TRAWL_UTF8_H

#include "../core/pattern/syntax.h"

#define TRAWL_MAX_WIDTH 4
#define TRAWL_FIRST_SURROGATE 0xd800
#define TRAWL_LAST_SURROGATE 0xdfff
/* What an invalid byte is decoded as. */
#define TRAWL_NO_CHARACTER (TRAWL_LAST_CHARACTER + 1)

static inline bool trawl_continues(u8 byte)
{
	return (byte & 0xc0) == 0x80;
}

/* The bytes of a character. */
static inline u32 trawl_width(u32 character)
{
	return 1 + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
}

/* The bytes that a first byte promises. */
static inline u32 trawl_promised(u8 byte)
{
	return 1 + (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
}

/* Returns the width. */
static inline u32 trawl_encode(u32 character, u8 *bytes)
{
	u32 width = trawl_width(character);

	for (u32 i = width - 1; i; i--, character >>= 6)
		bytes[i] = 0x80 | (character & 0x3f);
	bytes[0] = width == 1 ? character : 0xff00 >> width | character;
	return width;
}

/* Reads the first of @len bytes, which are not 0, and returns how many it took. */
static __always_inline u32 trawl_decode(const u8 *text, size_t len, u32 *character)
{
	u32 value = text[0];

	*character = value;
	if (value < 0x80)
		return 1;
	if (value >= 0xc2 && len >= 2 && trawl_continues(text[1])) {
		value = (value & 0x3f) << 6 | (text[1] & 0x3f);
		*character = value;
		if (text[0] < 0xe0)
			return 2;
		if (len >= 3 && trawl_continues(text[2])) {
			value = (value & 0x7ff) << 6 | (text[2] & 0x3f);
			*character = value;
			if (text[0] < 0xf0 && value >= 0x800 &&
			    (value < TRAWL_FIRST_SURROGATE || value > TRAWL_LAST_SURROGATE))
				return 3;
			if (text[0] >= 0xf0 && len >= 4 && trawl_continues(text[3])) {
				*character = (value & 0xffff) << 6 | (text[3] & 0x3f);
				if (*character >= 0x10000 && *character <= TRAWL_LAST_CHARACTER)
					return 4;
			}
		}
	}
	*character = TRAWL_NO_CHARACTER;
	return 1;
}

/* The same for text that comes last byte first. */
static inline u32 trawl_decode_mirrored(const u8 *text, size_t len, u32 *character)
{
	u8 bytes[TRAWL_MAX_WIDTH];
	u32 width = 1;

	while (width < min_t(size_t, len, TRAWL_MAX_WIDTH) && trawl_continues(text[width - 1]))
		width++;
	for (u32 i = 0; i < width; i++)
		bytes[i] = text[width - 1 - i];
	if (trawl_decode(bytes, width, character) == width)
		return width;
	*character = TRAWL_NO_CHARACTER;
	return 1;
}

/* How much of text[0, len) is decoded the same whatever follows. It leaves at most 3 bytes. */
static inline size_t trawl_whole_characters(const u8 *text, size_t len, bool mirrored)
{
	size_t tail = 0;

	while (tail < min_t(size_t, len, TRAWL_MAX_WIDTH - 1) &&
	       trawl_continues(text[len - 1 - tail]))
		tail++;
	if (mirrored)
		return len - tail;
	if (tail < len && trawl_promised(text[len - 1 - tail]) > tail + 1)
		return len - 1 - tail;
	return len;
}

#endif
