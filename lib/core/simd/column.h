/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Up to eight classes of bytes, one for each bit, in the form that vector
 * shuffles can look up: a byte is in those that both its halves are in.
 */
#ifndef TRAWL_COLUMN_H
#define TRAWL_COLUMN_H

#include "../base/bytes.h"

struct trawl_column {
	u8 low[32], high[32]; /* 16 entries, twice */
};

/*
 * One class, exactly, in the same room. Bytes under 128 are in the low table and
 * the rest in the high, at the entry for their low half and the bit for the other.
 */
struct trawl_byte_table {
	struct trawl_column halves;
};

static inline void trawl_fill_byte_table(struct trawl_byte_table *table,
					 const struct trawl_class *class)
{
	unsigned int byte;

	memset(table, 0, sizeof(*table));
	trawl_for_each_byte(byte, class)
		(byte < 128 ? table->halves.low :
			      table->halves.high)[byte % 16] |= BIT(byte / 16 % 8);
	memcpy(table->halves.low + 16, table->halves.low, 16);
	memcpy(table->halves.high + 16, table->halves.high, 16);
}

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
