/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filter for long lists. Each piece of a term is represented by one window
 * of w bytes. A window holds w - q + 1 grams of q bytes, so looking at one gram
 * of the text in every w - q + 1 cannot step over it. With w = 9 and q = 6:
 *
 *	text	..inserting..		grams of the window "inserting":
 *	looks	^   ^   ^		insert nserti sertin erting
 *
 * The second look finds "sertin" in the bitmap of grams. The four windows that
 * could hold it are tested in a second bitmap, and the one that passes is
 * looked up in a hash table, which names the terms to confirm.
 *
 * Bytes are folded before hashing, so that case, and most of a class, is lost.
 * A window with classes is entered once for each way of filling them in.
 */
#ifndef TRAWL_QGRAM_H
#define TRAWL_QGRAM_H

#include "rarity.h"
#include "search.h"

#define TRAWL_MAX_GRAM 8
#define TRAWL_MAX_WINDOW 16
/* Under this fold no class has more than 32 members, so any one position fits the limit. */
#define TRAWL_PICTURE_FOLD 0x1f
#define TRAWL_MAX_VARIANTS 32
/* 2^18 bits fit a first-level cache. */
#define TRAWL_SMALL_BITMAP 18

struct trawl_qgram_entry {
	u32 id;
	u16 tail;
	u16 tag; /* more bits of the window's hash */
};

struct trawl_qgram {
	struct trawl_filter filter;
	u64 gram_mask, window_mask; /* the fold, on the bytes that count */
	u32 gram, stride;
	u32 gram_shift, window_shift, slot_shift; /* from a hash to an index */
	u32 *gram_bits, *window_bits;
	u32 *slot; /* each slot's first entry; they end where the next slot's begin */
	struct trawl_qgram_entry *entry;
};

static __always_inline u64 trawl_gram_hash(const struct trawl_qgram *qgram, u64 bytes)
{
	return (bytes & qgram->gram_mask) * 0x9e3779b97f4a7c15ULL;
}

/* From a window's first and last eight bytes, which are the same in a short one. */
static __always_inline u64 trawl_window_hash(const struct trawl_qgram *qgram, u64 head, u64 tail)
{
	return (head & qgram->window_mask) * 0xc2b2ae3d27d4eb4fULL +
	       (tail & qgram->window_mask) * 0x165667b19e3779fbULL;
}

static __always_inline u64 trawl_hash_window_at(const struct trawl_qgram *qgram, const u8 *window)
{
	u32 len = qgram->filter.window;
	u64 head = trawl_load_short(window, len);

	return trawl_window_hash(qgram, head, len > 8 ? trawl_load64(window + len - 8) : head);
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

static __always_inline u32 trawl_test_bit(const u32 *bits, u64 index)
{
	return bits[index / 32] >> index % 32 & 1;
}

size_t trawl_qgram_scan_scalar(const struct trawl_filter *filter, struct trawl_search *search,
			       size_t first, size_t stop);

/* For each symbol, the values that it has under TRAWL_PICTURE_FOLD. Scratch memory, or NULL. */
u32 *trawl_fold_symbols(struct trawl_builder *builder, const struct trawl_terms *terms);

/* The longest window that every piece of @term can supply. */
u32 trawl_qgram_reach(const struct trawl_terms *terms, const u32 *folded,
		      const struct trawl_term *term, u32 *variants);

/* The size of a bitmap for @keys, as a power of two. */
u32 trawl_qgram_bitmap_bits(u64 keys);

/* Every term of the group must reach @window. */
struct trawl_filter *trawl_qgram_build(struct trawl_builder *builder,
				       const struct trawl_rarity *rarity, const u32 *folded,
				       const struct trawl_group *group, u32 gram, u32 window);

#endif
