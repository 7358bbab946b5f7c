/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loops of anchor.h, written once. Include a vector layer first. */
#ifndef TRAWL_ANCHOR_SCAN_H
#define TRAWL_ANCHOR_SCAN_H

#include "anchor.h"

/* Marks are listed until there are this many, or this many bytes have gone by. */
#define ENOUGH_MARKS 48
#define LISTED_BYTES 8192
/* So many of a vector's marks are listed without a branch. */
#define USUAL_MARKS (1 + VEC_BYTES / 24)
/* A guess at what testing one shape costs. */
#define SHAPE_CYCLES 4

static __always_inline void test_mark(const struct trawl_anchors *anchors,
				      struct trawl_search *search, size_t at)
{
	u64 before, after;

	trawl_load_around(search->text, search->len, at, &before, &after);
	for (u32 i = 0; i < anchors->shapes; i++) {
		u64 hash = trawl_key_hash(before & anchors->shape[i].before,
					  after & anchors->shape[i].after);

		if (unlikely(trawl_index_may_hold(&anchors->index, hash)))
			trawl_anchors_confirm(anchors, search, hash, at);
	}
}

/* The last vector steps back, so as to end where the text does. */
static __always_inline u64 marks_at(const struct trawl_search *search, u64 mark, size_t at)
{
	size_t start = min_t(size_t, at, search->len - VEC_BYTES);

#if VEC_BYTES == 8
	if (unlikely(search->len < VEC_BYTES))
		return vec_zero_lanes((struct vec){
			trawl_load_short(search->text + at, search->len - at) ^ mark });
#endif
	return vec_zero_lanes(vec_xor(vec_load(search->text + start), vec_splat(mark))) >>
	       (at - start) * VEC_LANE_BITS;
}

static size_t scan_anchors(const struct trawl_filter *filter, struct trawl_search *search,
			   size_t at, size_t stop)
{
	const struct trawl_anchors *anchors = (const struct trawl_anchors *)filter;
	u16 marks[ENOUGH_MARKS + VEC_BYTES] __uninitialized;

	while (at < stop) {
		size_t base = at, count = 0;

		for (size_t end = min_t(size_t, stop, at + LISTED_BYTES);
		     at < end && count < ENOUGH_MARKS; at += VEC_BYTES) {
			u64 lanes = marks_at(search, anchors->mark, at);

#pragma GCC unroll 4
			for (u32 i = 0; i < USUAL_MARKS; i++, lanes &= lanes - 1) {
				marks[count] = at - base +
					       __ffs64(lanes | BIT_ULL(63)) / VEC_LANE_BITS;
				count += lanes != 0;
			}
			for (; lanes; lanes &= lanes - 1)
				marks[count++] = at - base + __ffs64(lanes) / VEC_LANE_BITS;
		}
		for (size_t i = 0; i < count; i++)
			test_mark(anchors, search, base + marks[i]);
		search->spent += count * anchors->shapes * SHAPE_CYCLES;
		if (trawl_filter_should_stop(filter, search, at))
			break;
	}
	return min_t(size_t, at, stop);
}

#endif
