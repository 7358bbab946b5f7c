/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reads the items that patterns and regular expressions share: options, bytes and classes. */
#ifndef TRAWL_SYNTAX_H
#define TRAWL_SYNTAX_H

#include "../base/builder.h"
#include "../base/bytes.h"

#define TRAWL_END_OF_TEXT (-1)
#define TRAWL_LAST_CHARACTER 0x10ffff
/* From the readers of one item: it was a class, where a byte or a character could have been. */
#define TRAWL_WAS_CLASS (TRAWL_LAST_CHARACTER + 1)
/* The most ranges that one byte of a pattern's text can add to a class, as \H does. */
#define TRAWL_RANGES_PER_BYTE 5

struct trawl_interval {
	u32 first, last;
};

/*
 * With this, a cursor reads characters from valid UTF-8, and not bytes. Members
 * that are written out go to @range. Classes with names, such as \W, still go to
 * a class of bytes, in which 0x80 stands for every character beyond ASCII.
 * The kernel never does so; lib/unicode/ does, and makes sense of the result.
 */
struct trawl_characters {
	struct trawl_interval *range;
	u32 ranges;
	bool is_inverted;
	/* Takes the item that was just read. Returns a number for it, 0 if it is empty, or -errno. */
	int (*take)(struct trawl_characters *characters, int item, const struct trawl_class *class,
		    bool ignores_case);
};

struct trawl_cursor {
	struct trawl_builder *builder;
	const u8 *text;
	size_t len, at;
	u32 pattern, flags, errors;
	struct trawl_characters *characters; /* NULL for bytes */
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

/* Takes the next byte or character as it stands. There must be one. */
int trawl_read_plain(struct trawl_cursor *c);

/* Reads up to @most digits. The value stops growing once it is too large for a character. */
int trawl_read_digits(struct trawl_cursor *c, int base, size_t most);

/* Returns @value, which was written at @start, if it is a byte or a character; or -errno. */
int trawl_check_value(struct trawl_cursor *c, size_t start, int value);

/* Reads the {41} of a \x{41} that began at @start. Returns as trawl_check_value() does. */
int trawl_read_braced(struct trawl_cursor *c, size_t start, int base);

void trawl_add_members(struct trawl_cursor *c, struct trawl_class *class, u32 first, u32 last);

/* After the last member between brackets: folds case, and then takes any complement. */
void trawl_close_class(struct trawl_cursor *c, struct trawl_class *class, bool inverted);

/* At the start of the text: checks its size, and reads any (?i) and (?k=N). */
int trawl_read_options(struct trawl_cursor *c);

/* Adds the members of a class like "alpha". Returns false if there is no such class. */
bool trawl_class_by_name(const u8 *name, size_t len, struct trawl_class *class);

/* At a backslash. Returns a byte, TRAWL_WAS_CLASS after adding to @class, or -errno. */
int trawl_read_escape(struct trawl_cursor *c, struct trawl_class *class);

/* Returns a byte, whose case is not folded yet; TRAWL_WAS_CLASS, with @class set; or -errno. */
int trawl_read_item(struct trawl_cursor *c, struct trawl_class *class);

#endif
