// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Brute force (Cleophas, algorithm 3.4): for each prefix of the text, each of
 * its suffixes that is as long as a keyword, shortest first, is compared with it.
 */
#include "families.h"
#include "keywords.h"

static bool ends_with(const struct trawl_keywords *keys, const u8 *end,
		      const struct trawl_keyword *word)
{
	for (u32 left = word->len; left; left--)
		if (keys->column[*--end] != word->column[left - 1])
			return false;
	return true;
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_keywords *keys = &((const struct trawl_matcher *)automaton)->keys;

	for (size_t end = from + 1; end <= to; end++)
		for (u32 i = keys->count; i-- && keys->word[i].len <= end - from;)
			if (ends_with(keys, search->text + end, &keys->word[i]))
				to = trawl_found(keys, &keys->word[i], search, end, to);
}

struct trawl_automaton *trawl_naive_build(struct trawl_builder *builder,
					  const struct trawl_group *group, u64 details)
{
	return trawl_matcher_new(builder, group, sizeof(struct trawl_matcher), run);
}
