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
 * could hold it are looked up in an index, which names the terms to confirm.
 *
 * Bytes are folded before hashing, so that case, and most of a class, is lost.
 * A window with classes is entered once for each way of filling them in.
 */
#ifndef TRAWL_QGRAM_H
#define TRAWL_QGRAM_H

#include "../pattern/rarity.h"
#include "../simd/column.h"
#include "index.h"

#define TRAWL_MAX_GRAM 8
#define TRAWL_MAX_WINDOW 16
#define TRAWL_MAX_RUN 8
/* Under this fold no class has more than 32 members, so any one position fits the limit. */
#define TRAWL_PICTURE_FOLD 0x1f
#define TRAWL_MAX_VARIANTS 32
/* Up to this many windows have a byte for each hash, which is quicker to test than a bit. */
#define TRAWL_UNPACKED_WINDOWS 32768

struct trawl_qgram {
	struct trawl_filter filter;
	u64 gram_mask, window_mask; /* the fold, on the bytes that count */
	u64 multiplier; /* of the grams' hash, with zeros that drop any later bytes */
	u32 gram, stride;
	u32 spread; /* the windows that one bit of a cell stands for */
	u32 gram_shift; /* from a hash to its cell */
	u8 *grams;
	bool packed; /* @grams is words of 32 cells */
	bool folds;
	u8 place[64]; /* of the first window for each bit of eight cells in a row */
	u8 run_steps[3]; /* they add up to the run's length, less one */
	struct trawl_column familiar; /* the bytes that windows hold */
	struct trawl_index windows;
};

static __always_inline u64 trawl_gram_hash(const struct trawl_qgram *qgram, u64 bytes)
{
	return (bytes & qgram->gram_mask) * qgram->multiplier;
}

/* From a window's first and last eight bytes, which are the same in a short one. */
static __always_inline u64 trawl_window_hash(u64 mask, u64 head, u64 tail)
{
	return trawl_key_hash(head & mask, tail & mask);
}

static __always_inline u64 trawl_hash_window_at(const struct trawl_qgram *qgram, const u8 *window)
{
	u32 len = qgram->filter.window;
	u64 head = trawl_load_short(window, len);

	return trawl_window_hash(qgram->window_mask, head,
				 len > 8 ? trawl_load64(window + len - 8) : head);
}

/* For each symbol, the values that it has under TRAWL_PICTURE_FOLD. Scratch memory, or NULL. */
u32 *trawl_fold_symbols(struct trawl_builder *builder, const struct trawl_terms *terms);

/* The longest window that every piece of @term can supply. */
u32 trawl_qgram_reach(const struct trawl_terms *terms, const u32 *folded,
		      const struct trawl_term *term, u32 *variants);

static inline bool trawl_packs_grams(u64 windows)
{
	return windows > TRAWL_UNPACKED_WINDOWS;
}

static inline u32 trawl_gram_spread(u64 windows, u32 stride)
{
	return trawl_packs_grams(windows) ? stride : DIV_ROUND_UP(stride, 8);
}

/* The cells in the table for this many @windows, as a power of two. */
u32 trawl_gram_table_bits(u64 windows, u32 stride);

/* Every term of the group must reach @window. */
struct trawl_filter *trawl_qgram_build(struct trawl_builder *builder,
				       const struct trawl_rarity *rarity, const u32 *folded,
				       const struct trawl_group *group, u32 gram, u32 window);

#endif
