/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The filter for a few dozen terms, with or without classes. Their pieces are
 * shared out among eight buckets, one for each bit of a byte. A column says,
 * for one position, which buckets accept a byte: the answers for its two
 * halves are looked up by vector shuffles and combined. (The idea is that of
 * Hyperscan's Teddy.)
 *
 * Each piece is lined up so that its rarest run falls on the lead columns,
 * which are tested everywhere. The columns on either side are tested only
 * where the lead passes.
 *
 * Among letters or digits the high half of a byte says little. So a sketch may
 * come first: only the low halves of a few columns, at half the work for each.
 * A search that finds the sketch passing too often goes on without it.
 */
#ifndef TRAWL_BUCKETS_H
#define TRAWL_BUCKETS_H

#include "../pattern/rarity.h"
#include "../search/search.h"
#include "../simd/column.h"

#define TRAWL_BUCKETS 8
#define TRAWL_BUCKET_PIECES 96
#define TRAWL_MAX_LEAD 4
/* Columns on each side of the lead. */
#define TRAWL_FLANK 4
#define TRAWL_COLUMNS (TRAWL_MAX_LEAD + 2 * TRAWL_FLANK)

/* It tests this many columns, this far apart, from the lead's first. */
struct trawl_sketch {
	u32 tests, pitch;
};

#define TRAWL_SKETCHES 4
#define TRAWL_MAX_TESTS 8
extern const struct trawl_sketch trawl_sketches[TRAWL_SKETCHES];

static inline u32 trawl_sketch_span(const struct trawl_sketch *sketch)
{
	return (sketch->tests - 1) * sketch->pitch + 1;
}

/* Where in [from, to) of @term the @sketch is least likely to pass, and that chance. */
u32 trawl_place_sketch(const struct trawl_rarity *rarity, const struct trawl_terms *terms,
		       const struct trawl_term *term, u32 from, u32 to,
		       const struct trawl_sketch *sketch, u64 *chance);

struct trawl_bucket_piece {
	u32 id, tail;
};

struct trawl_buckets {
	struct trawl_filter filter; /* the window is the lead */
	const struct trawl_sketch *sketch; /* or NULL */
	/* The lead starts at TRAWL_FLANK. */
	struct trawl_column column[TRAWL_COLUMNS];
	/* Without vectors: the lead columns of each byte, a bit cleared where one accepts. */
	u32 rejects[256];
	u8 first_piece[TRAWL_BUCKETS + 1];
	struct trawl_bucket_piece piece[];
};

static __always_inline void trawl_confirm_buckets(const struct trawl_buckets *buckets,
						  struct trawl_search *search, size_t at, u8 hit)
{
	for (; hit; hit &= hit - 1) {
		u32 bucket = __ffs64(hit);

		for (u32 i = buckets->first_piece[bucket]; i < buckets->first_piece[bucket + 1];
		     i++)
			trawl_confirm(search, at + buckets->piece[i].tail, buckets->piece[i].id);
	}
}

size_t trawl_buckets_scan_scalar(const struct trawl_filter *filter, struct trawl_search *search,
				 size_t first, size_t stop);

/* The group has at most TRAWL_BUCKET_PIECES pieces, none shorter than @lead. */
struct trawl_filter *trawl_buckets_build(struct trawl_builder *builder,
					 const struct trawl_rarity *rarity,
					 const struct trawl_group *group, u32 lead,
					 const struct trawl_sketch *sketch);

#endif
