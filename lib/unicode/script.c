// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/expression/graph.h"
#include "../core/pattern/parse.h"
#include "script.h"

#define OWN_FLAGS \
	(TRAWL_LITERAL | TRAWL_ICASE | TRAWL_EDIT | TRAWL_TRANSPOSE | TRAWL_REGEX | TRAWL_PCRE)

struct reader {
	struct trawl_characters characters;
	struct trawl_scripts *scripts;
	struct trawl_script *script;
	struct trawl_cursor in;
	struct trawl_tree tree;
	size_t range_room;
	bool heeds_case; /* somewhere in this pattern */
};

static int take(struct trawl_characters *characters, int item, const struct trawl_class *class,
		bool ignores_case)
{
	struct reader *r = (struct reader *)characters;
	struct trawl_charsets *charsets = &r->scripts->charsets;
	int number = item == TRAWL_WAS_CLASS ?
			     trawl_charset_of_class(charsets, characters, class, ignores_case) :
			     trawl_charset_of(charsets, item, ignores_case);

	characters->ranges = 0;
	characters->is_inverted = false;
	r->heeds_case |= !ignores_case;
	return number;
}

/* Does nothing once the builder has failed. */
static void put(struct reader *r, enum trawl_token_kind kind, u32 value)
{
	struct trawl_scripts *s = r->scripts;

	if (r->in.builder->err)
		return;
	s->token = trawl_reserve(r->in.builder, s->token, &s->token_room, s->tokens + 1,
				 sizeof(*s->token));
	if (s->token)
		s->token[s->tokens++] = (struct trawl_token){ kind, value };
}

static int check_row(struct reader *r, size_t start, u32 len)
{
	struct trawl_term term;

	return trawl_make_term(&r->in, start, len, &term);
}

/* One alternative of the pattern language, or a whole literal. */
static int read_row(struct reader *r, bool is_literal)
{
	struct trawl_cursor *in = &r->in;
	u32 len = 0, longest = in->builder->limits.length;
	size_t start = in->at;

	while (in->at < in->len && (is_literal || trawl_peek(in, 0) != '|')) {
		struct trawl_class class;
		size_t at = in->at;
		int item = is_literal ? trawl_read_plain(in) : trawl_read_position(in, &class);
		int times = 1;

		if (item >= 0)
			item = take(&r->characters, item, &class, in->flags & TRAWL_ICASE);
		if (!item)
			return trawl_bad_syntax(in, at, "the class matches no character");
		if (item > 0 && !is_literal)
			times = trawl_read_times(in);
		if (in->builder->err)
			return in->builder->err;
		len += times;
		if (len > longest)
			return trawl_past_limit(in, at, "the pattern matches too many characters",
						longest);
		while (times--)
			put(r, TRAWL_TOKEN_POSITION, item);
	}
	return in->builder->err ? in->builder->err : check_row(r, start, len);
}

static int read_rows(struct reader *r)
{
	if (trawl_read_options(&r->in))
		return r->in.builder->err;
	while (!read_row(r, false) && trawl_take(&r->in, '|'))
		put(r, TRAWL_TOKEN_BAR, 0);
	return r->in.builder->err;
}

/* These recurse no deeper than three times TRAWL_MAX_NESTING. */
/* NOLINTBEGIN(misc-no-recursion) */
static void put_row(struct reader *r, const struct trawl_node *node)
{
	if (node->kind == TRAWL_NODE_CLASS)
		put(r, TRAWL_TOKEN_POSITION, node->characters);
	for (u32 copy = 0; copy < (node->kind == TRAWL_NODE_REPEAT ? node->least : 1); copy++)
		trawl_for_each_child(child, &r->tree, node)
			put_row(r, &r->tree.node[child]);
}

static void put_expression(struct reader *r, const struct trawl_node *node, bool in_group)
{
	bool is_repeat = node->kind == TRAWL_NODE_REPEAT;

	if (in_group)
		put(r, TRAWL_TOKEN_OPEN, 0);
	if (node->kind == TRAWL_NODE_CLASS)
		put(r, TRAWL_TOKEN_POSITION, node->characters);
	if (node->kind == TRAWL_NODE_ASSERTION)
		put(r, TRAWL_TOKEN_ASSERTION, node->contexts);
	trawl_for_each_child(each, &r->tree, node) {
		const struct trawl_node *child = &r->tree.node[each];

		if (node->kind == TRAWL_NODE_CHOICE && each != node->child)
			put(r, TRAWL_TOKEN_BAR, 0);
		put_expression(r, child,
			       is_repeat ? child->kind != TRAWL_NODE_CLASS :
					   child->kind == TRAWL_NODE_CHOICE);
	}
	if (is_repeat) {
		put(r, TRAWL_TOKEN_LEAST, node->least);
		put(r, TRAWL_TOKEN_MOST, node->most + 1);
	}
	if (in_group)
		put(r, TRAWL_TOKEN_CLOSE, 0);
}

static bool fits_between_bytes(const struct trawl_tree *tree, const struct trawl_node *node)
{
	bool any = false, all = true;

	if (node->is_optional || node->shortest)
		return node->is_optional;
	if (node->kind == TRAWL_NODE_ASSERTION)
		return node->contexts >> trawl_context(TRAWL_SIDE_OTHER, TRAWL_SIDE_OTHER) & 1;
	trawl_for_each_child(child, tree, node) {
		bool fits = fits_between_bytes(tree, &tree->node[child]);

		any |= fits;
		all &= fits;
	}
	return node->kind == TRAWL_NODE_CHOICE ? any : all;
}
/* NOLINTEND(misc-no-recursion) */

static int read_expression(struct reader *r)
{
	const struct trawl_node *root;

	if (trawl_tree_parse(&r->tree, &r->in, false))
		return r->in.builder->err;
	root = trawl_root(&r->tree);
	r->script->is_rows = root->size <= TRAWL_MAX_COPIES &&
			     trawl_tree_is_plain(&r->tree, r->in.builder->limits.length);
	if (!r->script->is_rows) {
		r->script->fits_between_bytes = fits_between_bytes(&r->tree, root);
		put_expression(r, root, !root->positions);
		return r->in.builder->err;
	}
	if (root->kind != TRAWL_NODE_CHOICE) {
		put_row(r, root);
	} else {
		trawl_for_each_child(child, &r->tree, root) {
			if (child != root->child)
				put(r, TRAWL_TOKEN_BAR, 0);
			put_row(r, &r->tree.node[child]);
		}
	}
	return r->in.builder->err ? r->in.builder->err : check_row(r, 0, root->shortest);
}

static void count_variants(const struct trawl_scripts *s, struct trawl_script *script)
{
	u64 before = 0, row = 1;

	for (const struct trawl_token *token = s->token + script->first;
	     token < s->token + s->tokens; token++) {
		if (token->kind == TRAWL_TOKEN_POSITION) {
			u32 forms = s->charsets.set[token->value].forms;

			script->branches |= forms > 1;
			row = min_t(u64, row * forms, TRAWL_MANY_VARIANTS);
		} else if (token->kind == TRAWL_TOKEN_BAR) {
			before += row;
			row = 1;
		}
	}
	script->variants = min_t(u64, before + row, TRAWL_MANY_VARIANTS);
}

static int check_encoding(struct trawl_cursor *in)
{
	u32 character;

	for (size_t at = 0, width; at < in->len; at += width) {
		width = trawl_decode(in->text + at, in->len - at, &character);
		if (character == TRAWL_NO_CHARACTER)
			return trawl_bad_syntax(in, at, "this byte is not valid UTF-8");
	}
	return 0;
}

/* Most lists are only words, which are the same in bytes. */
static bool is_exact_word(const struct trawl_cursor *in)
{
	static const bool is_special[256] = {
		['\\'] = true, ['['] = true, ['.'] = true, ['{'] = true, ['('] = true,
		['*'] = true,  ['+'] = true, ['?'] = true, ['|'] = true,
	};

	if (in->errors || in->flags & TRAWL_ICASE)
		return false;
	for (size_t at = 0; !(in->flags & TRAWL_LITERAL) && at < in->len; at++)
		if (is_special[in->text[at]])
			return false;
	return true;
}

static int read_script(struct reader *r, u32 number, bool reads_words)
{
	const struct trawl_pattern *pattern = &r->scripts->pattern[number];
	struct trawl_script *script = &r->scripts->script[number];
	struct trawl_cursor *in = &r->in;
	size_t ranges = TRAWL_RANGES_PER_BYTE * min_t(size_t, pattern->len, TRAWL_MAX_TEXT);

	*in = (struct trawl_cursor){ in->builder,     (const u8 *)pattern->text,
				     pattern->len,    0,
				     number,	      pattern->flags & ~TRAWL_UTF8,
				     pattern->errors, &r->characters };
	/* Domains are only ever bytes. The core refuses empty patterns, and other flags. */
	script->is_bytes = !(in->flags & ~OWN_FLAGS) || in->flags & TRAWL_DOMAIN;
	if (!(pattern->flags & TRAWL_UTF8) || in->flags & ~OWN_FLAGS || !in->text || !in->len)
		return 0;
	if (check_encoding(in) || (!reads_words && is_exact_word(in)))
		return in->builder->err;
	r->characters.range = trawl_reserve(in->builder, r->characters.range, &r->range_room,
					    ranges, sizeof(struct trawl_interval));
	if (!r->characters.range)
		return in->builder->err;

	r->script = script;
	r->heeds_case = false;
	*script = (struct trawl_script){ .first = r->scripts->tokens, .is_rows = true };
	if (in->flags & TRAWL_LITERAL)
		read_row(r, true);
	else if (trawl_is_expression(in->flags))
		read_expression(r);
	else
		read_rows(r);
	if (in->builder->err)
		return in->builder->err;
	script->tokens = r->scripts->tokens - script->first;
	script->flags = in->flags & ~(r->heeds_case ? TRAWL_ICASE : 0);
	if (in->flags & TRAWL_LITERAL)
		script->flags &= ~(TRAWL_LITERAL | TRAWL_REGEX | TRAWL_PCRE);
	script->errors = in->errors;
	count_variants(r->scripts, script);
	return 0;
}

struct trawl_scripts *trawl_read_scripts(struct trawl_builder *builder,
					 const struct trawl_pattern *patterns, u32 count,
					 bool reads_words)
{
	struct trawl_scripts *scripts = trawl_scratch(builder, 1, sizeof(*scripts));
	struct reader reader = { .characters.take = take,
				 .scripts = scripts,
				 .in.builder = builder };

	if (!scripts)
		return NULL;
	scripts->charsets.builder = builder;
	scripts->pattern = patterns;
	scripts->count = count;
	scripts->script = trawl_scratch(builder, count, sizeof(*scripts->script));
	for (u32 number = 0; number < count && !builder->err; number++)
		read_script(&reader, number, reads_words);
	return builder->err ? NULL : scripts;
}
