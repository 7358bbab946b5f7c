/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loop of trawl_isa_ops.classify, written once. Include a layer with shuffles first. */
#ifndef TRAWL_CLASSIFY_SCAN_H
#define TRAWL_CLASSIFY_SCAN_H

#include "../simd/column.h"

/* A shuffle gives zero for an index whose top bit is set, so each table sees half of the bytes. */
static void classify(const struct trawl_byte_table *tables, u32 count, const u8 *text, u64 *masks)
{
	struct vec low[64 / VEC_BYTES], high[64 / VEC_BYTES], bit[64 / VEC_BYTES];

#pragma GCC unroll 4
	for (u32 v = 0; v < 64 / VEC_BYTES; v++) {
		struct vec bytes = vec_load(text + v * VEC_BYTES);

		low[v] = vec_and(bytes, vec_splat(trawl_repeat(0x8f)));
		high[v] = vec_xor(low[v], vec_splat(trawl_repeat(0x80)));
		bit[v] = vec_lookup(vec_splat(0x8040201008040201ULL), vec_high_nibbles(bytes));
	}
	for (u32 i = 0; i < count; i++) {
		struct column_tables table = load_column(&tables[i].halves);
		u64 mask = 0;

#pragma GCC unroll 4
		for (u32 v = 0; v < 64 / VEC_BYTES; v++)
			mask |= hit_lanes(vec_and(vec_or(vec_lookup(table.low, low[v]),
							 vec_lookup(table.high, high[v])),
						  bit[v]))
				<< v * VEC_BYTES;
		masks[i] = mask;
	}
}

#endif
