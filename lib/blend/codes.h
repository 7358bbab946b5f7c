/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A code is one byte that stands for a character. Characters that no charset
 * tells apart share one, so a caseless Russian list needs 33 codes beyond ASCII,
 * which stands for itself. Text that has been turned into codes is narrow: each
 * of its bytes is a character, and every filter and engine can take it as it is.
 */
#ifndef TRAWL_CODES_H
#define TRAWL_CODES_H

#include "../unicode/charset.h"

#define TRAWL_FIRST_CODE 0x80
#define TRAWL_INVALID_CODE 0xff
#define TRAWL_SPARE_CODES (TRAWL_INVALID_CODE - TRAWL_FIRST_CODE)

/* A page is the 64 characters that differ only in their last byte. */
#define TRAWL_PAGE 64

/*
 * For vectors, which cannot look in large tables. They take a character to have
 * the usual code for its first byte, unless it has two bytes and its page is one
 * of a few busy ones, which they do look in. Any other is special, and is decoded
 * on its own; its first and second bytes are each in a set.
 */
struct trawl_shortcuts {
	u8 usual_of_two, usual_of_three[16];
	u8 busy[6]; /* first bytes */
	u32 busy_pages;
	u8 special_first[16], special_second[16]; /* by the low four bits; a bit for the next two */
	u8 set_bits[256][8]; /* of each byte, their places */
};

struct trawl_codes {
	/* By the first byte and the low bits of the next, for characters of one or two. */
	u8 of_pair[256 * TRAWL_PAGE];
	u16 page[TRAWL_NO_CHARACTER / TRAWL_PAGE + 1]; /* which of the leaves has its codes */
	const u8 *leaves;
	u32 count; /* beyond ASCII */
	bool has_vectors; /* for the owner to set */
	struct trawl_shortcuts shortcuts;
};

static inline u8 trawl_code_of(const struct trawl_codes *codes, u32 character)
{
	return codes
		->leaves[codes->page[character / TRAWL_PAGE] * TRAWL_PAGE + character % TRAWL_PAGE];
}

/*
 * Makes codes for the charsets that are @used, and fills in their @classes. If
 * @sees_words, no other character shares a code with a letter of ASCII.
 * Returns NULL on failure, and with no failure recorded if codes run out.
 */
struct trawl_codes *trawl_codes_build(const struct trawl_charsets *charsets, const bool *used,
				      bool sees_words, struct trawl_class *classes);

/* How many of the first @len bytes are ASCII, or a little fewer. */
size_t trawl_ascii_prefix(const u8 *text, size_t len);

/*
 * Narrows text[0, len), which is under 64 KiB. @starts gets each character's
 * offset, and then @len. Returns the number of characters.
 */
size_t trawl_narrow_text(const struct trawl_codes *codes, const u8 *text, size_t len, bool mirrored,
			 u8 *narrow, u16 *starts);

/*
 * Goes on from text[at] and @count characters, for as long as they are valid and
 * have at most three bytes. Returns where it stopped, which is between two.
 */
size_t trawl_narrow_avx2(const struct trawl_codes *codes, const u8 *text, size_t at, size_t len,
			 u8 *narrow, u16 *starts, size_t *count);

#endif
