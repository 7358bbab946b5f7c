/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The Boyer-Moore skeleton for one keyword (Cleophas, section 3.5): a skip
 * loop finds a window with one byte right, the window is compared in some
 * match order, and a shifter moves it on.
 */
#ifndef TRAWL_BM_H
#define TRAWL_BM_H

#include "order.h"

struct trawl_bm {
	struct trawl_matcher matcher;
	struct trawl_order order;
	u64 details;
	u32 skip_position;
	u16 skip[256]; /* sl1, but 0 for the byte that the skip loop looks for */
	u16 by_byte[256]; /* sl1 for the window's last byte; for Sunday, the byte after it */
	u16 *by_position; /* [len][columns]: sl1 for every position, which is char1 */
};

/* How far @window moves after @agreed steps of an attempt agreed. */
static __always_inline size_t trawl_bm_shift(const struct trawl_bm *bm, enum trawl_detail order,
					     enum trawl_detail shifter, const u8 *window,
					     u32 agreed)
{
	const struct trawl_keywords *keys = &bm->matcher.keys;
	u32 len = keys->longest, position;
	int by_byte;

	if (shifter == TRAWL_BY_ONE)
		return 1;
	if (shifter == TRAWL_BY_HORSPOOL || shifter == TRAWL_BY_SUNDAY)
		return bm->by_byte[window[len - (shifter == TRAWL_BY_HORSPOOL)]];
	if (agreed == len)
		return bm->order.right[len];

	position = trawl_position(&bm->order, order, len, agreed);
	if (shifter == TRAWL_BY_MI1)
		by_byte =
			bm->by_position[position * keys->columns + keys->column[window[position]]];
	else
		by_byte = bm->by_byte[window[position]] - (int)(len - 1 - position);
	return by_byte > bm->order.right[agreed] ? by_byte : bm->order.right[agreed];
}

#endif
