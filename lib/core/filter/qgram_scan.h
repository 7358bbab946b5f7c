/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The loops of qgram.h, written once. Include a vector layer first. The looks
 * themselves are scalar, since plain loads beat vector gathers; vectors find
 * the stretches that need none.
 */
#ifndef TRAWL_QGRAM_SCAN_H
#define TRAWL_QGRAM_SCAN_H

#include "qgram.h"

/* A round ends after this many bytes, or when this many looks have passed. */
#define ROUND_BYTES 4096
#define ENOUGH_PASSED 64
/* Looks are taken in bursts, and their results kept in a word, so that none costs a branch. */
#define BURST 8
#define BATCH 64

struct round {
	const u8 *grams, *text; /* offsets count from @text */
	size_t len, stride;
	u64 mask;
	u32 shift, gram;
	bool packed;
	u16 *passed;
	size_t count;
};

static __always_inline u64 test_gram(const struct round *r, u64 bytes)
{
	u64 cell = trawl_gram_hash(r->mask, bytes) >> r->shift;

	return r->packed ? ((const u32 *)r->grams)[cell / 32] >> cell % 32 & 1 : r->grams[cell];
}

/* The gram that starts stride - 1 bytes after @at covers the windows from @at on. */
static __always_inline void look_at(struct round *r, size_t at)
{
	const u8 *gram = r->text + at + r->stride - 1;

	r->passed[r->count] = at;
	r->count += test_gram(r, at + r->stride + 7 > r->len ? trawl_load_short(gram, r->gram) :
							       trawl_load64(gram));
}

/* Returns a bit for each look that passed, the last lowest. */
static __always_inline u64 look_in_bursts(const struct round *r, size_t *at, size_t stop)
{
	const u8 *gram = r->text + *at + r->stride - 1, *end = r->text + stop + r->stride - 1;
	u64 passed = 0;

	do {
#pragma GCC unroll 8
		for (u32 i = 0; i < BURST; i++, gram += r->stride) {
			passed = 2 * passed + test_gram(r, trawl_load64(gram));
			/* Or the compiler regroups the sums, and runs out of registers. */
			asm("" : "+r"(passed));
		}
	} while (gram < end);
	*at = gram - r->text - (r->stride - 1);
	return passed;
}

/* Returns the first window that it did not cover. */
static __always_inline size_t look_along(struct round *r, size_t at, size_t stop)
{
	const size_t stride = r->stride, reach = BURST * stride + 7;
	const size_t whole = r->len > reach ? min_t(size_t, stop, r->len - reach) : 0;

	while (at < whole && r->count < ENOUGH_PASSED) {
		u64 passed = look_in_bursts(r, &at, min_t(size_t, whole, at + BATCH * stride));

		/* The first two cost no branch. */
#pragma GCC unroll 2
		for (u32 i = 0; i < 2; i++, passed &= passed - 1) {
			r->passed[r->count] = at - (__ffs64(passed | BIT_ULL(63)) + 1) * stride;
			r->count += passed != 0;
		}
		for (; passed; passed &= passed - 1)
			r->passed[r->count++] = at - (__ffs64(passed) + 1) * stride;
	}
	for (; at < stop && r->count < ENOUGH_PASSED; at += stride)
		look_at(r, at);
	return at;
}

#if VEC_BYTES > 8

/* The looks that are taken in a row before the text is tested again. */
#define FAMILIAR_LOOKS 256

/* The lanes from which a window's first bytes are all ones that some window has. */
static __always_inline u64 familiar_runs(const struct trawl_qgram *qgram, const u8 *text)
{
	u64 lanes = hit_lanes(accepting(load_column(&qgram->familiar), text));

	lanes &= lanes >> qgram->run_steps[0];
	lanes &= lanes >> qgram->run_steps[1];
	return lanes & (lanes >> qgram->run_steps[2]);
}

/* Most traffic is encrypted or compressed, and holds no run that a list of words could match. */
static __always_inline size_t take_looks(struct round *r, const struct trawl_qgram *qgram,
					 size_t stop)
{
	size_t at = 0;

	while (at < stop && r->count < ENOUGH_PASSED) {
		size_t from = at, looks = FAMILIAR_LOOKS;
		u64 lanes = 0;

		while (at < stop && at + VEC_BYTES <= r->len &&
		       !(lanes = familiar_runs(qgram, r->text + at)))
			at += VEC_BYTES - (TRAWL_MAX_RUN - 1);
		if (at > from && lanes) {
			at += __ffs64(lanes);
			looks = BURST;
		}
		at = look_along(r, at, min_t(size_t, stop, at + looks * r->stride));
	}
	return at;
}

#else

static __always_inline size_t take_looks(struct round *r, const struct trawl_qgram *qgram,
					 size_t stop)
{
	return look_along(r, 0, stop);
}

#endif

static __always_inline size_t scan_grams(const struct trawl_qgram *qgram,
					 struct trawl_search *search, size_t at, size_t stop,
					 bool packed)
{
	u16 passed[ENOUGH_PASSED + BATCH] __uninitialized;

	while (at < stop) {
		struct round r = {
			.grams = qgram->grams,
			.text = search->text + at,
			.len = search->len - at,
			.stride = qgram->stride,
			.mask = qgram->gram_mask,
			.shift = qgram->gram_shift,
			.gram = qgram->gram,
			.packed = packed,
			.passed = passed,
		};
		size_t done = take_looks(&r, qgram, min_t(size_t, stop - at, ROUND_BYTES));

		if (r.count)
			trawl_qgram_follow_up(qgram, search, at, passed, r.count);
		at += done;
		if (r.count && trawl_filter_should_stop(&qgram->filter, search, at))
			break;
	}
	return min_t(size_t, at, stop);
}

static size_t scan_qgram(const struct trawl_filter *filter, struct trawl_search *search,
			 size_t first, size_t stop)
{
	const struct trawl_qgram *qgram = (const struct trawl_qgram *)filter;

	if (qgram->packed)
		return scan_grams(qgram, search, first, stop, true);
	return scan_grams(qgram, search, first, stop, false);
}

#endif
