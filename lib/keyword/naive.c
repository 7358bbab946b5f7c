// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Brute force: every keyword is compared at every place. */
#include "families.h"
#include "keywords.h"

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t at,
		size_t to)
{
	const struct trawl_keywords *keys = &((const struct trawl_matcher *)automaton)->keys;

	for (; at < to; at++)
		for (u32 i = 0; i < keys->count; i++)
			to = trawl_try_keyword(keys, &keys->word[i], search, at, to);
}

struct trawl_automaton *trawl_naive_build(struct trawl_builder *builder,
					  const struct trawl_group *group, u64 details)
{
	return trawl_matcher_new(builder, group, sizeof(struct trawl_matcher), run);
}
