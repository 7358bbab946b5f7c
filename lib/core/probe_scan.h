/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loops of probe.h, written once. Include a vector layer first. */
#ifndef TRAWL_PROBE_SCAN_H
#define TRAWL_PROBE_SCAN_H

#include "probe.h"

/* The lanes from @lane on. */
static __always_inline u64 lanes_from(size_t lane)
{
	return U64_MAX << lane * VEC_LANE_BITS;
}

/* Zero in the lanes that pass. */
static __always_inline struct vec probe_misses(const struct trawl_probe *probe, const u8 *window)
{
	return vec_and(vec_xor(vec_load(window + probe->offset), vec_splat(probe->value)),
		       vec_splat(probe->mask));
}

static __always_inline void confirm_lanes(const struct trawl_probes *probes,
					  struct trawl_search *search, size_t at, u64 lanes)
{
	for (; lanes; lanes &= lanes - 1)
		trawl_confirm(search, at + __ffs64(lanes) / VEC_LANE_BITS + probes->filter.window,
			      probes->id);
}

/* Returns whether the filter should stop. */
static noinline bool probe_further(const struct trawl_probes *probes, struct trawl_search *search,
				   size_t at, u64 lanes)
{
	struct vec misses = vec_splat(0);

	for (u32 i = TRAWL_LEAD_PROBES; i < probes->count; i++)
		misses = vec_or(misses, probe_misses(&probes->probe[i], search->text + at));
	lanes &= vec_zero_lanes(misses);
	if (!lanes)
		return false;
	confirm_lanes(probes, search, at, lanes);
	return trawl_filter_should_stop(&probes->filter, search, at + VEC_BYTES);
}

static __always_inline u64 lead_lanes(const struct trawl_probe *lead, const u8 *window)
{
	return vec_zero_lanes(
		vec_or(vec_or(probe_misses(&lead[0], window), probe_misses(&lead[1], window)),
		       probe_misses(&lead[2], window)));
}

static size_t scan_probe(const struct trawl_filter *filter, struct trawl_search *search, size_t at,
			 size_t stop)
{
	const struct trawl_probes *probes = (const struct trawl_probes *)filter;
	const struct trawl_probe lead[] = { probes->probe[0], probes->probe[1], probes->probe[2] };
	size_t last = search->len - filter->window + 1 - VEC_BYTES;
	size_t whole = min_t(size_t, stop, last);
	const u8 *text = search->text;
	u64 lanes;

	if (search->len < filter->window - 1 + VEC_BYTES)
		return at;

	for (; at < whole; at += VEC_BYTES) {
		/* A loop with no call in it keeps the probes in registers. */
		while (!(lanes = lead_lanes(lead, text + at)) && at + VEC_BYTES < whole)
			at += VEC_BYTES;
		if (unlikely(lanes) && probe_further(probes, search, at, lanes))
			return at + VEC_BYTES;
	}
	if (at < stop) {
		/* The last vector steps back, so as to end where the text does. */
		lanes = lead_lanes(lead, text + last) & lanes_from(at - last);
		if (unlikely(lanes))
			probe_further(probes, search, last, lanes);
	}
	return stop;
}

/* Counts in each lane the probes in [from, to) that pass. */
static __always_inline struct vec count_passes(const struct trawl_probes *probes, const u8 *window,
					       struct vec passes, u32 from, u32 to)
{
	for (u32 i = from; i < to; i++)
		passes = vec_count_zeros(passes, probe_misses(&probes->probe[i], window));
	return passes;
}

/*
 * How many probes it takes to dismiss a vector depends on the text: 4 in prose,
 * 14 in DNA. @lead rises when lanes outlive it, and is let down now and then.
 */
static size_t scan_lanes(const struct trawl_filter *filter, struct trawl_search *search, size_t at,
			 size_t stop)
{
	const struct trawl_probes *probes = (const struct trawl_probes *)filter;
	const u32 errors = probes->errors, count = probes->count;
	size_t last = search->len - filter->window + 1 - VEC_BYTES;
	u32 lead = min_t(u32, errors + 3, count), calm = 0;

	if (search->len < filter->window - 1 + VEC_BYTES)
		return at;

	for (; at < stop; at += VEC_BYTES) {
		size_t start = min_t(size_t, at, last);
		const u8 *window = search->text + start;
		struct vec passes = count_passes(probes, window, vec_splat(0), 0, lead);
		u64 lanes = vec_lanes_at_least(passes, lead - errors);

		if (likely(!lanes)) {
			if (unlikely(++calm == 64)) {
				lead -= lead > errors + 1;
				calm = 0;
			}
			continue;
		}

		passes = count_passes(probes, window, passes, lead, count);
		lanes = vec_lanes_at_least(passes, count - errors) & lanes_from(at - start);
		lead += lead < count;
		calm = 0;
		confirm_lanes(probes, search, start, lanes);
		if (lanes && trawl_filter_should_stop(filter, search, at + VEC_BYTES))
			return min_t(size_t, at + VEC_BYTES, stop);
	}
	return stop;
}

#endif
