// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The reference is pcre2pattern(3), for 8-bit patterns without UCP. */
#include "pcre.h"

struct brackets {
	struct trawl_cursor *c;
	struct trawl_class *class;
	bool quoting; /* between \Q and \E */
};

const char *trawl_unsupported_escape(int letter)
{
	switch (letter) {
	case '1' ... '9':
	case 'g':
	case 'k':
		return "back-references are not supported";
	case 'p':
	case 'P':
	case 'X':
		return "Unicode properties, \\p, \\P and \\X, are not supported";
	case 'R':
		return "\\R is not supported; write (?:\\r\\n|[\\n-\\r])";
	case 'K':
		return "\\K, which moves a match's start, is not supported";
	case 'G':
		return "\\G, the end of the match before, is not supported";
	default:
		return NULL;
	}
}

static int read_control(struct trawl_cursor *c, size_t start)
{
	int byte = trawl_peek(c, 0);

	if (byte < ' ' || byte > '~')
		return trawl_bad_syntax(c, start, "\\c needs a printable ASCII byte after it");
	c->at++;
	return (trawl_is_letter(byte) ? byte & ~TRAWL_CASE_BIT : byte) ^ 0x40;
}

/* Each ends with an empty range. Bytes have only those that fit. */
static const struct trawl_interval horizontal[] = {
	{ '\t', '\t' },	    { ' ', ' ' },
	{ 0xa0, 0xa0 },	    { 0x1680, 0x1680 },
	{ 0x180e, 0x180e }, { 0x2000, 0x200a },
	{ 0x202f, 0x202f }, { 0x205f, 0x205f },
	{ 0x3000, 0x3000 }, {},
};

static const struct trawl_interval vertical[] = { { '\n', '\r' },
						  { 0x85, 0x85 },
						  { 0x2028, 0x2029 },
						  {} };

static int add_blanks(struct trawl_cursor *c, struct trawl_class *class, int letter)
{
	const struct trawl_interval *blanks = trawl_lower(letter) == 'h' ? horizontal : vertical;
	u32 last = c->characters ? TRAWL_LAST_CHARACTER : 255, next = 0;
	bool inverted = letter != trawl_lower(letter);

	for (; blanks->last && blanks->last <= last; next = blanks++->last + 1)
		trawl_add_members(c, class, inverted ? next : blanks->first,
				  inverted ? blanks->first - 1 : blanks->last);
	if (inverted)
		trawl_add_members(c, class, next, last);
	return TRAWL_WAS_CLASS;
}

/* At a backslash: the escapes that mean the same between brackets and outside them. */
static int read_shared_escape(struct trawl_cursor *c, struct trawl_class *class)
{
	int letter = trawl_peek(c, 1);
	size_t start = c->at;
	const char *cause;

	if (letter <= 0 || (!trawl_is_letter(letter) && (letter < '0' || letter > '9')) ||
	    strchr("nrtdDsSwW", letter))
		return trawl_read_escape(c, class);
	c->at += 2;
	switch (letter) {
	case 'a':
		return '\a';
	case 'e':
		return 0x1b;
	case 'f':
		return '\f';
	case 'c':
		return read_control(c, start);
	case '0' ... '7':
		c->at--;
		return trawl_check_value(c, start, trawl_read_digits(c, 8, 3));
	case 'o':
		return trawl_read_braced(c, start, 8);
	case 'x':
		return trawl_peek(c, 0) == '{' ? trawl_read_braced(c, start, 16) :
						 trawl_read_digits(c, 16, 2);
	case 'h':
	case 'H':
	case 'v':
	case 'V':
		return add_blanks(c, class, letter);
	default:
		cause = trawl_unsupported_escape(letter);
		return trawl_bad_syntax(c, start, cause ? cause : "unknown escape");
	}
}

int trawl_read_pcre_escape(struct trawl_cursor *c, u32 captures, struct trawl_class *class)
{
	struct trawl_cursor ahead = *c;
	int letter = trawl_peek(c, 1);
	u32 number;

	ahead.at++;
	if (letter != '0' && trawl_read_number(&ahead, &number) &&
	    (number < 10 || number <= captures || letter >= '8'))
		return trawl_bad_syntax(c, c->at, trawl_unsupported_escape(letter));
	if (letter != 'N' && letter != 'C')
		return read_shared_escape(c, class);

	if (letter == 'C' && c->characters)
		return trawl_bad_syntax(c, c->at, "\\C, one byte of a character, is not supported");
	ahead.at = c->at + 3;
	if (letter == 'N' && trawl_peek(c, 2) == '{' && !trawl_read_number(&ahead, &number))
		return trawl_bad_syntax(c, c->at,
					"characters by name, \\N{...}, are not supported");
	c->at += 2;
	if (letter == 'N')
		trawl_class_add(class, '\n');
	trawl_class_invert(class);
	return TRAWL_WAS_CLASS;
}

/* At "[": the length of a whole [:name:], [.name.] or [=name=], or 0 if the bracket is a byte. */
static size_t posix_length(const struct trawl_cursor *c)
{
	int mark = trawl_peek(c, 1);

	if (mark != ':' && mark != '.' && mark != '=')
		return 0;
	for (size_t i = 2; trawl_peek(c, i + 1) != TRAWL_END_OF_TEXT; i++) {
		int byte = trawl_peek(c, i), next = trawl_peek(c, i + 1);

		if (byte == '\\' && (next == ']' || next == '\\'))
			i++;
		else if (byte == ']' || (byte == '[' && next == mark))
			break;
		else if (byte == mark && next == ']')
			return i + 2;
	}
	return 0;
}

static int read_posix_class(struct trawl_cursor *c, size_t len, struct trawl_class *class)
{
	bool inverted = trawl_peek(c, 2) == '^';
	const u8 *name = c->text + c->at + 2 + inverted;
	size_t name_len = len - 4 - inverted;
	struct trawl_class named = {};

	if (trawl_peek(c, 1) != ':')
		return trawl_bad_syntax(c, c->at, "collating elements are not supported");
	if (name_len == 5 && !memcmp(name, "ascii", 5))
		named = (struct trawl_class){ { U64_MAX, U64_MAX } };
	else if (!trawl_class_by_name(name, name_len, &named))
		return trawl_bad_syntax(c, c->at, "unknown class name; write it like [:alpha:]");
	if (c->flags & TRAWL_ICASE)
		trawl_class_fold(&named);
	if (inverted)
		trawl_class_invert(&named);
	trawl_class_merge(class, &named);
	c->at += len;
	return TRAWL_WAS_CLASS;
}

/* Passes any \Q and \E. Returns whether the next byte is @mark, and not quoted. */
static bool comes_next(struct brackets *b, int mark)
{
	while (trawl_peek(b->c, 0) == '\\' &&
	       (trawl_peek(b->c, 1) == 'E' || (trawl_peek(b->c, 1) == 'Q' && !b->quoting))) {
		b->quoting = trawl_peek(b->c, 1) == 'Q';
		b->c->at += 2;
	}
	return !b->quoting && trawl_peek(b->c, 0) == mark;
}

/* Returns a byte, TRAWL_WAS_CLASS after adding to the class, or -errno. */
static int read_member(struct brackets *b, size_t opened_at)
{
	struct trawl_cursor *c = b->c;
	size_t posix = comes_next(b, '[') ? posix_length(c) : 0;
	int letter = trawl_peek(c, 1);

	if (c->at == c->len)
		return trawl_bad_syntax(c, opened_at, "open class: this [ has no closing ]");
	if (posix)
		return read_posix_class(c, posix, b->class);
	if (!comes_next(b, '\\'))
		return trawl_read_plain(c);
	if (letter != 'b' && letter != '8' && letter != '9')
		return read_shared_escape(c, b->class);
	c->at += 2;
	return letter == 'b' ? '\b' : letter;
}

static int read_member_or_range(struct brackets *b, size_t opened_at)
{
	size_t start = b->c->at;
	int first = read_member(b, opened_at), last = first;

	/* After a class such as \w, a hyphen is a byte, as in Perl and Hyperscan. */
	if (first == TRAWL_WAS_CLASS && comes_next(b, '-'))
		trawl_class_add(b->class, b->c->text[b->c->at++]);
	if (first < 0 || first == TRAWL_WAS_CLASS)
		return first;
	if (comes_next(b, '-')) {
		b->c->at++;
		if (comes_next(b, ']'))
			trawl_class_add(b->class, '-');
		else
			last = read_member(b, opened_at);
	}
	if (last < 0)
		return last;
	if (last == TRAWL_WAS_CLASS)
		return trawl_bad_syntax(b->c, start,
					"a range needs a byte at each end; write \\- for the byte");
	if (first > last)
		return trawl_bad_syntax(b->c, start, "the range runs backwards");
	trawl_add_members(b->c, b->class, first, last);
	return 0;
}

int trawl_read_pcre_brackets(struct trawl_cursor *c, struct trawl_class *class)
{
	struct brackets b = { c, class };
	size_t start = c->at;
	bool inverted;

	if (posix_length(c))
		return trawl_bad_syntax(c, start,
					"a class name goes between brackets, like [[:alpha:]]");
	c->at++;
	inverted = comes_next(&b, '^');
	c->at += inverted;
	do {
		int err = read_member_or_range(&b, start);

		if (err < 0)
			return err;
	} while (!comes_next(&b, ']'));
	c->at++;

	trawl_close_class(c, class, inverted);
	return TRAWL_WAS_CLASS;
}
