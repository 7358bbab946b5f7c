// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "name.h"

struct name_search {
	const u8 *name;
	trawl_match_fn fn;
	void *context;
};

static int on_domain(const struct trawl_match *match, void *context)
{
	const struct name_search *caller = context;

	if (match->start && caller->name[match->start - 1] != '.')
		return 0;
	return caller->fn(match, caller->context);
}

int trawl_search_name(struct trawl_search *search, const u8 *name, u32 len)
{
	struct name_search caller = { name, search->fn, search->context };
	int verdict;

	if (!search->set->terms.only_domains)
		return trawl_search_block(search, name, len, 0, len, 0);
	search->fn = on_domain;
	search->context = &caller;
	/* A domain can only end where the name does. */
	verdict = trawl_search_block(search, name, len, len - 1, len, 0);
	search->fn = caller.fn;
	search->context = caller.context;
	return verdict;
}
