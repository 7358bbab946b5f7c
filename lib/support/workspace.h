/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What one search needs on the stack in userspace. */
#ifndef TRAWL_WORKSPACE_H
#define TRAWL_WORKSPACE_H

#include "../core/search/search.h"

struct trawl_workspace {
	struct trawl_search search;
	u64 hits[256];
	u64 state[TRAWL_STATE_WORDS];
};

static inline struct trawl_search *trawl_workspace_init(struct trawl_workspace *workspace,
							const struct trawl_set *set,
							trawl_match_fn fn, void *context)
{
	struct trawl_search *search = &workspace->search;

	search->set = set;
	search->isa = set->isa;
	search->fn = fn;
	search->context = context;
	search->state = workspace->state;
	search->hits = workspace->hits;
	search->hit_room = ARRAY_SIZE(workspace->hits);
	return search;
}

#endif
