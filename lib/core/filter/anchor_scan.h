/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The loops of anchor.h, written once. Include a vector layer first. */
#ifndef TRAWL_ANCHOR_SCAN_H
#define TRAWL_ANCHOR_SCAN_H

#include "anchor.h"
#include "index_scan.h"

/* Marks are listed until there are this many, or this many bytes have gone by. */
#define ENOUGH_MARKS 48
#define LISTED_BYTES 8192
/* So many of a vector's marks are listed without a branch. */
#define USUAL_MARKS (1 + VEC_BYTES / 24)
/* A guess at what testing one shape costs. */
#define SHAPE_CYCLES 4

/* Suspects are tried once there are this many. */
#define ENOUGH_SUSPECTS (TRAWL_ENV_SMALL_STACK ? 8 : 48)
#define LONGER_KEYS 4

/* Tries @count suspects, and then the longer keys of each. */
static noinline bool try_keys(const struct trawl_anchors *anchors, struct trawl_search *search,
			      size_t base, const u64 *suspects, size_t count)
{
	u64 keys[ENOUGH_SUSPECTS + LONGER_KEYS] __uninitialized;
	size_t listed = 0;

	for (size_t i = 0; i < count; i++) {
		u16 place = suspects[i];
		size_t at = base + place;

		keys[listed++] = suspects[i];
#pragma GCC unroll 4
		for (u32 k = 0; k < LONGER_KEYS; k++) {
			u64 longer;

			if (!anchors->has_longer_keys || at < 8 + BIT(k))
				break;
			longer = trawl_longer_key(suspects[i], search->text, at, BIT(k),
						  anchors->fold);
			keys[listed] = trawl_suspect(longer, place);
			listed += trawl_may_hold(anchors->index.bloom, longer);
		}
		if (listed >= ENOUGH_SUSPECTS || i + 1 == count) {
			if (!try_suspects(&anchors->index, search, base, keys, listed))
				return false;
			listed = 0;
		}
	}
	return true;
}

static noinline bool test_marks(const struct trawl_anchors *anchors, struct trawl_search *search,
				size_t base, const u16 *marks, size_t count)
{
	u64 suspects[ENOUGH_SUSPECTS + TRAWL_SHAPES] __uninitialized;
	const struct trawl_bloom bloom = anchors->index.bloom;
	const u32 shapes = anchors->shapes;
	size_t listed = 0;

	search->spent += count * shapes * SHAPE_CYCLES;
	for (size_t i = 0; i < count; i++) {
		u64 before, after;

		trawl_load_around(search->text, search->len, base + marks[i], &before, &after);
		for (u32 k = 0; k < shapes; k++) {
			u64 hash = trawl_key_hash(before & anchors->shape[k].before,
						  after & anchors->shape[k].after);

			suspects[listed] = trawl_suspect(hash, marks[i]);
			listed += trawl_may_hold(bloom, hash);
		}
		if (unlikely(listed >= ENOUGH_SUSPECTS)) {
			if (!try_keys(anchors, search, base, suspects, listed))
				return false;
			listed = 0;
		}
	}
	return !listed || try_keys(anchors, search, base, suspects, listed);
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

			if (VEC_BYTES > 8)
				trawl_fetch_ahead(search->text + at, VEC_BYTES);
#pragma GCC unroll 4
			for (u32 i = 0; i < USUAL_MARKS; i++, lanes &= lanes - 1) {
				marks[count] = at - base +
					       __ffs64(lanes | BIT_ULL(63)) / VEC_LANE_BITS;
				count += lanes != 0;
			}
			for (; lanes; lanes &= lanes - 1)
				marks[count++] = at - base + __ffs64(lanes) / VEC_LANE_BITS;
		}
		if (count && !test_marks(anchors, search, base, marks, count))
			return base;
		if (trawl_filter_should_stop(filter, search, at))
			break;
	}
	return min_t(size_t, at, stop);
}

#endif
