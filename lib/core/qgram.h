/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filter for long lists. Each piece of a term is represented by one window
 * of w bytes. A window holds w - q + 1 grams of q bytes, so looking at one gram
 * of the text in every w - q + 1 cannot step over it. With w = 9 and q = 6:
 *
 *	text	..inserting..		grams of the window "inserting":
 *	looks	^   ^   ^		insert nserti sertin erting
 *
 * The second look finds "sertin" in the table of grams. The four windows that
 * could hold it are tested in a Bloom filter, and the one that passes is
 * looked up in a hash table, which names the terms to confirm.
 *
 * In a list of names, addresses or paths, each term has some mark like "." that
 * is rare in the text. Then every window is chosen to hold that anchor, and
 * looks are taken only where the text has one.
 *
 * Bytes are folded before hashing, so that case, and most of a class, is lost.
 * A window with classes is entered once for each way of filling them in.
 */
#ifndef TRAWL_QGRAM_H
#define TRAWL_QGRAM_H

#include "column.h"
#include "rarity.h"
#include "search.h"

#define TRAWL_MAX_GRAM 8
#define TRAWL_MAX_WINDOW 16
#define TRAWL_MAX_RUN 8
/* Under this fold no class has more than 32 members, so any one position fits the limit. */
#define TRAWL_PICTURE_FOLD 0x1f
#define TRAWL_MAX_VARIANTS 32
/* Up to this many grams have a byte for each hash, which is quicker to test than a bit. */
#define TRAWL_UNPACKED_GRAMS 16384

/* A Bloom filter that keeps both bits of a key in one word. */
struct trawl_bloom {
	u32 *bits;
	u32 shift; /* from a hash to its word */
};

#define TRAWL_NO_ANCHOR (-1)

struct trawl_qgram_shape {
	u32 gram, window;
	int anchor;
};

struct trawl_qgram_entry {
	u32 id;
	u16 tail;
	u16 tag; /* more bits of the window's hash */
};

struct trawl_qgram {
	struct trawl_filter filter;
	u64 gram_mask, window_mask; /* the fold, on the bytes that count */
	u32 gram, stride;
	u32 gram_shift, slot_shift; /* from a hash to an index */
	u8 *grams;
	bool packed; /* @grams is words of 32 cells */
	bool anchored; /* every window holds the anchor */
	u64 anchor; /* repeated in each byte */
	u8 run_steps[3]; /* they add up to the run's length, less one */
	struct trawl_column familiar; /* the bytes that windows hold */
	struct trawl_bloom windows;
	u32 *slot; /* each slot's first entry; they end where the next slot's begin */
	struct trawl_qgram_entry *entry;
};

static __always_inline u64 trawl_gram_hash(u64 mask, u64 bytes)
{
	return (bytes & mask) * 0x9e3779b97f4a7c15ULL;
}

/* From a window's first and last eight bytes, which are the same in a short one. */
static __always_inline u64 trawl_window_hash(u64 mask, u64 head, u64 tail)
{
	return (head & mask) * 0xc2b2ae3d27d4eb4fULL + (tail & mask) * 0x165667b19e3779fbULL;
}

static __always_inline u64 trawl_hash_window_at(const struct trawl_qgram *qgram, const u8 *window)
{
	u32 len = qgram->filter.window;
	u64 head = trawl_load_short(window, len);

	return trawl_window_hash(qgram->window_mask, head, len > 8 ? trawl_load64(window + len - 8) : head);
}

/* The low bits of a product depend on few bytes; mix them before the table uses them. */
static __always_inline u64 trawl_slot_hash(u64 window_hash)
{
	return (window_hash ^ window_hash >> 32) * 0x9e3779b97f4a7c15ULL;
}

static __always_inline u16 trawl_slot_tag(u64 slot_hash)
{
	return slot_hash >> 20;
}

static inline void trawl_bloom_add(struct trawl_bloom *bloom, u32 hash)
{
	bloom->bits[hash >> bloom->shift] |= 1U << (hash >> 5 & 31) | 1U << (hash >> 10 & 31);
}

static __always_inline u32 trawl_bloom_test(const struct trawl_bloom *bloom, u32 hash)
{
	u32 word = bloom->bits[hash >> bloom->shift];

	return word >> (hash >> 5 & 31) & word >> (hash >> 10 & 31) & 1;
}

/* Confirms the windows under the looks that passed, at @places counted from @at. */
void trawl_qgram_follow_up(const struct trawl_qgram *qgram, struct trawl_search *search, size_t at,
			   const u16 *places, u32 count);

/* For each symbol, the values that it has under TRAWL_PICTURE_FOLD. Scratch memory, or NULL. */
u32 *trawl_fold_symbols(struct trawl_builder *builder, const struct trawl_terms *terms);

/* The longest window that every piece of @term can supply. */
u32 trawl_qgram_reach(const struct trawl_terms *terms, const u32 *folded,
		      const struct trawl_term *term, u32 *variants);

/* The cells in the table for this many @grams, as a power of two. */
u32 trawl_gram_table_bits(u64 grams);

/* Every term of the group must reach the window, and with an anchor, hold that in each piece. */
struct trawl_filter *trawl_qgram_build(struct trawl_builder *builder,
				       const struct trawl_rarity *rarity, const u32 *folded,
				       const struct trawl_group *group, struct trawl_qgram_shape shape);

#endif
