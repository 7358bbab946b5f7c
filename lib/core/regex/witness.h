/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A witness is something rare that every match has a little after its piece,
 * across a gap that would keep a scout busy. One look at 64 bytes finds it.
 *
 *	Holmes.{0,25}Watson		"Wat", 0 to 25 bytes on
 *	secret.{0,20}[0-9a-f]{32}	32 such digits, 0 to 20 bytes on
 */
#ifndef TRAWL_REGEX_WITNESS_H
#define TRAWL_REGEX_WITNESS_H

#include "../search/set.h"
#include "../simd/column.h"
#include "../expression/graph.h"

#define TRAWL_WITNESS_CLASSES 3

/* Some classes in a row, and that row some times in a row. One of the two counts is 1. */
struct trawl_witness {
	struct trawl_byte_table class[TRAWL_WITNESS_CLASSES];
	u64 starts; /* a bit for each byte after the piece at which it can start */
	u32 classes, times;
};

/*
 * Returns the witness for a piece that ends with @position, or NULL if none is
 * worth a look or on failure. The nodes of @graph have their weights.
 */
const struct trawl_witness *trawl_witness_build(struct trawl_builder *builder,
						const struct trawl_graph *graph, u32 position);

/* @text has 64 bytes, which follow the piece. */
static __always_inline bool trawl_witness_is_in(const struct trawl_witness *witness,
						const struct trawl_isa_ops *isa, const u8 *text)
{
	u64 members[TRAWL_WITNESS_CLASSES] __uninitialized, found;

	isa->classify(witness->class, witness->classes, text, members);
	found = members[0];
	for (u32 i = 1; i < witness->classes; i++)
		found &= members[i] >> i;
	for (u32 times = 1; times < witness->times; times *= 2)
		found &= found >> min_t(u32, times, witness->times - times);
	return found & witness->starts;
}

#endif
