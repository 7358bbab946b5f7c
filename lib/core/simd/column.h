/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Up to eight classes of bytes, one for each bit, in the form that vector
 * shuffles can look up: a byte is in those that both its halves are in.
 */
#ifndef TRAWL_COLUMN_H
#define TRAWL_COLUMN_H

#include "../base/env.h"

struct trawl_column {
	u8 low[32], high[32]; /* 16 entries, twice */
};

#if defined(VEC_BYTES) && VEC_BYTES > 8

struct column_tables {
	struct vec low, high;
};

static __always_inline struct column_tables load_column(const struct trawl_column *column)
{
	return (struct column_tables){ vec_table(column->low), vec_table(column->high) };
}

static __always_inline struct vec accepting(struct column_tables column, const u8 *bytes)
{
	struct vec text = vec_load(bytes);

	return vec_and(vec_lookup(column.low, vec_low_nibbles(text)),
		       vec_lookup(column.high, vec_high_nibbles(text)));
}

static __always_inline u64 hit_lanes(struct vec hits)
{
	return vec_zero_lanes(hits) ^ (U64_MAX >> (64 - VEC_BYTES));
}

#endif

#endif
