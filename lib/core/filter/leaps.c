// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "leaps.h"

/* So that the index stays in the cache. */
#define MAX_FACTORS 65536

struct leaps {
	struct trawl_filter filter;
	struct trawl_index factors;
};

static __always_inline u64 hash_factor(const u8 *bytes)
{
	u64 fold = ~trawl_repeat(TRAWL_CASE_BIT);

	return trawl_key_hash(trawl_load64(bytes) & fold, trawl_load64(bytes + 8) & fold);
}

u32 trawl_leap_length(u64 terms, u32 shortest)
{
	if (shortest < TRAWL_LEAP_FACTOR)
		return 0;
	return min_t(u64, shortest - TRAWL_LEAP_FACTOR + 1, div64_u64(MAX_FACTORS, terms));
}

struct trawl_filter *trawl_leaps_build(struct trawl_builder *builder,
				       const struct trawl_group *group)
{
	u32 leap = trawl_leap_length(group->count, trawl_member(group, group->count - 1)->len);
	struct leaps *leaps = trawl_alloc(builder, 1, sizeof(*leaps));
	u32 window = leap + TRAWL_LEAP_FACTOR - 1;
	struct trawl_index_keys keys = {};

	if (!leaps || trawl_index_reserve(builder, &keys, (size_t)leap * group->count))
		return NULL;
	for (u32 i = 0; i < group->count; i++) {
		const struct trawl_term *term = trawl_member(group, i);
		const u8 *end = group->terms->pool + term->at + term->len;

		for (u32 tail = TRAWL_LEAP_FACTOR; tail <= window; tail++)
			if (trawl_index_add(builder, &keys, hash_factor(end - tail), group->id[i],
					    tail))
				return NULL;
	}
	if (trawl_index_build(builder, group->terms, &keys, &leaps->factors, &leaps->filter))
		return NULL;
	leaps->filter.kind = TRAWL_FILTER_LEAPS;
	leaps->filter.window = window;
	leaps->filter.min_tail = window;
	leaps->filter.max_tail = window;
	/* One look stands for that many windows. */
	leaps->filter.worst_cycles /= max_t(u32, leap, 1);
	return &leaps->filter;
}

size_t trawl_leaps_scan(const struct trawl_filter *filter, struct trawl_search *search,
			size_t first, size_t stop)
{
	const struct trawl_index factors = ((const struct leaps *)filter)->factors;
	size_t leap = filter->window - TRAWL_LEAP_FACTOR + 1;
	const u8 *text = search->text;

	for (; first < stop; first += leap) {
		u64 hash = hash_factor(text + first + leap - 1);

		if (likely(!trawl_index_may_hold(&factors, hash)))
			continue;
		trawl_index_confirm(&((const struct leaps *)filter)->factors, search, hash,
				    first + leap - 1);
		if (trawl_filter_should_stop(filter, search, first + leap))
			return first + leap;
	}
	return stop;
}
