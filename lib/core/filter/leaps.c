// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "leaps.h"

/* So that the index stays in the cache. */
#define MAX_FACTORS 131072

u32 trawl_leap_length(u64 terms, u32 shortest, u32 factor)
{
	if (shortest < factor)
		return 0;
	return min_t(u64, shortest - factor + 1, div64_u64(MAX_FACTORS, terms));
}

struct trawl_filter *trawl_leaps_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u32 factor)
{
	u32 leap = trawl_leap_length(group->count, trawl_member(group, group->count - 1)->len,
				     factor);
	struct trawl_leaps *leaps = trawl_alloc(builder, 1, sizeof(*leaps));
	u32 window = leap + factor - 1;
	struct trawl_index_keys keys = {};

	if (!leaps || trawl_index_reserve(builder, &keys, (size_t)leap * group->count))
		return NULL;
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);
		const u8 *end = group->terms->pool + term->at + term->len;

		for (u32 tail = factor; tail <= window; tail++)
			if (trawl_index_add(builder, &keys, trawl_hash_factor(end - tail, factor),
					    group->id[i], tail))
				return NULL;
	}
	if (trawl_index_build(builder, group->terms, &keys, &leaps->factors, &leaps->filter))
		return NULL;
	leaps->factor = factor;
	leaps->leap = leap;
	leaps->filter.kind = TRAWL_FILTER_LEAPS;
	leaps->filter.window = window;
	leaps->filter.min_tail = window;
	leaps->filter.max_tail = window;
	/* One look stands for that many windows. */
	leaps->filter.worst_cycles /= max_t(u32, leap, 1);
	return &leaps->filter;
}
