// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The pattern language, as Documentation/patterns.md defines it. Whatever
 * other languages give a meaning to is refused, so that it can gain one here.
 */
#include "entry.h"
#include "parse.h"
#include "store.h"
#include "syntax.h"

#define KNOWN_FLAGS                                                                                \
	(TRAWL_LITERAL | TRAWL_ICASE | TRAWL_EDIT | TRAWL_TRANSPOSE | TRAWL_DOMAIN | TRAWL_REGEX | \
	 TRAWL_PCRE | TRAWL_UTF8)

struct parser {
	struct trawl_store store;
	u16 *symbols; /* the alternative being read */
	u32 length;
	struct trawl_cursor in;
	struct trawl_reader *expressions;
};

static int refuse_length(struct parser *p, size_t offset)
{
	return trawl_past_limit(&p->in, offset, "the pattern matches too many bytes",
				p->store.builder->limits.length);
}

static const char *reserved_hint(int byte)
{
	switch (byte) {
	case '*':
		return "* needs -E: without it patterns have a fixed length; write X{n}, or \\* for the byte";
	case '+':
		return "+ needs -E: without it patterns have a fixed length; write X{n}, or \\+ for the byte";
	case '?':
		return "? needs -E: without it write alternatives like ab|abc, or \\? for the byte";
	case '(':
	case ')':
		return "groups need -E: without it write alternatives like ab|cd, or \\( and \\) for the bytes";
	case '^':
	case '$':
		return "anchors need -E: without it write \\^ and \\$ for the bytes";
	case '{':
		return "there is nothing to repeat; write \\{ for the byte";
	default:
		return NULL;
	}
}

int trawl_read_position(struct trawl_cursor *in, struct trawl_class *class)
{
	const char *hint = reserved_hint(trawl_peek(in, 0));

	return hint ? trawl_bad_syntax(in, in->at, hint) : trawl_read_item(in, class);
}

/* Returns the symbol of one byte or class, or -errno. */
static int read_symbol(struct parser *p)
{
	struct trawl_class class;
	int item = trawl_read_position(&p->in, &class);

	if (item == TRAWL_WAS_CLASS)
		return trawl_store_class(&p->store, &class);
	return item >= 0 && (p->in.flags & TRAWL_ICASE) ? (int)trawl_caseless_symbol(item) : item;
}

int trawl_read_times(struct trawl_cursor *in)
{
	size_t start = in->at;
	bool counted;
	u32 times;

	if (!trawl_take(in, '{'))
		return 1;
	counted = trawl_read_number(in, &times);
	if (trawl_peek(in, 0) == ',')
		return trawl_bad_syntax(
			in, start,
			"{n,m} needs -E: without it patterns have a fixed length; write alternatives like a{2}|a{3}");
	if (!counted || !trawl_take(in, '}'))
		return trawl_bad_syntax(in, start,
					"a repeat is written X{n}; write \\{ for the byte");
	return times ? (int)times :
		       trawl_bad_syntax(in, start, "a repeat count must be at least 1");
}

int trawl_make_term(struct trawl_cursor *in, size_t start, u32 len, struct trawl_term *term)
{
	if (!len && (trawl_peek(in, 0) == '|' || in->text[in->at - 1] == '|'))
		return trawl_bad_syntax(in, start, "empty alternative; write \\| for the byte");
	if (!len)
		return trawl_bad_syntax(in, start, "empty pattern");
	if (in->errors >= len)
		return trawl_bad_syntax(in, start, "k must be less than the pattern's length");
	*term = (struct trawl_term){ .pattern = in->pattern, .len = len, .errors = in->errors };
	if (in->errors)
		term->metric = trawl_metric_of(in->flags);
	if (term->metric && in->errors > TRAWL_MAX_EDITS)
		return trawl_past_limit(in, start, "k is too large for edit distance",
					TRAWL_MAX_EDITS);
	return 0;
}

int trawl_store_alternative(struct trawl_store *store, struct trawl_cursor *in, const u16 *symbols,
			    u32 len)
{
	struct trawl_term term = {};
	int err = trawl_make_term(in, 0, len, &term);

	return err ? err : trawl_store_symbols(store, term, symbols);
}

static int read_alternative(struct parser *p)
{
	struct trawl_term term = {};
	size_t start = p->in.at;
	int err;

	for (p->length = 0; p->in.at < p->in.len && trawl_peek(&p->in, 0) != '|';) {
		size_t item = p->in.at;
		int symbol = read_symbol(p);
		int times = symbol < 0 ? symbol : trawl_read_times(&p->in);

		if (times < 0)
			return times;
		if (p->length + times > p->store.builder->limits.length)
			return refuse_length(p, item);
		while (times--)
			p->symbols[p->length++] = symbol;
	}
	err = trawl_make_term(&p->in, start, p->length, &term);
	return err ? err : trawl_store_symbols(&p->store, term, p->symbols);
}

static int read_literal(struct parser *p)
{
	struct trawl_term term = {};
	int err;

	if (p->in.len > p->store.builder->limits.length)
		return refuse_length(p, p->store.builder->limits.length);
	err = trawl_make_term(&p->in, 0, p->in.len, &term);
	return err ? err :
		     trawl_store_bytes(&p->store, term, p->in.text, p->in.flags & TRAWL_ICASE);
}

static int read_domain(struct parser *p)
{
	struct trawl_term term = { .pattern = p->in.pattern, .len = p->in.len + 2 };
	int err = trawl_check_entry(&p->in);
	u8 *wire = (u8 *)p->symbols;

	p->in.flags |= TRAWL_ICASE;
	if (err || !trawl_entry_has_terms(p->in.flags))
		return err;
	trawl_domain_to_wire(p->in.text, p->in.len, wire);
	term.is_domain = true;
	err = trawl_store_bytes(&p->store, term, wire, true);
	term.len = p->in.len;
	return err ? err : trawl_store_bytes(&p->store, term, p->in.text, true);
}

static int read_pattern(struct parser *p, const struct trawl_pattern *pattern)
{
	int err;

	p->in.text = (const u8 *)pattern->text;
	p->in.len = pattern->len;
	p->in.at = 0;
	p->in.flags = pattern->flags;
	p->in.errors = pattern->errors;

	if (p->in.flags & ~(KNOWN_FLAGS | (p->in.flags & TRAWL_DOMAIN ? TRAWL_ENTRY_FLAGS : 0)))
		return trawl_bad_syntax(&p->in, 0, "unknown flags");
	if (p->in.flags & TRAWL_UTF8)
		return trawl_bad_syntax(&p->in, 0, "TRAWL_UTF8 is not supported here");
	if (!p->in.text || !p->in.len)
		return trawl_bad_syntax(&p->in, 0, "empty pattern");
	if (p->in.flags & TRAWL_DOMAIN)
		return read_domain(p);
	if (p->in.flags & TRAWL_LITERAL)
		return read_literal(p);
	if (p->expressions && p->in.flags & (TRAWL_REGEX | TRAWL_PCRE))
		return p->expressions->read(p->expressions, &p->store, &p->in, p->symbols);

	err = trawl_read_options(&p->in);
	if (err)
		return err;
	do
		err = read_alternative(p);
	while (!err && trawl_take(&p->in, '|'));
	return err ? err : trawl_spend(p->store.builder, p->in.len);
}

int trawl_parse_with(struct trawl_builder *builder, const struct trawl_pattern *patterns,
		     size_t count, struct trawl_terms *terms, struct trawl_reader *expressions)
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

	p.in = (struct trawl_cursor){ .builder = builder };
	p.expressions = expressions;
	p.store.terms.ignore_case = true;
	for (p.in.pattern = 0; p.in.pattern < count; p.in.pattern++) {
		err = read_pattern(&p, &patterns[p.in.pattern]);
		if (err)
			return err;
		if (!(p.in.flags & TRAWL_ICASE))
			p.store.terms.ignore_case = false;
	}

	err = trawl_store_finish(&p.store, terms);
	trawl_release_scratch(builder, mark);
	return err;
}
