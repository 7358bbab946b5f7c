// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "syntax.h"

/* Larger than any valid count, and safe to add to. */
#define HUGE_NUMBER 1000000

static const struct {
	const char *name;
	u8 escape;
	u8 ranges[8];
} named_classes[] = {
	{ "alnum", 0, { '0', '9', 'A', 'Z', 'a', 'z' } },
	{ "alpha", 0, { 'A', 'Z', 'a', 'z' } },
	{ "blank", 0, { '\t', '\t', ' ', ' ' } },
	{ "cntrl", 0, { 0x00, 0x1f, 0x7f, 0x7f } },
	{ "digit", 'd', { '0', '9' } },
	{ "graph", 0, { '!', '~' } },
	{ "lower", 0, { 'a', 'z' } },
	{ "print", 0, { ' ', '~' } },
	{ "punct", 0, { '!', '/', ':', '@', '[', '`', '{', '~' } },
	{ "space", 's', { '\t', '\r', ' ', ' ' } },
	{ "upper", 0, { 'A', 'Z' } },
	{ "word", 'w', { '0', '9', 'A', 'Z', '_', '_', 'a', 'z' } },
	{ "xdigit", 0, { '0', '9', 'A', 'F', 'a', 'f' } },
};

int trawl_past_limit(struct trawl_cursor *c, size_t offset, const char *cause, u64 limit)
{
	trawl_fail_limit(c->builder, -E2BIG, cause, limit);
	c->builder->failure.pattern = c->pattern;
	c->builder->failure.offset = offset;
	return -E2BIG;
}

int trawl_bad_syntax(struct trawl_cursor *c, size_t offset, const char *cause)
{
	trawl_past_limit(c, offset, cause, 0);
	c->builder->err = -EINVAL;
	return -EINVAL;
}

static bool is_digit(int byte)
{
	return byte >= '0' && byte <= '9';
}

bool trawl_read_number(struct trawl_cursor *c, u32 *number)
{
	size_t start = c->at;

	for (*number = 0; is_digit(trawl_peek(c, 0)); c->at++)
		*number = min_t(u32, *number * 10 + trawl_peek(c, 0) - '0', HUGE_NUMBER);
	return c->at > start;
}

static void include_range(struct trawl_class *class, unsigned int first, unsigned int last)
{
	while (first <= last)
		trawl_class_add(class, first++);
}

int trawl_read_plain(struct trawl_cursor *c)
{
	int value = c->text[c->at++], more = 1 + (value >= 0xe0) + (value >= 0xf0);

	if (!c->characters || value < 0x80)
		return value;
	for (value &= 0x3f >> more; more; more--)
		value = value << 6 | (c->text[c->at++] & 0x3f);
	return value;
}

int trawl_read_digits(struct trawl_cursor *c, int base, size_t most)
{
	int value = 0;

	for (; most; most--, c->at++) {
		int digit = trawl_hex_value(trawl_peek(c, 0));

		if (digit < 0 || digit >= base)
			break;
		value = value > TRAWL_LAST_CHARACTER ? value : value * base + digit;
	}
	return value;
}

int trawl_check_value(struct trawl_cursor *c, size_t start, int value)
{
	if (!c->characters && value > 255)
		return trawl_bad_syntax(c, start, "the value is too large for a byte");
	if (value > TRAWL_LAST_CHARACTER)
		return trawl_bad_syntax(c, start, "the value is too large for a character");
	if (value >= 0xd800 && value <= 0xdfff)
		return trawl_bad_syntax(c, start, "the value is a surrogate, and no character");
	return value;
}

int trawl_read_braced(struct trawl_cursor *c, size_t start, int base)
{
	bool opened = trawl_take(c, '{');
	size_t digits = c->at;
	int value = trawl_read_digits(c, base, c->len);

	if (!opened || c->at == digits || !trawl_take(c, '}'))
		return trawl_bad_syntax(c, start,
					c->characters ? "write a character like \\x{20ac}" :
							"write a byte like \\x{41} or \\o{101}");
	return trawl_check_value(c, start, value);
}

void trawl_add_members(struct trawl_cursor *c, struct trawl_class *class, u32 first, u32 last)
{
	if (c->characters)
		c->characters->range[c->characters->ranges++] = (struct trawl_interval){ first,
											 last };
	else
		include_range(class, first, last);
}

void trawl_close_class(struct trawl_cursor *c, struct trawl_class *class, bool inverted)
{
	if (c->flags & TRAWL_ICASE)
		trawl_class_fold(class);
	if (c->characters)
		c->characters->is_inverted = inverted;
	else if (inverted)
		trawl_class_invert(class);
}

static int add_named_class(struct trawl_class *class, size_t index, bool inverted)
{
	const u8 *ranges = named_classes[index].ranges;
	struct trawl_class named = {};

	for (size_t i = 0; i < sizeof(named_classes[0].ranges) && ranges[i + 1]; i += 2)
		include_range(&named, ranges[i], ranges[i + 1]);
	for (size_t i = 0; i < ARRAY_SIZE(named.bits); i++)
		class->bits[i] |= inverted ? ~named.bits[i] : named.bits[i];
	return TRAWL_WAS_CLASS;
}

bool trawl_class_by_name(const u8 *name, size_t len, struct trawl_class *class)
{
	for (size_t i = 0; i < ARRAY_SIZE(named_classes); i++) {
		if (strlen(named_classes[i].name) == len &&
		    !memcmp(name, named_classes[i].name, len)) {
			add_named_class(class, i, false);
			return true;
		}
	}
	return false;
}

int trawl_read_escape(struct trawl_cursor *c, struct trawl_class *class)
{
	int letter = trawl_peek(c, 1), high = trawl_hex_value(trawl_peek(c, 2)),
	    low = trawl_hex_value(trawl_peek(c, 3));
	size_t start = c->at;

	c->at += 2;
	switch (letter) {
	case TRAWL_END_OF_TEXT:
		return trawl_bad_syntax(c, start,
					"a backslash ends the pattern; write \\\\ for the byte");
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	case '0':
		return 0;
	case 'x':
		if (c->characters && trawl_peek(c, 0) == '{')
			return trawl_read_braced(c, start, 16);
		if (high < 0 || low < 0)
			return trawl_bad_syntax(c, start, "\\x needs two hexadecimal digits");
		c->at += 2;
		return high * 16 + low;
	default:
		break;
	}
	if (!trawl_is_letter(letter) && !is_digit(letter)) {
		c->at--;
		return trawl_read_plain(c);
	}

	for (size_t i = 0; i < ARRAY_SIZE(named_classes); i++)
		if (named_classes[i].escape == trawl_lower(letter))
			return add_named_class(class, i, letter != trawl_lower(letter));
	return trawl_bad_syntax(
		c, start,
		"unknown escape; there are \\xHH \\n \\r \\t \\0 \\d \\w \\s \\D \\W \\S");
}

/* At "[:". */
static int read_class_name(struct trawl_cursor *c, struct trawl_class *class)
{
	size_t len = 0;

	while (trawl_is_letter(trawl_peek(c, len + 2)))
		len++;
	if (trawl_peek(c, len + 2) == ':' && trawl_peek(c, len + 3) == ']' &&
	    trawl_class_by_name(c->text + c->at + 2, len, class)) {
		c->at += len + 4;
		return TRAWL_WAS_CLASS;
	}
	return trawl_bad_syntax(c, c->at,
				"unknown class name; write it like [:alpha:], or \\[ for the byte");
}

/* One item between brackets. Returns as trawl_read_escape() does. */
static int read_member(struct trawl_cursor *c, struct trawl_class *class)
{
	if (trawl_peek(c, 0) == '\\')
		return trawl_read_escape(c, class);
	if (trawl_peek(c, 0) == '[' && trawl_peek(c, 1) == ':')
		return read_class_name(c, class);
	return trawl_read_plain(c);
}

static int read_member_or_range(struct trawl_cursor *c, struct trawl_class *class)
{
	size_t start = c->at;
	int first = read_member(c, class), last = first;

	if (first < 0)
		return first;
	if (trawl_peek(c, 0) == '-' && trawl_peek(c, 1) != ']' &&
	    trawl_peek(c, 1) != TRAWL_END_OF_TEXT) {
		c->at++;
		last = read_member(c, class);
		if (last < 0)
			return last;
		if (first == TRAWL_WAS_CLASS || last == TRAWL_WAS_CLASS)
			return trawl_bad_syntax(
				c, start,
				"a range needs a byte at each end; write \\- for the byte");
		if (first > last)
			return trawl_bad_syntax(c, start, "the range runs backwards");
	}
	if (first != TRAWL_WAS_CLASS)
		trawl_add_members(c, class, first, last);
	return 0;
}

/* At "[". */
static int read_brackets(struct trawl_cursor *c, struct trawl_class *class)
{
	size_t start = c->at++;
	bool inverted = trawl_take(c, '^');

	/* As in POSIX, a ] that comes first is a member. */
	do {
		int err;

		if (c->at == c->len)
			return trawl_bad_syntax(c, start, "open class: this [ has no closing ]");
		err = read_member_or_range(c, class);
		if (err)
			return err;
	} while (!trawl_take(c, ']'));

	trawl_close_class(c, class, inverted);
	if (!c->characters && !trawl_class_size(class))
		return trawl_bad_syntax(c, start, "the class matches no byte");
	return TRAWL_WAS_CLASS;
}

int trawl_read_options(struct trawl_cursor *c)
{
	static const char hint[] = "options are written (?i), (?k=2) or (?ik=2)";
	u32 longest = c->builder->limits.text;

	if (c->len > longest)
		return trawl_past_limit(c, longest, "the pattern's text has too many bytes",
					longest);
	while (trawl_peek(c, 0) == '(' && trawl_peek(c, 1) == '?' && trawl_peek(c, 2) != ':') {
		c->at += 2;
		do {
			if (trawl_take(c, 'i'))
				c->flags |= TRAWL_ICASE;
			else if (!trawl_take(c, 'k') || !trawl_take(c, '=') ||
				 !trawl_read_number(c, &c->errors))
				return trawl_bad_syntax(c, c->at, hint);
		} while (!trawl_take(c, ')'));
	}
	return 0;
}

int trawl_read_item(struct trawl_cursor *c, struct trawl_class *class)
{
	memset(class, 0, sizeof(*class));
	if (trawl_peek(c, 0) == '\\')
		return trawl_read_escape(c, class);
	if (trawl_peek(c, 0) == '[')
		return read_brackets(c, class);
	if (!trawl_take(c, '.'))
		return trawl_read_plain(c);
	trawl_class_invert(class);
	return TRAWL_WAS_CLASS;
}
