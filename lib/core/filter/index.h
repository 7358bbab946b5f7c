/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From the hash of some bytes of text to the terms that may lie there: a Bloom filter, then a table. */
#ifndef TRAWL_INDEX_H
#define TRAWL_INDEX_H

#include "../search/search.h"

/* The powers of two of the bytes that suit a first and a second-level cache. */
#define TRAWL_SMALL_TABLE 15
#define TRAWL_LARGE_TABLE 19

struct trawl_index_entry {
	u32 id;
	u16 tail;
	u16 tag; /* more bits of the hash */
};

struct trawl_index {
	u32 *bloom; /* both bits of a key are in one word */
	u32 bloom_shift, slot_shift; /* from a hash to its word, and its slot */
	u32 *slot; /* each slot's first entry; they end where the next slot's begin */
	struct trawl_index_entry *entry;
};

static __always_inline u64 trawl_key_hash(u64 head, u64 tail)
{
	return head * 0xc2b2ae3d27d4eb4fULL + tail * 0x165667b19e3779fbULL;
}

static __always_inline bool trawl_index_may_hold(const struct trawl_index *index, u64 hash)
{
	u32 word = index->bloom[hash >> index->bloom_shift];

	return word >> (hash >> 32 & 31) & word >> (hash >> 37 & 31) & 1;
}

/* Confirms the terms with @hash, whose tails count from @at. */
void trawl_index_confirm(const struct trawl_index *index, struct trawl_search *search, u64 hash,
			 size_t at);

struct trawl_index_key;

/* All zero for none. */
struct trawl_index_keys {
	struct trawl_index_key *key;
	size_t count, room;
};

int trawl_index_reserve(struct trawl_builder *builder, struct trawl_index_keys *keys, size_t count);
/* A key with a @tail of 0 is only for trawl_index_may_hold(). */
int trawl_index_add(struct trawl_builder *builder, struct trawl_index_keys *keys, u64 hash, u32 id,
		    u32 tail);
/* Also sets the tails and the worst cost of @filter. */
int trawl_index_build(struct trawl_builder *builder, const struct trawl_terms *terms,
		      const struct trawl_index_keys *keys, struct trawl_index *index,
		      struct trawl_filter *filter);

/* The cells, as a power of two, of a table for @keys; @small and @large are what the caches hold. */
u32 trawl_table_bits(u64 keys, u32 small, u32 large);

#endif
