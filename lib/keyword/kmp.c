// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Knuth-Morris-Pratt. After a mismatch the keyword slides to its longest
 * border that goes on with another byte, so the text is never read backwards.
 * With a skip loop, as its authors advise, it first looks for the first byte.
 */
#include "families.h"
#include "keywords.h"

struct kmp {
	struct trawl_matcher matcher;
	int16_t resume[]; /* for each length matched; -1 to pass over the byte */
};

static __always_inline void scan(const struct kmp *kmp, struct trawl_search *search, size_t at,
				 size_t to, bool skip_loop)
{
	const struct trawl_keywords *keys = &kmp->matcher.keys;
	const u8 *text = search->text, *word = keys->word->column;
	int matched = 0, len = (int)keys->longest;

	for (; at < to; at++) {
		u8 column = keys->column[text[at]];

		if (skip_loop && !matched && column != word[0])
			continue;
		while (matched >= 0 && word[matched] != column)
			matched = kmp->resume[matched];
		if (unlikely(++matched == len)) {
			to = trawl_found(keys, keys->word, search, at + 1, to);
			matched = kmp->resume[len];
		}
	}
}

static void run(const struct trawl_automaton *kmp, struct trawl_search *search, size_t from,
		size_t to)
{
	scan((const struct kmp *)kmp, search, from, to, false);
}

static void run_skipping(const struct trawl_automaton *kmp, struct trawl_search *search,
			 size_t from, size_t to)
{
	scan((const struct kmp *)kmp, search, from, to, true);
}

struct trawl_automaton *trawl_kmp_build(struct trawl_builder *builder,
					const struct trawl_group *group, u64 details)
{
	u32 len = trawl_member(group, 0)->len;
	struct kmp *kmp =
		trawl_single_matcher_new(builder, group,
					 sizeof(*kmp) + (len + 1) * sizeof(*kmp->resume),
					 trawl_has(details, TRAWL_SKIP_FIRST) ? run_skipping : run);
	int border = -1;
	const u8 *word;

	if (!kmp)
		return NULL;
	word = kmp->matcher.keys.word->column;
	kmp->resume[0] = -1;
	for (u32 i = 1; i <= len; i++) {
		while (border >= 0 && word[border] != word[i - 1])
			border = kmp->resume[border];
		border++;
		kmp->resume[i] = (int16_t)(i < len && word[i] == word[border] ?
						   kmp->resume[border] :
						   border);
	}
	kmp->matcher.automaton.states = len + 1;
	return &kmp->matcher.automaton;
}
