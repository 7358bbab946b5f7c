/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The vector loop of buckets.h, written once. Include a layer with shuffles first. */
#ifndef TRAWL_BUCKETS_SCAN_H
#define TRAWL_BUCKETS_SCAN_H

#include "buckets.h"

static __always_inline struct vec test_lead(const struct column_tables *tables, const u8 *window,
					    u32 lead)
{
	struct vec hits = accepting(tables[0], window);

	if (lead > 1)
		hits = vec_and(hits, accepting(tables[1], window + 1));
	if (lead > 2)
		hits = vec_and(hits, accepting(tables[2], window + 2));
	if (lead > 3)
		hits = vec_and(hits, accepting(tables[3], window + 3));
	return hits;
}

static __always_inline struct vec test_flank(const struct trawl_column *column, const u8 *bytes,
					     struct vec hits)
{
	for (u32 i = 0; i < TRAWL_FLANK; i++)
		hits = vec_and(hits, accepting(load_column(&column[i]), bytes + i));
	return hits;
}

/* A flank that would reach outside the text goes untested. */
static __always_inline struct vec test_flanks(const struct trawl_buckets *buckets,
					      const struct trawl_search *search, size_t at,
					      u32 lead, struct vec hits)
{
	if (at >= TRAWL_FLANK)
		hits = test_flank(buckets->column, search->text + at - TRAWL_FLANK, hits);
	if (at + lead + TRAWL_FLANK - 1 + VEC_BYTES <= search->len)
		hits = test_flank(buckets->column + TRAWL_FLANK + lead, search->text + at + lead,
				  hits);
	return hits;
}

static noinline void confirm_hits(const struct trawl_buckets *buckets, struct trawl_search *search,
				  size_t at, u64 lanes, const u8 *hits)
{
	for (; lanes; lanes &= lanes - 1)
		trawl_confirm_buckets(buckets, search, at + __ffs64(lanes), hits[__ffs64(lanes)]);
}

static __always_inline size_t scan_with_lead(const struct trawl_filter *filter,
					     struct trawl_search *search, size_t at, size_t stop,
					     u32 lead)
{
	const struct trawl_buckets *buckets = (const struct trawl_buckets *)filter;
	const struct trawl_column *column = &buckets->column[TRAWL_FLANK];
	size_t last = search->len - lead + 1 - VEC_BYTES;
	const u8 *text = search->text;

	while (at < stop) {
		const struct column_tables tables[TRAWL_MAX_LEAD] = {
			load_column(column),
			load_column(column + 1),
			load_column(column + 2),
			load_column(column + 3),
		};
		u8 stored[VEC_BYTES] __uninitialized;
		struct vec hits;
		size_t start;
		u64 lanes;

		/* A loop with no call in it keeps the tables in registers. */
		do {
			/* The last vector steps back, so as to end where the text does. */
			start = min_t(size_t, at, last);
			hits = test_lead(tables, text + start, lead);
			lanes = hit_lanes(hits);
			if (unlikely(lanes)) {
				hits = test_flanks(buckets, search, start, lead, hits);
				lanes = hit_lanes(hits) & U64_MAX << (at - start);
			}
			at += VEC_BYTES;
		} while (likely(!lanes) && at < stop);
		if (!lanes)
			break;

		__builtin_memcpy(stored, &hits, sizeof(stored));
		confirm_hits(buckets, search, start, lanes, stored);
		if (trawl_filter_should_stop(filter, search, at))
			return min_t(size_t, at, stop);
	}
	return stop;
}

static size_t scan_buckets(const struct trawl_filter *filter, struct trawl_search *search,
			   size_t first, size_t stop)
{
	if (filter->window == 4)
		return scan_with_lead(filter, search, first, stop, 4);
	if (filter->window == 3)
		return scan_with_lead(filter, search, first, stop, 3);
	if (filter->window == 2)
		return scan_with_lead(filter, search, first, stop, 2);
	return scan_with_lead(filter, search, first, stop, 1);
}

#endif
