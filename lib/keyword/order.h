/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Match orders: in which order one keyword's positions are compared with a
 * window, and what an attempt that got so far rules out on either side.
 */
#ifndef TRAWL_ORDER_H
#define TRAWL_ORDER_H

#include "families.h"
#include "keywords.h"

struct trawl_order {
	u16 *position; /* of each step */
	u16 *right; /* for each count of steps that agreed: the nearest later window that may match */
	u16 *left; /* and the nearest earlier one */
	u32 rarest; /* position */
};

/* Random enough to choose what to compare next. */
static inline u32 trawl_random_below(u64 *seed, u32 limit)
{
	*seed = *seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (*seed >> 32) * limit >> 32;
}

/* For the group's first term, spelt as @word. */
int trawl_order_init(struct trawl_builder *builder, const struct trawl_group *group,
		     const struct trawl_keyword *word, u64 details, struct trawl_order *order);

/* @kind is TRAWL_FORWARD or TRAWL_REVERSE; any other is looked up. */
static __always_inline u32 trawl_position(const struct trawl_order *order, enum trawl_detail kind,
					  u32 len, u32 step)
{
	if (kind == TRAWL_FORWARD)
		return step;
	return kind == TRAWL_REVERSE ? len - 1 - step : order->position[step];
}

/* Returns how many steps agree. */
static __always_inline u32 trawl_attempt(const struct trawl_keywords *keys,
					 const struct trawl_order *order, enum trawl_detail kind,
					 const u8 *window)
{
	u32 len = keys->longest, step = 0;

	for (; step < len; step++) {
		u32 position = trawl_position(order, kind, len, step);

		if (keys->column[window[position]] != keys->word->column[position])
			break;
	}
	return step;
}

#endif
