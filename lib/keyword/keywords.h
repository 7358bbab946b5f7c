/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What the keyword engines share. A keyword is a term with no classes and no
 * errors, spelt in columns: one for each byte that some keyword has, and one
 * for all the others. The engines report in any order and keep no state from
 * block to block; the core sorts their hits and gives them streams.
 */
#ifndef TRAWL_KEYWORDS_H
#define TRAWL_KEYWORDS_H

#include "../core/search/search.h"

struct trawl_keyword {
	const u8 *column;
	u32 len, id;
};

struct trawl_keywords {
	struct trawl_keyword *word; /* longest first */
	u32 count, columns, shortest, longest;
	bool folded; /* both cases of a letter share a column */
	u8 column[256];
};

/* The head of every keyword engine. */
struct trawl_matcher {
	struct trawl_automaton automaton;
	struct trawl_keywords keys;
	const struct trawl_graph *graph; /* its automaton, if it walks one */
};

/* Fails, naming the pattern, if a term is not a keyword. */
int trawl_keywords_init(struct trawl_builder *builder, const struct trawl_group *group,
			struct trawl_keywords *keys);

/* Returns @size zeroed bytes that begin with a matcher for all of @group, or NULL. */
void *trawl_matcher_new(struct trawl_builder *builder, const struct trawl_group *group, size_t size,
			trawl_run_fn run);

/* The same for an engine that refuses a second keyword. */
void *trawl_single_matcher_new(struct trawl_builder *builder, const struct trawl_group *group,
			       size_t size, trawl_run_fn run);

/* Reports @word, whose columns end at @end. Returns @to, lowered if fewer hits are now wanted. */
size_t trawl_found(const struct trawl_keywords *keys, const struct trawl_keyword *word,
		   struct trawl_search *search, size_t end, size_t to);

/* The same for a guess that @word starts at @start. */
static inline size_t trawl_try_keyword(const struct trawl_keywords *keys,
				       const struct trawl_keyword *word,
				       struct trawl_search *search, size_t start, size_t to)
{
	const u8 *text = search->text + start;

	if (start + word->len > to)
		return to;
	for (u32 i = 0; i < word->len; i++)
		if (keys->column[text[i]] != word->column[i])
			return to;
	return trawl_found(keys, word, search, start + word->len, to);
}

#endif
