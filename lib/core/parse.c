// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The pattern language, as Documentation/patterns.md defines it. Whatever
 * other languages give a meaning to is refused, so that it can gain one here.
 */
#include "domain.h"
#include "parse.h"
#include "store.h"

#define KNOWN_FLAGS (TRAWL_LITERAL | TRAWL_ICASE | TRAWL_EDIT | TRAWL_TRANSPOSE | TRAWL_DOMAIN)
#define END_OF_TEXT (-1)
/* From the readers of one item: it was a class, where a byte could have been. */
#define WAS_CLASS 256
/* Larger than any valid count, and safe to add to. */
#define HUGE_NUMBER 1000000

struct parser {
	struct trawl_store store;
	u16 *symbols; /* the alternative being read */
	u32 length;
	const u8 *text;
	size_t len, at;
	u32 pattern, flags, errors;
};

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

static int refuse_with(struct parser *p, int err, size_t offset, const char *cause, u64 limit)
{
	trawl_fail_limit(p->store.builder, err, cause, limit);
	p->store.builder->failure.pattern = p->pattern;
	p->store.builder->failure.offset = offset;
	return err;
}

static int refuse(struct parser *p, size_t offset, const char *cause)
{
	return refuse_with(p, -EINVAL, offset, cause, 0);
}

static int refuse_length(struct parser *p, size_t offset)
{
	return refuse_with(p, -E2BIG, offset, "the pattern matches too many bytes",
			   p->store.builder->limits.length);
}

static int peek(const struct parser *p, size_t ahead)
{
	return p->at + ahead < p->len ? p->text[p->at + ahead] : END_OF_TEXT;
}

static bool skip(struct parser *p, int byte)
{
	if (peek(p, 0) != byte)
		return false;
	p->at++;
	return true;
}

static bool is_digit(int byte)
{
	return byte >= '0' && byte <= '9';
}

static bool read_number(struct parser *p, u32 *number)
{
	size_t start = p->at;

	for (*number = 0; is_digit(peek(p, 0)); p->at++)
		*number = min_t(u32, *number * 10 + peek(p, 0) - '0', HUGE_NUMBER);
	return p->at > start;
}

static void include_range(struct trawl_class *class, unsigned int first, unsigned int last)
{
	while (first <= last)
		trawl_class_add(class, first++);
}

static int add_named_class(struct trawl_class *class, size_t index, bool inverted)
{
	const u8 *ranges = named_classes[index].ranges;
	struct trawl_class named = {};

	for (size_t i = 0; i < sizeof(named_classes[0].ranges) && ranges[i + 1]; i += 2)
		include_range(&named, ranges[i], ranges[i + 1]);
	for (size_t i = 0; i < ARRAY_SIZE(named.bits); i++)
		class->bits[i] |= inverted ? ~named.bits[i] : named.bits[i];
	return WAS_CLASS;
}

/* At a backslash. Returns a byte, WAS_CLASS after adding to @class, or -errno. */
static int read_escape(struct parser *p, struct trawl_class *class)
{
	int letter = peek(p, 1), high = trawl_hex_value(peek(p, 2)),
	    low = trawl_hex_value(peek(p, 3));
	size_t start = p->at;

	p->at += 2;
	switch (letter) {
	case END_OF_TEXT:
		return refuse(p, start, "a backslash ends the pattern; write \\\\ for the byte");
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	case '0':
		return 0;
	case 'x':
		if (high < 0 || low < 0)
			return refuse(p, start, "\\x needs two hexadecimal digits");
		p->at += 2;
		return high * 16 + low;
	default:
		break;
	}
	if (!trawl_is_letter(letter) && !is_digit(letter))
		return letter;

	for (size_t i = 0; i < ARRAY_SIZE(named_classes); i++)
		if (named_classes[i].escape == trawl_lower(letter))
			return add_named_class(class, i, letter != trawl_lower(letter));
	return refuse(p, start,
		      "unknown escape; there are \\xHH \\n \\r \\t \\0 \\d \\w \\s \\D \\W \\S");
}

/* At "[:". */
static int read_class_name(struct parser *p, struct trawl_class *class)
{
	for (size_t i = 0; i < ARRAY_SIZE(named_classes); i++) {
		size_t len = strlen(named_classes[i].name);

		if (peek(p, len + 2) == ':' && peek(p, len + 3) == ']' &&
		    !memcmp(p->text + p->at + 2, named_classes[i].name, len)) {
			p->at += len + 4;
			return add_named_class(class, i, false);
		}
	}
	return refuse(p, p->at, "unknown class name; write it like [:alpha:], or \\[ for the byte");
}

/* One item between brackets. Returns as read_escape() does. */
static int read_member(struct parser *p, struct trawl_class *class)
{
	if (peek(p, 0) == '\\')
		return read_escape(p, class);
	if (peek(p, 0) == '[' && peek(p, 1) == ':')
		return read_class_name(p, class);
	return p->text[p->at++];
}

static int read_member_or_range(struct parser *p, struct trawl_class *class)
{
	size_t start = p->at;
	int first = read_member(p, class), last = first;

	if (first < 0)
		return first;
	if (peek(p, 0) == '-' && peek(p, 1) != ']' && peek(p, 1) != END_OF_TEXT) {
		p->at++;
		last = read_member(p, class);
		if (last < 0)
			return last;
		if (first == WAS_CLASS || last == WAS_CLASS)
			return refuse(p, start,
				      "a range needs a byte at each end; write \\- for the byte");
		if (first > last)
			return refuse(p, start, "the range runs backwards");
	}
	if (first != WAS_CLASS)
		include_range(class, first, last);
	return 0;
}

/* At "[". */
static int read_brackets(struct parser *p, struct trawl_class *class)
{
	size_t start = p->at++;
	bool inverted = skip(p, '^');

	/* As in POSIX, a ] that comes first is a member. */
	do {
		int err;

		if (p->at == p->len)
			return refuse(p, start, "open class: this [ has no closing ]");
		err = read_member_or_range(p, class);
		if (err)
			return err;
	} while (!skip(p, ']'));

	if (p->flags & TRAWL_ICASE)
		trawl_class_fold(class);
	if (inverted)
		trawl_class_invert(class);
	return trawl_class_size(class) ? WAS_CLASS : refuse(p, start, "the class matches no byte");
}

static const char *reserved_hint(int byte)
{
	switch (byte) {
	case '*':
		return "* is not supported: patterns have a fixed length; write X{n}, or \\* for the byte";
	case '+':
		return "+ is not supported: patterns have a fixed length; write X{n}, or \\+ for the byte";
	case '?':
		return "? is not supported: write alternatives like ab|abc, or \\? for the byte";
	case '(':
	case ')':
		return "groups are not supported: write alternatives like ab|cd, or \\( and \\) for the bytes";
	case '^':
	case '$':
		return "anchors are not supported: write \\^ and \\$ for the bytes";
	case '{':
		return "there is nothing to repeat; write \\{ for the byte";
	default:
		return NULL;
	}
}

/* Returns the symbol of one byte or class, or -errno. */
static int read_symbol(struct parser *p)
{
	struct trawl_class class = {};
	int item = peek(p, 0);

	if (item == '\\') {
		item = read_escape(p, &class);
	} else if (item == '[') {
		item = read_brackets(p, &class);
	} else if (skip(p, '.')) {
		trawl_class_invert(&class);
		item = WAS_CLASS;
	} else if (reserved_hint(item)) {
		item = refuse(p, p->at, reserved_hint(item));
	} else {
		p->at++;
	}

	if (item == WAS_CLASS)
		return trawl_store_class(&p->store, &class);
	return item >= 0 && (p->flags & TRAWL_ICASE) ? (int)trawl_caseless_symbol(item) : item;
}

/* Returns how many times the symbol before stands, or -errno. */
static int read_repeat(struct parser *p)
{
	size_t start = p->at;
	bool counted;
	u32 times;

	if (!skip(p, '{'))
		return 1;
	counted = read_number(p, &times);
	if (peek(p, 0) == ',')
		return refuse(
			p, start,
			"{n,m} is not supported: patterns have a fixed length; write alternatives like a{2}|a{3}");
	if (!counted || !skip(p, '}'))
		return refuse(p, start, "a repeat is written X{n}; write \\{ for the byte");
	return times ? (int)times : refuse(p, start, "a repeat count must be at least 1");
}

static int read_options(struct parser *p)
{
	static const char hint[] = "options are written (?i), (?k=2) or (?ik=2)";

	while (peek(p, 0) == '(' && peek(p, 1) == '?') {
		p->at += 2;
		do {
			if (skip(p, 'i'))
				p->flags |= TRAWL_ICASE;
			else if (!skip(p, 'k') || !skip(p, '=') || !read_number(p, &p->errors))
				return refuse(p, p->at, hint);
		} while (!skip(p, ')'));
	}
	return 0;
}

/* Checks the alternative of p->length positions that began at @start, and describes it. */
static int make_term(struct parser *p, size_t start, struct trawl_term *term)
{
	if (!p->length && (peek(p, 0) == '|' || p->text[p->at - 1] == '|'))
		return refuse(p, start, "empty alternative; write \\| for the byte");
	if (!p->length)
		return refuse(p, start, "empty pattern");
	if (p->errors >= p->length)
		return refuse(p, start, "k must be less than the pattern's length");
	if (p->errors && (p->flags & (TRAWL_EDIT | TRAWL_TRANSPOSE)))
		return refuse_with(p, -EOPNOTSUPP, start,
				   "edit distance is not supported; errors can be mismatches", 0);
	*term = (struct trawl_term){ .pattern = p->pattern, .len = p->length, .errors = p->errors };
	return 0;
}

static int read_alternative(struct parser *p)
{
	struct trawl_term term;
	size_t start = p->at;
	int err;

	for (p->length = 0; p->at < p->len && peek(p, 0) != '|';) {
		size_t item = p->at;
		int symbol = read_symbol(p);
		int times = symbol < 0 ? symbol : read_repeat(p);

		if (times < 0)
			return times;
		if (p->length + times > p->store.builder->limits.length)
			return refuse_length(p, item);
		while (times--)
			p->symbols[p->length++] = symbol;
	}
	err = make_term(p, start, &term);
	return err ? err : trawl_store_symbols(&p->store, term, p->symbols);
}

static int read_literal(struct parser *p)
{
	struct trawl_term term;
	int err;

	if (p->len > p->store.builder->limits.length)
		return refuse_length(p, p->store.builder->limits.length);
	p->length = p->len;
	err = make_term(p, 0, &term);
	return err ? err : trawl_store_bytes(&p->store, term, p->text, p->flags & TRAWL_ICASE);
}

static int read_domain(struct parser *p)
{
	struct trawl_term term = { .pattern = p->pattern, .len = p->len + 2 };
	const char *fault = trawl_domain_fault(p->text, p->len, &p->at);
	u8 *wire = (u8 *)p->symbols;
	int err;

	if (fault)
		return refuse(p, p->at, fault);
	if (p->errors)
		return refuse(p, 0, "a domain matches exactly, so k must be 0");
	p->flags |= TRAWL_ICASE;
	trawl_domain_to_wire(p->text, p->len, wire);
	err = trawl_store_bytes(&p->store, term, wire, true);
	term.len = p->len;
	term.is_domain = true;
	return err ? err : trawl_store_bytes(&p->store, term, p->text, true);
}

static int read_pattern(struct parser *p, const struct trawl_pattern *pattern)
{
	u32 longest_text = p->store.builder->limits.text;
	int err;

	p->text = (const u8 *)pattern->text;
	p->len = pattern->len;
	p->at = 0;
	p->flags = pattern->flags;
	p->errors = pattern->errors;

	if (p->flags & ~KNOWN_FLAGS)
		return refuse(p, 0, "unknown flags");
	if (!p->text || !p->len)
		return refuse(p, 0, "empty pattern");
	if (p->flags & TRAWL_DOMAIN)
		return read_domain(p);
	if (p->flags & TRAWL_LITERAL)
		return read_literal(p);
	if (p->len > longest_text)
		return refuse_with(p, -E2BIG, longest_text, "the pattern's text has too many bytes",
				   longest_text);

	err = read_options(p);
	if (err)
		return err;
	do
		err = read_alternative(p);
	while (!err && skip(p, '|'));
	return err ? err : trawl_spend(p->store.builder, p->len);
}

int trawl_parse(struct trawl_builder *builder, const struct trawl_pattern *patterns, size_t count,
		struct trawl_terms *terms)
{
	u32 mark = trawl_mark(builder);
	struct parser p;
	u64 bytes = 0;
	int err;

	if (count > builder->limits.terms)
		return trawl_fail_limit(builder, -E2BIG, "the set has too many patterns",
					builder->limits.terms);
	for (size_t i = 0; i < count; i++)
		bytes += min_t(size_t, patterns[i].len, builder->limits.length);

	err = trawl_store_init(&p.store, builder, count, min_t(u64, bytes, U32_MAX));
	if (err)
		return err;
	p.symbols = trawl_scratch(builder, builder->limits.length, sizeof(*p.symbols));
	if (!p.symbols)
		return builder->err;

	p.store.terms.ignore_case = true;
	p.store.terms.only_domains = true;
	for (p.pattern = 0; p.pattern < count; p.pattern++) {
		err = read_pattern(&p, &patterns[p.pattern]);
		if (err)
			return err;
		if (!(p.flags & TRAWL_ICASE))
			p.store.terms.ignore_case = false;
		if (!(p.flags & TRAWL_DOMAIN))
			p.store.terms.only_domains = false;
	}

	err = trawl_store_finish(&p.store, terms);
	trawl_release_scratch(builder, mark);
	return err;
}
