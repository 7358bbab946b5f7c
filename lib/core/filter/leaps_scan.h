/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loop of leaps.h, compiled for each instruction set. */
#ifndef TRAWL_LEAPS_SCAN_H
#define TRAWL_LEAPS_SCAN_H

#include "index_scan.h"
#include "leaps.h"

/* A round takes this many looks, unless their places would not fit a suspect. */
#define ROUND_LEAPS (TRAWL_ENV_SMALL_STACK ? 32 : 256)

static size_t scan_leaps(const struct trawl_filter *filter, struct trawl_search *search, size_t at,
			 size_t stop)
{
	const struct trawl_leaps *leaps = (const struct trawl_leaps *)filter;
	const size_t leap = leaps->leap, factor = leaps->factor;
	const struct trawl_index *factors = &leaps->factors;
	u64 suspects[ROUND_LEAPS] __uninitialized;

	while (at < stop) {
		size_t bytes = min_t(size_t, stop - at, min_t(size_t, ROUND_LEAPS * leap, U16_MAX));
		const struct trawl_bloom bloom = factors->bloom;
		const u8 *text = search->text + at + leap - 1;
		size_t place, count = 0;

		for (place = 0; place < bytes; place += leap) {
			u64 hash = trawl_hash_factor(text + place, factor);

			suspects[count] = trawl_suspect(hash, place);
			count += trawl_may_hold(bloom, hash);
		}
		if (count && !try_suspects(factors, search, at + leap - 1, suspects, count))
			break;
		at += place;
		if (count && trawl_filter_should_stop(filter, search, at))
			break;
	}
	return min_t(size_t, at, stop);
}

#endif
