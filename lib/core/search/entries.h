/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The entries of a set, arranged for judging one whole name.
 *
 * Fixed entries are in a hash table, in which each suffix of the name is looked
 * up. The hash takes words of eight bytes from the name's end, so one pass
 * gives it for every suffix. The name's start counts as a dot:
 *
 *	.ww  w.ads.ex  ample.io		the words, the last one first
 *	                    .io		suffixes: each is hashed as the part
 *	          .ex  ample.io		from its dot to the end of its word,
 *	      .ads.ex  ample.io		after the whole words to its right
 *
 * A bucket of the table is a word of eight tags, each a byte of one entry's
 * hash. Most suffixes are in no entry, and cost one load and no comparison.
 *
 * Loose entries have a set of their own, of their expressions and of the
 * longest plain piece of a wildcard. A match there has its entry tried.
 */
#ifndef TRAWL_ENTRIES_H
#define TRAWL_ENTRIES_H

#include "../pattern/entry.h"
#include "set.h"

#define TRAWL_BUCKET_WAYS 8
/* The most entries that are reported for one name. */
#define TRAWL_MAX_COVERING 32
/* The most conditions that must wait for the end of a search, at a bit of stack each. */
#define TRAWL_MAX_WAITING 2048

/* There is one for each pattern. It is all zero if that is no entry. */
struct trawl_kept_entry {
	u32 at; /* of a fixed entry's text, or a loose one's first condition */
	u32 flags : 20;
	u32 len : 12; /* in bytes, or in conditions */
};

struct trawl_entries {
	u64 *tags; /* a bucket's tags fill it from the low end, and none is 0 */
	u32 *way; /* the pattern that each tag stands for */
	u32 buckets;
	u32 shortest; /* fixed entry */
	struct trawl_kept_entry *entry;
	const u8 *term_pool, *own_pool;
	u32 flags; /* of all the entries together */
	bool is_amended; /* see plan/amend.h */
	bool has_others; /* some patterns are not entries */

	struct trawl_set *loose;
	u32 *condition_of; /* each pattern of @loose */
	struct trawl_condition *condition;
	u32 waiting; /* the first so many conditions are of entries with an expression and more */
};

/* A term has the text already, but in lower case. */
static inline bool trawl_has_own_text(u32 flags)
{
	return !trawl_entry_has_terms(flags) || flags & TRAWL_MATCH_CASE;
}

static inline const u8 *trawl_entry_text(const struct trawl_entries *entries,
					 const struct trawl_kept_entry *entry)
{
	return (trawl_has_own_text(entry->flags) ? entries->own_pool : entries->term_pool) +
	       entry->at;
}

/* The bytes before the whole words of a name, behind a dot, at the high end of a word. */
static __always_inline u64 trawl_first_word(const u8 *name, u32 len)
{
	return (trawl_load_short(name, len) << 8 | '.') << 8 * (7 - len % 8);
}

/* Setting the case bit of every byte is enough for a hash. */
static __always_inline u64 trawl_hash_word(u64 hash, u64 word)
{
	return trawl_stir(hash ^ (word | trawl_repeat(TRAWL_CASE_BIT)));
}

struct trawl_place {
	u32 bucket;
	u8 tag;
};

/* Of the suffix that starts at byte @dot of @word, when the words after it gave @hash. */
static __always_inline struct trawl_place trawl_place_of(const struct trawl_entries *entries,
							 u64 hash, u64 word, u32 dot)
{
	u8 tag;

	hash = trawl_hash_word(hash, word >> 8 * dot) * TRAWL_GOLDEN_RATIO;
	tag = hash >> 24;
	return (struct trawl_place){ (hash >> 32) * entries->buckets >> 32, tag + !tag };
}

static __always_inline u32 trawl_next_bucket(const struct trawl_entries *entries, u32 bucket)
{
	return bucket + 1 == entries->buckets ? 0 : bucket + 1;
}

static __always_inline bool trawl_bucket_is_full(u64 tags)
{
	return tags >> 56;
}

#endif
