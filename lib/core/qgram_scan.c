// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "qgram.h"

/* Looks are taken in batches, without branching on what each one finds. */
#define BATCH 64
/* A guess at what testing one window costs. */
#define WINDOW_CYCLES 3

static noinline void look_up(const struct trawl_qgram *qgram, struct trawl_search *search,
			     size_t at)
{
	u64 hash = trawl_slot_hash(trawl_hash_window_at(qgram, search->text + at));
	const u32 *slot = &qgram->slot[hash >> qgram->slot_shift];

	search->spent += 8 * WINDOW_CYCLES;
	for (u32 i = slot[0]; i < slot[1]; i++)
		if (qgram->entry[i].tag == trawl_slot_tag(hash))
			trawl_confirm(search, at + qgram->entry[i].tail, qgram->entry[i].id);
}

/* A bit for each of the windows that start at @first and the stride - 1 places after it. */
static __always_inline u32 test_windows(const struct trawl_qgram *qgram,
					const struct trawl_search *search, size_t first)
{
	size_t second = qgram->filter.window > 8 ? qgram->filter.window - 8 : 0;
	const u8 *text = search->text + first;
	u32 passed = 0;

	if (likely(first + qgram->stride + second + 7 <= search->len)) {
		for (size_t i = qgram->stride; i--;) {
			u64 hash = trawl_window_hash(qgram, trawl_load64(text + i),
						     trawl_load64(text + i + second));

			passed += passed +
				  trawl_test_bit(qgram->window_bits, hash >> qgram->window_shift);
		}
		return passed;
	}

	for (u32 i = 0; i < qgram->stride && first + i + qgram->filter.window <= search->len; i++) {
		u64 hash = trawl_hash_window_at(qgram, text + i);

		passed |= trawl_test_bit(qgram->window_bits, hash >> qgram->window_shift) << i;
	}
	return passed;
}

static __always_inline u32 test_gram(const struct trawl_qgram *qgram, u64 bytes)
{
	return trawl_test_bit(qgram->gram_bits, trawl_gram_hash(qgram, bytes) >> qgram->gram_shift);
}

/* Takes @count looks from @gram on, and returns a bit for each that passed, the last lowest. */
static __always_inline u64 look(const struct trawl_qgram *qgram, const u8 *gram, size_t count)
{
	size_t stride = qgram->stride;
	u64 passed = 0;

	for (; count >= 4; count -= 4, gram += 4 * stride)
		passed = 16 * passed + 8 * test_gram(qgram, trawl_load64(gram)) +
			 4 * test_gram(qgram, trawl_load64(gram + stride)) +
			 2 * test_gram(qgram, trawl_load64(gram + 2 * stride)) +
			 test_gram(qgram, trawl_load64(gram + 3 * stride));
	for (; count; count--, gram += stride)
		passed = 2 * passed + test_gram(qgram, trawl_load64(gram));
	return passed;
}

static __always_inline void follow_up(const struct trawl_qgram *qgram, struct trawl_search *search,
				      size_t first)
{
	search->spent += (u64)qgram->stride * WINDOW_CYCLES;
	for (u32 windows = test_windows(qgram, search, first); windows; windows &= windows - 1)
		look_up(qgram, search, first + __ffs64(windows));
}

size_t trawl_qgram_scan_scalar(const struct trawl_filter *filter, struct trawl_search *search,
			       size_t at, size_t stop)
{
	const struct trawl_qgram *qgram = (const struct trawl_qgram *)filter;
	size_t stride = qgram->stride;
	/* The look at at + stride - 1 covers the windows from at on, and loads eight bytes. */
	size_t whole = search->len >= stride + 7 ? min_t(size_t, stop, search->len - stride - 6) :
						   0;

	while (at < whole) {
		size_t count = whole - at >= BATCH * stride ?
				       BATCH :
				       DIV_ROUND_UP((u32)(whole - at), (u32)stride);
		u64 passed = look(qgram, search->text + at + stride - 1, count);

		at += count * stride;
		if (!passed)
			continue;
		for (; passed; passed &= passed - 1)
			follow_up(qgram, search, at - (__ffs64(passed) + 1) * stride);
		if (trawl_filter_should_stop(filter, search, at))
			return min_t(size_t, at, stop);
	}
	for (; at < stop; at += stride)
		if (test_gram(qgram, trawl_load_short(search->text + at + stride - 1, qgram->gram)))
			follow_up(qgram, search, at);
	return stop;
}
