/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The loops of qgram.h, written once. Include a vector layer first. The looks
 * themselves are scalar, since plain loads beat vector gathers; vectors find
 * the stretches that need none.
 */
#ifndef TRAWL_QGRAM_SCAN_H
#define TRAWL_QGRAM_SCAN_H

#include "index_scan.h"
#include "qgram.h"

/* Looks are taken in bursts, whose cells make a word, so that none costs a branch. */
#define BURST 8
#define BATCH_BURSTS (TRAWL_ENV_SMALL_STACK ? 16 : 64)
/* Cells are read this many at a time. */
#define CELL_GROUP (VEC_BYTES > 8 ? 64 : 8)
/* Windows are tested once this many are listed, or after this many bytes. */
#define ENOUGH_WINDOWS (TRAWL_ENV_SMALL_STACK ? 32 : 256)
#define ROUND_BYTES 8192
#define WINDOW_SUSPECTS (TRAWL_ENV_SMALL_STACK ? 16 : 128)
/* A guess at what listing and testing one window costs. */
#define WINDOW_CYCLES 7

/* The windows that looks have let by, as places counted from @base. */
struct round {
	size_t base, count;
	bool gave_up;
	u16 place[ENOUGH_WINDOWS + 64 + 1];
};

/* Returns how many @suspects it lists, having tested at least the first of the @places. */
static __always_inline size_t list_suspects(const struct trawl_qgram *qgram, const u8 *text,
					    size_t len, const u16 **places, const u16 *last,
					    u64 *suspects, size_t spread, bool is_long)
{
	const size_t window = qgram->filter.window, second = is_long ? window - 8 : 0;
	const struct trawl_bloom bloom = qgram->windows.bloom;
	const u64 mask = qgram->window_mask;
	const u16 *next = *places;
	size_t count = 0;

	do {
		size_t at = *next++, stop = at + spread;

		do {
			u64 hash;

			if (likely(at + second + 8 <= len))
				hash = trawl_window_hash(mask, trawl_load64(text + at),
							 trawl_load64(text + at + second));
			else if (at + window <= len)
				hash = trawl_hash_window_at(qgram, text + at);
			else
				break;
			suspects[count] = trawl_suspect(hash, at);
			count += trawl_may_hold(bloom, hash);
		} while (++at < stop);
	} while (next < last && count < WINDOW_SUSPECTS);
	*places = next;
	return count;
}

static noinline void test_windows(const struct trawl_qgram *qgram, struct trawl_search *search,
				  struct round *r)
{
	u64 suspects[WINDOW_SUSPECTS + TRAWL_MAX_WINDOW] __uninitialized;
	const u16 *next = r->place, *last = r->place + r->count;
	const u8 *text = search->text + r->base;
	size_t len = search->len - r->base, count;

	search->spent += r->count * qgram->spread * WINDOW_CYCLES;
	r->count = 0;
	while (next < last && !r->gave_up) {
		if (qgram->spread > 1)
			count = list_suspects(qgram, text, len, &next, last, suspects,
					      qgram->spread, qgram->filter.window > 8);
		else if (qgram->filter.window > 8)
			count = list_suspects(qgram, text, len, &next, last, suspects, 1, true);
		else
			count = list_suspects(qgram, text, len, &next, last, suspects, 1, false);
		if (count)
			r->gave_up = !try_suspects(&qgram->windows, search, r->base, suspects,
						   count);
	}
}

/* Fills in a cell for each look from @gram on, in whole bursts, up to @end. Returns how many. */
static __always_inline size_t look_in_bursts(const struct trawl_qgram *qgram, const u8 *gram,
					     const u8 *end, u8 *cells, bool folds, bool packed)
{
	const u64 mask = qgram->gram_mask, multiplier = qgram->multiplier;
	const size_t stride = qgram->stride, shift = qgram->gram_shift;
	const u8 *table = qgram->grams;
	u8 *next = cells;

	for (; gram < end; next += BURST) {
#pragma GCC unroll 8
		for (u32 i = 0; i < BURST; i++, gram += stride) {
			u64 cell = (trawl_load64(gram) & (folds ? mask : U64_MAX)) * multiplier >>
				   shift;

			next[i] = packed ? ((const u32 *)table)[cell / 32] >> cell % 32 & 1 :
					   table[cell];
		}
	}
	return next - cells;
}

/*
 * Takes the looks for the windows in [at, stop), and returns how many. The gram
 * that starts stride - 1 bytes after a place covers the windows from there on.
 */
static noinline size_t take_looks(const struct trawl_qgram *qgram,
				  const struct trawl_search *search, size_t at, size_t stop,
				  u8 *cells)
{
	const size_t stride = qgram->stride, reach = BURST * stride + 7;
	const u8 *grams = search->text + stride - 1;
	size_t looks = 0;

	if (at + reach < search->len) {
		const u8 *end = grams + min_t(size_t, stop, search->len - reach);

		if (qgram->packed)
			looks = look_in_bursts(qgram, grams + at, end, cells, true, true);
		else if (qgram->folds)
			looks = look_in_bursts(qgram, grams + at, end, cells, true, false);
		else
			looks = look_in_bursts(qgram, grams + at, end, cells, false, false);
	}
	for (at += looks * stride; at < stop; at += stride) {
		u64 bytes = at + stride + 7 > search->len ?
				    trawl_load_short(grams + at, qgram->gram) :
				    trawl_load64(grams + at);
		u64 cell = trawl_gram_hash(qgram, bytes) >> qgram->gram_shift;

		cells[looks++] = qgram->packed ?
					 ((const u32 *)qgram->grams)[cell / 32] >> cell % 32 & 1 :
					 qgram->grams[cell];
	}
	memset(cells + looks, 0, CELL_GROUP);
	return looks;
}

/* A bit for each burst, of the CELL_GROUP at @cells, in which some look passed. */
static __always_inline u64 busy_bursts(const u8 *cells)
{
#if VEC_BYTES > 8
	u64 looks = 0;

#pragma GCC unroll 2
	for (u32 i = 0; i < CELL_GROUP; i += VEC_BYTES)
		looks |= vec_zero_lanes(vec_load(cells + i)) << i;
	/* The product brings the top bits of the eight bytes together. */
	return trawl_nonzero_bytes(~looks) * 0x0002040810204081ULL >> 56;
#else
	return trawl_load64(cells) != 0;
#endif
}

/* The first @usual windows of a burst are listed without a branch. */
static __always_inline void list_windows(const struct trawl_qgram *qgram,
					 struct trawl_search *search, struct round *r, size_t at,
					 const u8 *cells, u64 busy, u32 usual)
{
	const size_t stride = qgram->stride, offset = at - r->base;
	size_t count = r->count;

	for (; busy; busy &= busy - 1) {
		size_t look = BURST * __ffs64(busy), first = offset + look * stride;
		u64 bits = trawl_load64(cells + look);

		do {
			r->place[count++] = first + qgram->place[__ffs64(bits)];
			bits &= bits - 1;
#pragma GCC unroll 4
			for (u32 k = 1; k < usual; k++, bits &= bits - 1) {
				r->place[count] = first + qgram->place[__ffs64(bits | BIT_ULL(63))];
				count += bits != 0;
			}
		} while (unlikely(bits));
		if (unlikely(count >= ENOUGH_WINDOWS)) {
			r->count = count;
			test_windows(qgram, search, r);
			count = 0;
		}
	}
	r->count = count;
}

/* Lists the windows that one batch of looks lets by. Returns the first that it did not cover. */
static __always_inline size_t look_along(const struct trawl_qgram *qgram,
					 struct trawl_search *search, struct round *r, size_t at,
					 size_t stop)
{
	u8 cells[BATCH_BURSTS * BURST + CELL_GROUP] __uninitialized;
	size_t looks = take_looks(qgram, search, at, stop, cells);
	u64 busy = 0;

	for (size_t look = 0; look < looks; look += CELL_GROUP)
		busy |= busy_bursts(cells + look) << look / BURST;
	/* Where most bursts are busy, each holds many windows. */
	if (VEC_BYTES > 8 && hweight64(busy) > BATCH_BURSTS * 5 / 8)
		list_windows(qgram, search, r, at, cells, busy, 4);
	else
		list_windows(qgram, search, r, at, cells, busy, 2);
	return at + looks * qgram->stride;
}

#if VEC_BYTES > 8

/* The lanes from which a window's first bytes are all ones that some window has. */
static __always_inline u64 familiar_runs(const struct trawl_qgram *qgram, const u8 *text)
{
	u64 lanes = hit_lanes(accepting(load_column(&qgram->familiar), text));

	lanes &= lanes >> qgram->run_steps[0];
	lanes &= lanes >> qgram->run_steps[1];
	return lanes & (lanes >> qgram->run_steps[2]);
}

/*
 * Most traffic is encrypted or compressed, and holds no run that a list of words
 * could match. Moves @at over that, and returns how many bursts to take next.
 */
static __always_inline size_t skip_foreign(const struct trawl_qgram *qgram,
					   const struct trawl_search *search, size_t *at,
					   size_t stop)
{
	size_t from = *at;
	u64 lanes = 0;

	while (*at < stop && *at + VEC_BYTES <= search->len &&
	       !(lanes = familiar_runs(qgram, search->text + *at)))
		*at += VEC_BYTES - (TRAWL_MAX_RUN - 1);
	if (*at == from || !lanes)
		return BATCH_BURSTS;
	*at += __ffs64(lanes);
	return 1;
}

#else

static __always_inline size_t skip_foreign(const struct trawl_qgram *qgram,
					   const struct trawl_search *search, size_t *at,
					   size_t stop)
{
	return BATCH_BURSTS;
}

#endif

static size_t scan_qgram(const struct trawl_filter *filter, struct trawl_search *search, size_t at,
			 size_t stop)
{
	const struct trawl_qgram *qgram = (const struct trawl_qgram *)filter;
	struct round r __uninitialized;

	while (at < stop) {
		size_t end = min_t(size_t, stop, at + ROUND_BYTES);
		u64 spent = search->spent;

		r.base = at;
		r.count = 0;
		r.gave_up = false;
		while (at < end && search->spent == spent) {
			size_t bytes = skip_foreign(qgram, search, &at, end) * BURST *
				       qgram->stride;

			if (at < end)
				at = look_along(qgram, search, &r, at,
						min_t(size_t, end, at + bytes));
		}
		if (r.count)
			test_windows(qgram, search, &r);
		if (r.gave_up)
			return r.base;
		if (trawl_filter_should_stop(filter, search, at))
			break;
	}
	return min_t(size_t, at, stop);
}

#endif
