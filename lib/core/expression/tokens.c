// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "parser.h"
#include "pcre.h"

#define MAX_PCRE_REPEAT 65535

static bool take_text(struct trawl_cursor *in, const char *text)
{
	size_t len = strlen(text);

	if (in->len - in->at < len || memcmp(in->text + in->at, text, len) != 0)
		return false;
	in->at += len;
	return true;
}

static bool skip_past(struct trawl_cursor *in, u8 byte)
{
	const u8 *found = memchr(in->text + in->at, byte, in->len - in->at);

	in->at = found ? (size_t)(found + 1 - in->text) : in->len;
	return found;
}

/* The bytes of any character beyond ASCII that (?x) ignores, or 0. */
static size_t wide_space(const struct trawl_cursor *in)
{
	struct trawl_cursor ahead = *in;
	int next = in->characters && in->at < in->len ? trawl_read_plain(&ahead) : 0;

	if (next == 0x85 || next == 0x200e || next == 0x200f || next == 0x2028 || next == 0x2029)
		return ahead.at - in->at;
	return 0;
}

int trawl_skip_ignored(struct trawl_lexer *lexer)
{
	struct trawl_cursor *in = &lexer->in;

	for (;;) {
		bool spaced = lexer->modes & TRAWL_MODE_SPACED;
		int byte = trawl_peek(in, 0);
		size_t start = in->at;

		if (byte == '\\' && take_text(in, "\\E")) {
			lexer->quoting = false;
			continue;
		}
		if (lexer->quoting)
			return 0;
		if (byte == '\\' && take_text(in, "\\Q"))
			lexer->quoting = true;
		else if (spaced && (byte == ' ' || (byte >= '\t' && byte <= '\r') || byte == 0x85))
			in->at++;
		else if (spaced && wide_space(in))
			in->at += wide_space(in);
		else if (spaced && byte == '#')
			skip_past(in, '\n');
		else if (byte != '(' || !take_text(in, "(?#"))
			return 0;
		else if (!skip_past(in, ')'))
			return trawl_bad_syntax(in, start, "this comment has no closing )");
	}
}

/* After "(?". */
static const char *unsupported_group(const struct trawl_cursor *in)
{
	int first = trawl_peek(in, 0), second = trawl_peek(in, 1);

	if (first == '=' || first == '!' || first == '*')
		return "look-around is not supported, and this is a look-ahead";
	if (first == '<' && (second == '=' || second == '!' || second == '*'))
		return "look-around is not supported, and this is a look-behind";
	if (first == 'P' && second == '=')
		return trawl_unsupported_escape('k');
	if (first == '>')
		return "atomic groups are not supported";
	if (first == '(')
		return "conditional groups are not supported";
	if (first == 'C')
		return "callouts are not supported";
	if (first == '-' || first == '+')
		first = second;
	if (first == 'R' || first == '&' || (first == 'P' && second == '>') ||
	    (first >= '0' && first <= '9'))
		return "recursion and calls of groups are not supported";
	return NULL;
}

static int read_name(struct trawl_lexer *lexer, int closer)
{
	struct trawl_cursor *in = &lexer->in;
	size_t start = in->at;

	while (in->at < in->len && trawl_sides[in->text[in->at]] == TRAWL_SIDE_WORD)
		in->at++;
	if (in->at == start || in->text[start] <= '9' || !trawl_take(in, closer))
		return trawl_bad_syntax(in, start, "a named group is written (?<name>...)");
	lexer->captures++;
	return TRAWL_OPENED_GROUP;
}

/* Returns its bit; 0 for one that only concerns captures or greed; or -1. */
static int mode_of(int letter)
{
	switch (letter) {
	case 'i':
		return TRAWL_MODE_ICASE;
	case 's':
		return TRAWL_MODE_DOT_ALL;
	case 'm':
		return TRAWL_MODE_LINES;
	case 'x':
		return TRAWL_MODE_SPACED;
	case 'J':
	case 'U':
	case 'n':
		return 0;
	default:
		return -1;
	}
}

static int read_modes(struct trawl_lexer *lexer, bool at_start)
{
	struct trawl_cursor *in = &lexer->in;
	bool clears = false, resets = trawl_take(in, '^');

	if (resets)
		lexer->modes = 0;
	while (!trawl_take(in, ')')) {
		int mode = mode_of(trawl_peek(in, 0));
		size_t start = in->at;

		if (trawl_take(in, ':'))
			return TRAWL_OPENED_GROUP;
		if (take_text(in, "xx"))
			return trawl_bad_syntax(in, start, "(?xx) is not supported");
		if (take_text(in, "k=")) {
			if (!at_start || clears || !trawl_read_number(in, &in->errors) ||
			    trawl_peek(in, 0) == ':')
				return trawl_bad_syntax(in, start,
							"k is written (?k=2), and comes first");
		} else if (!clears && !resets && trawl_take(in, '-')) {
			clears = true;
		} else if (mode < 0) {
			return trawl_bad_syntax(
				in, start, "options are written like (?i), (?s-m) or (?x:...)");
		} else {
			lexer->modes = clears ? lexer->modes & ~mode : lexer->modes | mode;
			in->at++;
		}
	}
	return TRAWL_SET_MODES;
}

int trawl_read_opening(struct trawl_lexer *lexer, bool at_start)
{
	struct trawl_cursor *in = &lexer->in;
	size_t start = in->at++;
	const char *cause;

	if (lexer->is_pcre && trawl_peek(in, 0) == '*')
		return trawl_bad_syntax(
			in, start,
			"verbs and settings such as (*SKIP) and (*UTF) are not supported");
	if (!trawl_take(in, '?')) {
		lexer->captures++;
		return TRAWL_OPENED_GROUP;
	}
	cause = unsupported_group(in);
	if (cause)
		return trawl_bad_syntax(in, start, cause);
	if (trawl_take(in, '|'))
		return TRAWL_OPENED_GROUP;
	if (trawl_take(in, '<') || take_text(in, "P<"))
		return read_name(lexer, '>');
	return trawl_take(in, '\'') ? read_name(lexer, '\'') : read_modes(lexer, at_start);
}

/* Returns its contexts, or 0 if none is next. */
static u32 read_assertion(struct trawl_lexer *lexer)
{
	static const struct {
		const char *text;
		u32 contexts;
		bool is_pcre;
	} spellings[] = {
		{ "\\b", TRAWL_WORD_BOUNDARY },
		{ "\\B", TRAWL_WORD_BOUNDARY ^ TRAWL_ANY_CONTEXT },
		{ "\\A", TRAWL_BEFORE(EDGE) },
		{ "\\z", TRAWL_AFTER(EDGE) },
		{ "\\Z", TRAWL_LAST_LINE_END },
		{ "[[:<:]]", TRAWL_WORD_BOUNDARY & TRAWL_AFTER(WORD), true },
		{ "[[:>:]]", TRAWL_WORD_BOUNDARY & TRAWL_BEFORE(WORD), true },
	};
	/* In PCRE no line starts after an LF that ends the input. */
	u32 no_line = lexer->is_pcre ? TRAWL_BEFORE(LF) & TRAWL_AFTER(EDGE) : 0;
	bool lines = lexer->modes & TRAWL_MODE_LINES;
	struct trawl_cursor *in = &lexer->in;

	if (trawl_take(in, '^'))
		return lines ? TRAWL_LINE_START & ~no_line : TRAWL_BEFORE(EDGE);
	if (trawl_take(in, '$'))
		return lines ? TRAWL_LINE_END : TRAWL_LAST_LINE_END;
	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
		if (trawl_peek(in, 0) == *spellings[i].text &&
		    lexer->is_pcre >= spellings[i].is_pcre && take_text(in, spellings[i].text))
			return spellings[i].contexts;
	return 0;
}

/* Returns as trawl_read_item() does. */
static int read_item(struct trawl_lexer *lexer, struct trawl_class *class)
{
	struct trawl_cursor *in = &lexer->in;
	int byte = trawl_peek(in, 0);

	if (lexer->quoting)
		return trawl_read_plain(in);
	if (trawl_take(in, '.')) {
		if (!(lexer->modes & TRAWL_MODE_DOT_ALL))
			trawl_class_add(class, '\n');
		trawl_class_invert(class);
		return TRAWL_WAS_CLASS;
	}
	if (lexer->is_pcre && byte == '[')
		return trawl_read_pcre_brackets(in, class);
	if (lexer->is_pcre && byte == '\\')
		return trawl_read_pcre_escape(in, lexer->captures, class);
	if (byte == '\\' && trawl_unsupported_escape(trawl_peek(in, 1)))
		return trawl_bad_syntax(in, in->at, trawl_unsupported_escape(trawl_peek(in, 1)));
	return trawl_read_item(in, class);
}

/* PCRE writes [[:<:]] as two assertions, and would repeat only the second. */
static int refuse_repeat(struct trawl_lexer *lexer, size_t start)
{
	struct trawl_node repeat;

	if (!trawl_skip_ignored(lexer) && trawl_read_repeat(lexer, &repeat))
		trawl_bad_syntax(&lexer->in, start,
				 "a repeat of [[:<:]] or [[:>:]] is not supported");
	return lexer->in.builder->err;
}

int trawl_read_atom(struct trawl_lexer *lexer, struct trawl_node *node)
{
	struct trawl_characters *characters = lexer->in.characters;
	bool ignores_case = lexer->modes & TRAWL_MODE_ICASE;
	size_t start = lexer->in.at;
	int item;

	node->kind = TRAWL_NODE_ASSERTION;
	node->contexts = lexer->quoting ? 0 : read_assertion(lexer);
	if (node->contexts)
		return lexer->in.text[start] == '[' ? refuse_repeat(lexer, start) : 0;

	lexer->in.flags = ignores_case ? TRAWL_ICASE : 0;
	item = read_item(lexer, &node->class);
	if (item < 0)
		return item;
	if (characters) {
		item = characters->take(characters, item, &node->class, ignores_case);
		node->kind = item > 0 ? TRAWL_NODE_CLASS : TRAWL_NODE_ASSERTION;
		node->characters = item;
		return item < 0 ? item : 0;
	}
	if (item != TRAWL_WAS_CLASS)
		trawl_class_add(&node->class, item);
	if (item != TRAWL_WAS_CLASS && ignores_case)
		trawl_class_fold(&node->class);
	/* A class with no members stays an assertion, which holds nowhere. */
	if (trawl_class_next(&node->class, 0) < 256)
		node->kind = TRAWL_NODE_CLASS;
	return 0;
}

/* At "{". Returns as trawl_read_repeat() does. */
static int read_bounds(struct trawl_lexer *lexer, struct trawl_node *node)
{
	u32 limit = lexer->is_pcre ? MAX_PCRE_REPEAT : TRAWL_MAX_LENGTH;
	struct trawl_cursor *in = &lexer->in;
	size_t start = in->at++;
	bool has_least = trawl_read_number(in, &node->least), has_most = false;

	node->most = node->least;
	if (trawl_take(in, ',')) {
		has_most = trawl_read_number(in, &node->most);
		node->most = has_most ? node->most : TRAWL_UNBOUNDED;
	}
	if ((!has_least && !has_most) || !trawl_take(in, '}')) {
		in->at = start;
		if (lexer->is_pcre)
			return 0;
		return trawl_bad_syntax(
			in, start,
			"a repeat is written {n}, {n,} or {n,m}; write \\{ for the byte");
	}
	if (lexer->is_pcre && !has_least)
		return trawl_bad_syntax(
			in, start,
			"{,m} is a repeat in some releases of PCRE and bytes in others; write {0,m} or \\{");
	if (node->least > limit || (has_most && node->most > limit))
		return trawl_past_limit(in, start, "the repeat count is too large", limit);
	if (node->least > node->most)
		return trawl_bad_syntax(in, start, "the repeat's bounds run backwards");
	return 1;
}

int trawl_read_repeat(struct trawl_lexer *lexer, struct trawl_node *node)
{
	struct trawl_cursor *in = &lexer->in;
	int sign = lexer->quoting ? 0 : trawl_peek(in, 0), found = 1;

	if (sign == '{') {
		found = read_bounds(lexer, node);
	} else if (sign == '*' || sign == '+' || sign == '?') {
		node->least = sign == '+';
		node->most = sign == '?' ? 1 : TRAWL_UNBOUNDED;
		in->at++;
	} else {
		return 0;
	}
	if (found <= 0)
		return found;
	if (trawl_skip_ignored(lexer))
		return in->builder->err;
	if (!lexer->quoting && trawl_peek(in, 0) == '+')
		return trawl_bad_syntax(in, in->at, "possessive repeats are not supported");
	/* A lazy repeat can end wherever a greedy one can. */
	if (!lexer->quoting)
		trawl_take(in, '?');
	return 1;
}
