// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>

#include "spell.h"

#define SHELF_BYTES 65536
/* Expressions count against the kernel's worst case, so it is given many variants first. */
#define KERNEL_VARIANTS 256

/* Does nothing once the builder has failed. */
static void put(struct trawl_speller *s, const void *text, size_t len)
{
	if (s->builder->err)
		return;
	s->text = trawl_reserve(s->builder, s->text, &s->room, s->len + len, 1);
	if (!s->text)
		return;
	memcpy(s->text + s->len, text, len);
	s->len += len;
}

static void put_text(struct trawl_speller *s, const char *text)
{
	put(s, text, strlen(text));
}

static void put_byte(struct trawl_speller *s, u8 byte)
{
	static const char digits[] = "0123456789abcdef";

	if (trawl_sides[byte] == TRAWL_SIDE_WORD || (s->codes && byte >= 0x80))
		put(s, &byte, 1);
	else if (byte >= ' ' && byte <= '~')
		put(s, (u8[]){ '\\', byte }, 2);
	else
		put(s, (char[]){ '\\', 'x', digits[byte / 16], digits[byte % 16] }, 4);
}

static bool is_single(const struct trawl_class *class)
{
	return trawl_class_next(class, trawl_class_next(class, 0) + 1) == 256;
}

static void put_class(struct trawl_speller *s, const struct trawl_class *class)
{
	u32 first = trawl_class_next(class, 0), last;
	struct trawl_class others = *class;

	if (is_single(class)) {
		put_byte(s, first);
		return;
	}
	trawl_class_invert(&others);
	put_text(s, "[");
	for (; first < 256; first = trawl_class_next(class, last + 1)) {
		last = trawl_class_next(&others, first) - 1;
		put_byte(s, first);
		if (last > first + 1)
			put_text(s, "-");
		if (last > first)
			put_byte(s, last);
	}
	put_text(s, "]");
}

/* A whole character is written as itself, so that a kernel set stays readable. */
static void put_form(struct trawl_speller *s, const struct trawl_form *form)
{
	u8 bytes[TRAWL_MAX_WIDTH];
	bool is_character = form->width > 1;

	for (u32 i = 0; is_character && i < form->width; i++) {
		is_character = is_single(&form->byte[i]);
		bytes[i] = trawl_class_next(&form->byte[i], 0);
	}
	if (is_character)
		put(s, bytes, form->width);
	for (u32 i = 0; !is_character && i < form->width; i++)
		put_class(s, &form->byte[i]);
}

static void put_bounds(struct trawl_speller *s, u32 least, u32 most)
{
	char text[32];

	if (least == most)
		snprintf(text, sizeof(text), "{%u}", least);
	else if (most == TRAWL_UNBOUNDED)
		snprintf(text, sizeof(text), "{%u,}", least);
	else
		snprintf(text, sizeof(text), "{%u,%u}", least, most);
	put_text(s, text);
}

static const struct trawl_form *forms_of(const struct trawl_speller *s, u32 charset, u32 *count)
{
	const struct trawl_charsets *charsets = &s->scripts->charsets;

	*count = charsets->set[charset].forms;
	return charsets->form + charsets->set[charset].first_form;
}

static void put_position(struct trawl_speller *s, u32 charset, bool is_repeated)
{
	u32 count;
	const struct trawl_form *form = forms_of(s, charset, &count);
	bool is_group = count > 1 || (is_repeated && form->width > 1);

	if (s->codes) {
		put_class(s, &s->codes[charset]);
		return;
	}
	put(s, "(", is_group);
	for (u32 i = 0; i < count; i++) {
		put(s, "|", i > 0);
		put_form(s, &form[i]);
	}
	put(s, ")", is_group);
}

/* Returns how many of the tokens from @token to @end it wrote, as one position and its count. */
static u32 put_run(struct trawl_speller *s, const struct trawl_token *token,
		   const struct trawl_token *end)
{
	u32 run = 1, forms;
	bool needs_new_group = forms_of(s, token->value, &forms)->width > 1 && forms == 1;

	while (token + run < end && token[run].kind == TRAWL_TOKEN_POSITION &&
	       token[run].value == token->value && run < TRAWL_MAX_LENGTH &&
	       (s->codes || !needs_new_group))
		run++;
	if (token + run < end && token[run].kind == TRAWL_TOKEN_LEAST) {
		put_position(s, token->value, run == 1);
		return 1;
	}
	run = run > 2 ? run : 1;
	put_position(s, token->value, false);
	if (run > 1)
		put_bounds(s, run, run);
	return run;
}

static void put_assertion(struct trawl_speller *s, u32 number, u32 contexts)
{
	static const struct {
		u32 contexts;
		const char *text;
	} spellings[] = {
		{ TRAWL_WORD_BOUNDARY, "\\b" },
		{ TRAWL_WORD_BOUNDARY ^ TRAWL_ANY_CONTEXT, "\\B" },
		{ TRAWL_BEFORE(EDGE), "\\A" },
		{ TRAWL_AFTER(EDGE), "\\z" },
		{ TRAWL_LAST_LINE_END, "\\Z" },
		{ TRAWL_LINE_END, "(?m:$)" },
		/* The dialect is kept, and tells these two apart. */
		{ TRAWL_LINE_START, "(?m:^)" },
		{ TRAWL_LINE_START & ~(TRAWL_BEFORE(LF) & TRAWL_AFTER(EDGE)), "(?m:^)" },
		{ TRAWL_WORD_BOUNDARY & TRAWL_AFTER(WORD), "[[:<:]]" },
		{ TRAWL_WORD_BOUNDARY & TRAWL_BEFORE(WORD), "[[:>:]]" },
		{ 0, "\\b\\B" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
		if (spellings[i].contexts == contexts) {
			put_text(s, spellings[i].text);
			return;
		}
	}
	trawl_refuse(s->builder, number, "this assertion is not supported with UTF-8");
}

static int shelve(struct trawl_speller *s, u32 number, struct trawl_pattern *pattern)
{
	const struct trawl_script *script = &s->scripts->script[number];

	if (!s->builder->err && (!s->shelf || s->len > s->shelf_left)) {
		s->shelf_left = max_t(size_t, s->len, SHELF_BYTES);
		s->shelf = trawl_scratch(s->builder, s->shelf_left, 1);
	}
	if (s->builder->err || !s->shelf || !s->text)
		return s->builder->err;
	*pattern = (struct trawl_pattern){ memcpy(s->shelf, s->text, s->len), s->len, script->flags,
					   script->errors };
	s->shelf += s->len;
	s->shelf_left -= s->len;
	return 0;
}

int trawl_spell_tokens(struct trawl_speller *s, u32 number, const struct trawl_token *token,
		       u32 count, struct trawl_pattern *pattern)
{
	static const char marks[] = {
		[TRAWL_TOKEN_BAR] = '|', [TRAWL_TOKEN_OPEN] = '(', [TRAWL_TOKEN_CLOSE] = ')'
	};

	s->len = 0;
	for (const struct trawl_token *end = token + count; token < end; token++) {
		if (token->kind == TRAWL_TOKEN_POSITION)
			token += put_run(s, token, end) - 1;
		else if (token->kind == TRAWL_TOKEN_ASSERTION)
			put_assertion(s, number, token->value);
		else if (token->kind == TRAWL_TOKEN_MOST)
			put_bounds(s, token[-1].value, (u32)token->value - 1);
		else if (token->kind != TRAWL_TOKEN_LEAST)
			put(s, &marks[token->kind], 1);
	}
	if (shelve(s, number, pattern))
		return s->builder->err;
	if (!s->codes && s->scripts->script[number].branches && !(pattern->flags & TRAWL_PCRE))
		pattern->flags |= TRAWL_REGEX;
	return 0;
}

/* The digits of @variant choose a form for each position. Returns false if it was the last. */
static bool put_variant(struct trawl_speller *s, const struct trawl_token *row, u32 len,
			u32 variant)
{
	bool is_last = true;

	put(s, "|", s->len > 0);
	for (u32 at = 0, forms; at < len; at++) {
		const struct trawl_form *form = forms_of(s, row[at].value, &forms);

		put_form(s, &form[variant % forms]);
		is_last &= variant % forms == forms - 1;
		variant /= forms;
	}
	return !is_last;
}

/* Returns false if they are too long, to write or to match. */
static bool put_variants(struct trawl_speller *s, u32 number)
{
	u32 len;

	s->len = 0;
	trawl_for_each_row(row, len, s->scripts, number)
	{
		u32 widest = 0, forms;

		for (u32 at = 0; at < len; at++) {
			const struct trawl_form *form = forms_of(s, row[at].value, &forms);

			widest += form[forms - 1].width;
		}
		if (widest > s->builder->limits.length)
			return false;
		for (u32 variant = 0; s->len <= s->most_text && put_variant(s, row, len, variant);)
			variant++;
	}
	return s->len <= s->most_text;
}

int trawl_spell_in_bytes(struct trawl_speller *s, u32 number, u32 most_variants,
			 struct trawl_pattern *pattern)
{
	const struct trawl_script *script = &s->scripts->script[number];

	if (!script->tokens) {
		*pattern = s->scripts->pattern[number];
		pattern->flags &= script->is_bytes ? ~TRAWL_UTF8 : ~0U;
		return 0;
	}
	if (script->is_rows && script->branches && script->variants <= most_variants &&
	    put_variants(s, number))
		return shelve(s, number, pattern);
	return trawl_spell_tokens(s, number, trawl_tokens_of(s->scripts, number), script->tokens,
				  pattern);
}

static int spell_one_for_kernel(struct trawl_speller *s, u32 number, struct trawl_pattern *pattern)
{
	const struct trawl_script *script = &s->scripts->script[number];
	struct trawl_builder *builder = s->builder;

	if (script->errors)
		return trawl_refuse(builder, number,
				    "the kernel counts errors in bytes, not in UTF-8 characters");
	if (script->fits_between_bytes)
		return trawl_refuse(
			builder, number,
			"the kernel takes no UTF-8 expression that matches the empty string between any two characters");
	if (trawl_spell_in_bytes(s, number, KERNEL_VARIANTS, pattern) || !script->tokens ||
	    pattern->len <= builder->limits.text)
		return builder->err;
	trawl_fail_limit(builder, -E2BIG,
			 "spelt in bytes for the kernel, the UTF-8 pattern's text is too long",
			 builder->limits.text);
	builder->failure.pattern = number;
	return builder->err;
}

const struct trawl_pattern *trawl_spell_for_kernel(struct trawl_builder *builder,
						   const struct trawl_pattern *patterns, u32 count)
{
	struct trawl_speller speller = { builder,
					 trawl_read_scripts(builder, patterns, count, false), NULL,
					 builder->limits.text };
	struct trawl_pattern *spelt = speller.scripts ?
					      trawl_scratch(builder, count, sizeof(*spelt)) :
					      NULL;

	for (u32 number = 0; spelt && number < count; number++)
		if (spell_one_for_kernel(&speller, number, &spelt[number]))
			return NULL;
	return spelt;
}
