/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loops of probe.h, written once. Include a vector layer first. */
#ifndef TRAWL_PROBE_SCAN_H
#define TRAWL_PROBE_SCAN_H

#include "probe.h"

#define BYTES_PER_ALARM (64 * VEC_BYTES)
/* The lead is tested on this many bytes between branches. */
#define LEAD_STEP (VEC_BYTES < 32 ? 2 * VEC_BYTES : 128)
#define LONG_STRETCH 4096
/* A guess at what an alarm costs: a wrong branch, and the other probes. */
#define PROBING_CYCLES 40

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

	for (u32 i = TRAWL_LEAD_PROBES - 1 - probes->lead_of_one; i < probes->count; i++)
		misses = vec_or(misses, probe_misses(&probes->probe[i], search->text + at));
	lanes &= vec_zero_lanes(misses);
	/* The automata take longer than that over a vector, so only a spare can gain. */
	search->spent += search->part->spare ? PROBING_CYCLES : 0;
	confirm_lanes(probes, search, at, lanes);
	return trawl_filter_should_stop(&probes->filter, search, at + VEC_BYTES);
}

static __always_inline struct vec lead_misses(const struct trawl_probe *lead, u32 count,
					      bool masked, const u8 *window)
{
	struct vec misses = vec_splat(0);

#pragma GCC unroll 3
	for (u32 i = 0; i < count; i++)
		misses = vec_or(misses, masked ? probe_misses(&lead[i], window) :
						 vec_xor(vec_load(window + lead[i].offset),
							 vec_splat(lead[i].value)));
	return misses;
}

/* Returns where the lead first passes in some lane, and those @lanes; or else @stop or more. */
static __always_inline size_t find_lead(const struct trawl_probes *probes, u32 count, bool masked,
					const u8 *text, size_t at, size_t stop, size_t last,
					u64 *lanes)
{
	const struct trawl_probe *lead = probes->probe;

	for (size_t steps = min_t(size_t, stop, last - min_t(size_t, last, LEAD_STEP - VEC_BYTES));
	     at < steps; at += LEAD_STEP) {
		u64 passed = 0;

		if (VEC_BYTES > 8)
			trawl_fetch_ahead(text + at, LEAD_STEP);
#pragma GCC unroll 2
		for (size_t i = 0; i < LEAD_STEP; i += 2 * VEC_BYTES)
			passed |= vec_any_zero(lead_misses(lead, count, masked, text + at + i),
					       lead_misses(lead, count, masked,
							   text + at + i + VEC_BYTES));
		if (unlikely(passed))
			break;
	}
	for (; at < stop; at += VEC_BYTES) {
		/* The last vector steps back, so as to end where the text does. */
		size_t start = min_t(size_t, at, last);

		*lanes = vec_zero_lanes(lead_misses(lead, count, masked, text + start)) &
			 lanes_from(at - start);
		if (*lanes)
			break;
	}
	return at;
}

/* Loads that straddle cache lines are slower. Passes over the bytes before the first probe's next line. */
static __always_inline size_t line_up(const struct trawl_probes *probes, const u8 *text, size_t at)
{
	if (vec_zero_lanes(lead_misses(probes->probe, 2, true, text + at)))
		return at;
	return at + VEC_BYTES - (uintptr_t)(text + at + probes->probe->offset) % VEC_BYTES;
}

/* Two probes are quicker than three until they let too much through. */
static size_t scan_probe(const struct trawl_filter *filter, struct trawl_search *search, size_t at,
			 size_t stop)
{
	const struct trawl_probes *probes = (const struct trawl_probes *)filter;
	size_t last = search->len - filter->window + 1 - VEC_BYTES, first = at, alarms = 0;
	const u8 *text = search->text;
	u64 lanes = 0;

	if (search->len < filter->window - 1 + VEC_BYTES)
		return at;
	if (at + LONG_STRETCH < min_t(size_t, stop, last))
		at = line_up(probes, text, at);

	for (;; at += VEC_BYTES) {
		if (probes->lead_of_one && alarms <= 2 + (at - first) / BYTES_PER_ALARM)
			at = find_lead(probes, 1, false, text, at, stop, last, &lanes);
		else if (alarms > 2 + (at - first) / BYTES_PER_ALARM || !probes->lead_of_two)
			at = probes->lead_is_plain ?
				     find_lead(probes, 3, false, text, at, stop, last, &lanes) :
				     find_lead(probes, 3, true, text, at, stop, last, &lanes);
		else
			at = probes->lead_is_plain ?
				     find_lead(probes, 2, false, text, at, stop, last, &lanes) :
				     find_lead(probes, 2, true, text, at, stop, last, &lanes);
		if (at >= stop)
			return stop;
		alarms++;
		if (probe_further(probes, search, min_t(size_t, at, last), lanes))
			return min_t(size_t, at + VEC_BYTES, stop);
	}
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

		if (VEC_BYTES > 8)
			trawl_fetch_ahead(window, VEC_BYTES);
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
