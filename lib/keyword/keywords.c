// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "keywords.h"

static int check_terms(struct trawl_builder *builder, const struct trawl_group *group, bool *folded)
{
	if (trawl_require_exact(builder, group))
		return builder->err;
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		for (u32 at = 0; at < term->len; at++) {
			u32 symbol = trawl_symbol_at(group->terms, term, at);

			if (symbol >= TRAWL_SYMBOL_CLASS)
				return trawl_refuse(builder, term->pattern,
						    "this engine takes keywords, not classes");
			*folded |= symbol >= TRAWL_SYMBOL_LETTER;
		}
	}
	return 0;
}

static void finish_columns(struct trawl_keywords *keys, const struct trawl_class *used)
{
	bool has_others = false;

	for (u32 byte = 0; byte < 256; byte++) {
		u8 stand_in = keys->folded ? trawl_lower(byte) : byte;
		bool is_other = !trawl_class_has(used, stand_in);

		keys->column[byte] = is_other ? keys->columns : keys->column[stand_in];
		has_others |= is_other;
	}
	keys->columns += has_others;
}

int trawl_keywords_init(struct trawl_builder *builder, const struct trawl_group *group,
			struct trawl_keywords *keys)
{
	struct trawl_class used = {};
	u8 *spelt;

	*keys = (struct trawl_keywords){
		.count = group->count,
		.shortest = trawl_member(group, group->count - 1)->len,
		.longest = trawl_member(group, 0)->len,
	};
	if (check_terms(builder, group, &keys->folded))
		return builder->err;
	keys->word = trawl_alloc(builder, group->count, sizeof(*keys->word));
	spelt = keys->word ? trawl_alloc(builder, trawl_group_positions(group), 1) : NULL;
	if (!spelt)
		return builder->err;

	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);

		keys->word[i] = (struct trawl_keyword){ spelt, term->len, group->id[i] };
		for (u32 at = 0; at < term->len; at++) {
			u8 byte = trawl_symbol_byte(trawl_symbol_at(group->terms, term, at));

			byte = keys->folded ? trawl_lower(byte) : byte;
			if (!trawl_class_has(&used, byte))
				keys->column[byte] = keys->columns++;
			trawl_class_add(&used, byte);
			*spelt++ = keys->column[byte];
		}
	}
	finish_columns(keys, &used);
	return 0;
}

void *trawl_matcher_new(struct trawl_builder *builder, const struct trawl_group *group, size_t size,
			trawl_run_fn run)
{
	struct trawl_matcher *matcher = trawl_alloc(builder, 1, size);

	if (!matcher || trawl_keywords_init(builder, group, &matcher->keys))
		return NULL;
	matcher->automaton.run = run;
	matcher->automaton.engine = TRAWL_ENGINE_GUEST;
	matcher->automaton.terms = group->count;
	matcher->automaton.unordered = true;
	return matcher;
}

void *trawl_single_matcher_new(struct trawl_builder *builder, const struct trawl_group *group,
			       size_t size, trawl_run_fn run)
{
	if (group->count == 1)
		return trawl_matcher_new(builder, group, size, run);
	trawl_refuse(builder, TRAWL_NOWHERE,
		     "this engine takes one keyword, and there are several");
	return NULL;
}

size_t trawl_found(const struct trawl_keywords *keys, const struct trawl_keyword *word,
		   struct trawl_search *search, size_t end, size_t to)
{
	const struct trawl_terms *terms = &search->set->terms;
	const struct trawl_term *term = &terms->term[word->id];

	/* Folding for some keywords must not make the others caseless. */
	if (!keys->folded || term->kind == TRAWL_TERM_CASELESS ||
	    !trawl_term_distance(terms, term, search->text + end - term->len))
		trawl_report(search, end, word->id, 0);
	return min_t(size_t, to, search->hi);
}
