/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A charset is what one position of a UTF-8 pattern takes: sorted ranges of
 * characters. Equal ones share a number. Number 0 is the empty one.
 *
 * In bytes it is some forms, each a short row of classes. Ignoring case, the
 * Cyrillic letter a has the one form d0 [90 b0], but ya has d0 af and d1 8f.
 */
#ifndef TRAWL_CHARSET_H
#define TRAWL_CHARSET_H

#include "utf8.h"

#define TRAWL_RECENT_CHARSETS 4096

struct trawl_form {
	struct trawl_class byte[TRAWL_MAX_WIDTH];
	u32 width;
};

struct trawl_charset {
	u32 first_range, ranges;
	u32 first_form, forms;
};

/* All zero at first, but for the builder. Its memory is scratch. */
struct trawl_charsets {
	struct trawl_builder *builder;
	struct trawl_charset *set;
	struct trawl_interval *range;
	struct trawl_form *form;
	u32 count, ranges, forms;
	u32 drafted; /* the ranges of the one being made, which follow the others */
	size_t set_room, range_room, form_room;
	u32 *slot, slots; /* open addressing; a number, or 0 */
	struct {
		u32 key, number;
	} recent[TRAWL_RECENT_CHARSETS]; /* of single characters */
};

#define trawl_for_each_range(each, charsets, number)                                            \
	for (const struct trawl_interval *(each) =                                              \
		     (charsets)->range + (charsets)->set[number].first_range,                   \
					 *each##_end = (each) + (charsets)->set[number].ranges; \
	     (each) < each##_end; (each)++)

/* Both return a number, or -errno. The second takes what the core's readers leave. */
int trawl_charset_of(struct trawl_charsets *charsets, u32 character, bool ignores_case);
int trawl_charset_of_class(struct trawl_charsets *charsets,
			   const struct trawl_characters *characters,
			   const struct trawl_class *named, bool ignores_case);

static inline bool trawl_ranges_have(const struct trawl_interval *range, u32 count, u32 character)
{
	for (; count > 1; count -= count / 2)
		range += range[count / 2 - 1].last < character ? count / 2 : 0;
	return character - range->first <= range->last - range->first;
}

#endif
