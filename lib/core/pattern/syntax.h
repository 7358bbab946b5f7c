/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads the items that patterns and regular expressions share: options, bytes and classes. */
#ifndef TRAWL_SYNTAX_H
#define TRAWL_SYNTAX_H

#include "../base/builder.h"
#include "../base/bytes.h"

#define TRAWL_END_OF_TEXT (-1)
/* From the readers of one item: it was a class, where a byte could have been. */
#define TRAWL_WAS_CLASS 256

struct trawl_cursor {
	struct trawl_builder *builder;
	const u8 *text;
	size_t len, at;
	u32 pattern, flags, errors;
};

static inline int trawl_peek(const struct trawl_cursor *c, size_t ahead)
{
	return c->at + ahead < c->len ? c->text[c->at + ahead] : TRAWL_END_OF_TEXT;
}

static inline bool trawl_take(struct trawl_cursor *c, int byte)
{
	if (trawl_peek(c, 0) != byte)
		return false;
	c->at++;
	return true;
}

/* Both record a failure at @offset of this pattern, and return its -errno. */
int trawl_bad_syntax(struct trawl_cursor *c, size_t offset, const char *cause);
int trawl_past_limit(struct trawl_cursor *c, size_t offset, const char *cause, u64 limit);

/* Returns false if there is no digit. A huge number is cut down to a million. */
bool trawl_read_number(struct trawl_cursor *c, u32 *number);

/* At the start of the text: checks its size, and reads any (?i) and (?k=N). */
int trawl_read_options(struct trawl_cursor *c);

/* Adds the members of a class like "alpha". Returns false if there is no such class. */
bool trawl_class_by_name(const u8 *name, size_t len, struct trawl_class *class);

/* At a backslash. Returns a byte, TRAWL_WAS_CLASS after adding to @class, or -errno. */
int trawl_read_escape(struct trawl_cursor *c, struct trawl_class *class);

/* Returns a byte, whose case is not folded yet; TRAWL_WAS_CLASS, with @class set; or -errno. */
int trawl_read_item(struct trawl_cursor *c, struct trawl_class *class);

#endif
