/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * From the hash of some bytes of text to the terms that may lie there: a Bloom
 * filter, then a table. Each entry of the table holds a check on its term's
 * last bytes, so that a term is seldom fetched unless it matches.
 */
#ifndef TRAWL_INDEX_H
#define TRAWL_INDEX_H

#include "../search/search.h"

/* The powers of two of the bytes that suit a first and a second-level cache. */
#define TRAWL_SMALL_TABLE 15
#define TRAWL_LARGE_TABLE 19

/* An entry's check covers up to this many of its term's last bytes. */
#define TRAWL_CHECKED_BYTES 15

struct trawl_index_entry {
	u32 id : 28;
	u32 checked : 4; /* bytes, which is 0 for a term with classes or errors */
	u16 tail;
	u16 check; /* more bits of the hash, plus a hash of those bytes */
};

struct trawl_bloom {
	u32 *words; /* both bits of a key are in one */
	u32 shift; /* from a hash to its word */
};

struct trawl_index {
	struct trawl_bloom bloom;
	u32 slot_shift; /* from a mixed hash to its slot */
	u32 *slot; /* each slot's first entry; they end where the next slot's begin */
	struct trawl_index_entry *entry;
	/* By the number of bytes checked: which of a word's last bytes count, less their case. */
	u64 check_mask[TRAWL_CHECKED_BYTES + 1];
};

static __always_inline u64 trawl_key_hash(u64 head, u64 tail)
{
	return head * 0xc2b2ae3d27d4eb4fULL + tail * 0x165667b19e3779fbULL;
}

static __always_inline bool trawl_may_hold(struct trawl_bloom bloom, u64 hash)
{
	u32 word = bloom.words[hash >> bloom.shift];

	return word >> (hash >> 32 & 31) & word >> (hash >> 37 & 31) & 1;
}

/* A suspect is a hash that the Bloom filter let by, with its place in the text as the low bits. */
static __always_inline u64 trawl_suspect(u64 hash, u16 place)
{
	return (hash & ~(u64)U16_MAX) | place;
}

/* The low bits of a product depend on few bytes; mix them before the table uses them. */
static __always_inline u64 trawl_index_mix(u64 suspect)
{
	return (suspect >> 16) * TRAWL_GOLDEN_RATIO;
}

static __always_inline u16 trawl_index_tag(u64 mixed)
{
	return mixed >> 24;
}

/* Hashes the @checked bytes before @end. It reads eight if they are fewer. */
static __always_inline u16 trawl_check_bytes(const struct trawl_index *index, const u8 *end,
					     u32 checked)
{
	u64 mask = index->check_mask[checked];

	return trawl_key_hash(trawl_load64(end - max_t(u32, checked, 8)) & mask,
			      trawl_load64(end - 8) & mask) >>
	       48;
}

struct trawl_index_key;

/* All zero for none. */
struct trawl_index_keys {
	struct trawl_index_key *key;
	size_t count, room;
};

int trawl_index_reserve(struct trawl_builder *builder, struct trawl_index_keys *keys, size_t count);
/* A key with a @tail of 0 is only for trawl_may_hold(). */
int trawl_index_add(struct trawl_builder *builder, struct trawl_index_keys *keys, u64 hash, u32 id,
		    u32 tail);
/* Also sets the tails and the worst cost of @filter. */
int trawl_index_build(struct trawl_builder *builder, const struct trawl_terms *terms,
		      const struct trawl_index_keys *keys, struct trawl_index *index,
		      struct trawl_filter *filter);

/* The cells, as a power of two, of a table for @keys; @small and @large are what the caches hold. */
u32 trawl_table_bits(u64 keys, u32 small, u32 large);

#endif
