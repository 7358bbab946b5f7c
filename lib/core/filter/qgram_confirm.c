// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a gram that passed to its windows, and from those to their terms. */
#include "qgram.h"

/* A guess at what testing one window costs. */
#define WINDOW_CYCLES 3

static noinline void test_last_windows(const struct trawl_qgram *qgram, struct trawl_search *search,
				       size_t first)
{
	for (size_t at = first;
	     at < first + qgram->stride && at + qgram->filter.window <= search->len; at++) {
		u64 hash = trawl_hash_window_at(qgram, search->text + at);

		if (trawl_index_may_hold(&qgram->windows, hash))
			trawl_index_confirm(&qgram->windows, search, hash, at);
	}
}

void trawl_qgram_follow_up(const struct trawl_qgram *qgram, struct trawl_search *search, size_t at,
			   const u16 *places, u32 count)
{
	const size_t second = qgram->filter.window > 8 ? qgram->filter.window - 8 : 0;
	const struct trawl_index windows = qgram->windows;
	const size_t stride = qgram->stride;
	const u64 mask = qgram->window_mask;

	search->spent += (u64)count * stride * WINDOW_CYCLES;
	for (u32 i = 0; i < count; i++) {
		size_t first = at + places[i];
		const u8 *text = search->text + first;

		if (unlikely(first + stride + second + 7 > search->len)) {
			test_last_windows(qgram, search, first);
			continue;
		}
		for (size_t start = 0; start < stride; start++) {
			u64 hash = trawl_window_hash(mask, trawl_load64(text + start),
						     trawl_load64(text + start + second));

			if (unlikely(trawl_index_may_hold(&windows, hash)))
				trawl_index_confirm(&qgram->windows, search, hash, first + start);
		}
	}
}
