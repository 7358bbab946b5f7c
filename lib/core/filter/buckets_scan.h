/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The vector loop of buckets.h, written once. Include a layer with shuffles first. */
#ifndef TRAWL_BUCKETS_SCAN_H
#define TRAWL_BUCKETS_SCAN_H

#include "buckets.h"

/* A guess at what an alarm costs: a wrong branch, and the other columns. */
#define ALARM_CYCLES 40
/* A sketch is dropped when it has passed in more than one vector in this many, and a few. */
#define VECTORS_PER_ALARM 10
#define FREE_ALARMS 8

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
			trawl_fetch_ahead(text + start, VEC_BYTES);
			hits = test_lead(tables, text + start, lead);
			lanes = hit_lanes(hits);
			at += VEC_BYTES;
			if (likely(!lanes))
				continue;
			hits = test_flanks(buckets, search, start, lead, hits);
			lanes = hit_lanes(hits) & U64_MAX << (at - VEC_BYTES - start);
			search->spent += ALARM_CYCLES;
			if (!lanes && trawl_filter_should_stop(filter, search, at))
				return min_t(size_t, at, stop);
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

static __always_inline struct vec test_sketch(const struct vec *tables, const u8 *window, u32 tests,
					      u32 pitch)
{
	struct vec hits = vec_lookup(tables[0], vec_low_nibbles(vec_load(window)));

#pragma GCC unroll 8
	for (size_t i = 1; i < tests; i++)
		hits = vec_and(hits, vec_lookup(tables[i],
						vec_low_nibbles(vec_load(window + i * pitch))));
	return hits;
}

/* Returns the first vector from @at on in which the sketch passes, or else @stop or more. */
static __always_inline size_t find_sketch(const struct trawl_buckets *buckets, const u8 *text,
					  size_t at, size_t stop, u32 tests, u32 pitch)
{
	struct vec tables[TRAWL_MAX_TESTS] __uninitialized;

#pragma GCC unroll 8
	for (u32 i = 0; i < tests; i++)
		tables[i] = vec_table(buckets->column[TRAWL_FLANK + i * pitch].low);
	for (; at + VEC_BYTES < stop; at += 2 * (size_t)VEC_BYTES) {
		struct vec first = test_sketch(tables, text + at, tests, pitch);

		trawl_fetch_ahead(text + at, 2 * (size_t)VEC_BYTES);
		if (unlikely(hit_lanes(vec_or(first, test_sketch(tables, text + at + VEC_BYTES,
								 tests, pitch)))))
			return at + (hit_lanes(first) ? 0 : VEC_BYTES);
	}
	if (at < stop && !hit_lanes(test_sketch(tables, text + at, tests, pitch)))
		at += VEC_BYTES;
	return at;
}

/* Tests every column of one vector, of which those from the lead on lie inside the text. */
static __always_inline void follow_sketch(const struct trawl_buckets *buckets,
					  struct trawl_search *search, size_t at)
{
	u8 stored[VEC_BYTES] __uninitialized;
	struct vec hits = test_flank(buckets->column + TRAWL_FLANK, search->text + at,
				     vec_splat(U64_MAX));

	hits = test_flanks(buckets, search, at, TRAWL_MAX_LEAD, hits);
	if (!hit_lanes(hits))
		return;
	__builtin_memcpy(stored, &hits, sizeof(stored));
	confirm_hits(buckets, search, at, hit_lanes(hits), stored);
}

/* Returns where the lead must go on from: near the text's end, or where the sketch was dropped. */
static noinline size_t scan_sketch(const struct trawl_buckets *buckets, struct trawl_search *search,
				   size_t at, size_t stop)
{
	const struct trawl_sketch sketch = *buckets->sketch;
	const size_t reach = TRAWL_MAX_TESTS + VEC_BYTES, first = at;
	const u8 *text = search->text;

	stop = min_t(size_t, stop, search->len - min_t(size_t, search->len, reach));
	for (size_t alarms = 0; alarms < FREE_ALARMS + (at - first) / VEC_BYTES / VECTORS_PER_ALARM;
	     alarms++) {
		if (sketch.pitch == 2)
			at = find_sketch(buckets, text, at, stop, 4, 2);
		else if (sketch.tests == 4)
			at = find_sketch(buckets, text, at, stop, 4, 1);
		else if (sketch.tests == 6)
			at = find_sketch(buckets, text, at, stop, 6, 1);
		else
			at = find_sketch(buckets, text, at, stop, 8, 1);
		if (at >= stop)
			break;
		search->spent += ALARM_CYCLES;
		follow_sketch(buckets, search, at);
		at += VEC_BYTES;
		if (trawl_filter_should_stop(&buckets->filter, search, at))
			break;
	}
	return at;
}

static size_t scan_buckets(const struct trawl_filter *filter, struct trawl_search *search,
			   size_t first, size_t stop)
{
	const struct trawl_buckets *buckets = (const struct trawl_buckets *)filter;

	if (buckets->sketch) {
		first = scan_sketch(buckets, search, first, stop);
		if (trawl_filter_should_stop(filter, search, first))
			return min_t(size_t, first, stop);
	}
	if (filter->window == 4)
		return scan_with_lead(filter, search, first, stop, 4);
	if (filter->window == 3)
		return scan_with_lead(filter, search, first, stop, 3);
	if (filter->window == 2)
		return scan_with_lead(filter, search, first, stop, 2);
	return scan_with_lead(filter, search, first, stop, 1);
}

#endif
