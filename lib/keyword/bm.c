// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bm.h"

static __always_inline void scan(const struct trawl_bm *bm, struct trawl_search *search, size_t at,
				 size_t to, enum trawl_detail order, enum trawl_detail skip,
				 enum trawl_detail shifter)
{
	const struct trawl_keywords *keys = &bm->matcher.keys;
	const u8 *text = search->text;
	u32 len = keys->longest;

	while (at + len <= to) {
		u32 agreed, skipped = skip == TRAWL_NO_SKIP ?
					      0 :
					      bm->skip[text[at + bm->skip_position]];

		if (skipped) {
			at += skip == TRAWL_SKIP_FIRST ? 1 : skipped;
			continue;
		}
		agreed = trawl_attempt(keys, &bm->order, order, text + at);
		if (unlikely(agreed == len))
			to = trawl_found(keys, keys->word, search, at + len, to);
		if (shifter == TRAWL_BY_SUNDAY && at + len >= to)
			return;
		at += trawl_bm_shift(bm, order, shifter, text + at, agreed);
	}
}

/* These choose among inlined copies of scan(), once for a whole span. */
static __always_inline void with_shifter(const struct trawl_bm *bm, struct trawl_search *search,
					 size_t from, size_t to, enum trawl_detail order,
					 enum trawl_detail skip)
{
	if (trawl_has(bm->details, TRAWL_BY_MI1))
		scan(bm, search, from, to, order, skip, TRAWL_BY_MI1);
	else if (trawl_has(bm->details, TRAWL_BY_MI2))
		scan(bm, search, from, to, order, skip, TRAWL_BY_MI2);
	else
		scan(bm, search, from, to, order, skip, TRAWL_BY_ONE);
}

static __always_inline void with_skip(const struct trawl_bm *bm, struct trawl_search *search,
				      size_t from, size_t to, enum trawl_detail order)
{
	if (trawl_has(bm->details, TRAWL_NO_SKIP))
		with_shifter(bm, search, from, to, order, TRAWL_NO_SKIP);
	else if (trawl_has(bm->details, TRAWL_SKIP_FIRST))
		with_shifter(bm, search, from, to, order, TRAWL_SKIP_FIRST);
	else
		with_shifter(bm, search, from, to, order, TRAWL_SKIP_LAST);
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_bm *bm = (const struct trawl_bm *)automaton;

	if (trawl_has(bm->details, TRAWL_BY_HORSPOOL))
		scan(bm, search, from, to, TRAWL_REVERSE, TRAWL_SKIP_LAST, TRAWL_BY_HORSPOOL);
	else if (trawl_has(bm->details, TRAWL_BY_SUNDAY))
		scan(bm, search, from, to, TRAWL_FORWARD, TRAWL_NO_SKIP, TRAWL_BY_SUNDAY);
	else if (trawl_has(bm->details, TRAWL_FORWARD))
		with_skip(bm, search, from, to, TRAWL_FORWARD);
	else if (trawl_has(bm->details, TRAWL_REVERSE))
		with_skip(bm, search, from, to, TRAWL_REVERSE);
	else
		with_skip(bm, search, from, to, TRAWL_RAREST_FIRST);
}

/* For each column, the least slide that brings it, or the keyword's start, past @position. */
static void fill_slides(const struct trawl_keywords *keys, u32 position, u16 *slide)
{
	for (u32 column = 0; column < keys->columns; column++)
		slide[column] = position + 1;
	for (u32 i = 0; i < position; i++)
		slide[keys->word->column[i]] = position - i;
}

static void fill_byte_tables(struct trawl_bm *bm)
{
	const struct trawl_keywords *keys = &bm->matcher.keys;
	u16 skip[256], shift[256];

	fill_slides(keys, bm->skip_position, skip);
	skip[keys->word->column[bm->skip_position]] = 0;
	fill_slides(keys, keys->longest - !trawl_has(bm->details, TRAWL_BY_SUNDAY), shift);
	for (u32 byte = 0; byte < 256; byte++) {
		bm->skip[byte] = skip[keys->column[byte]];
		bm->by_byte[byte] = shift[keys->column[byte]];
	}
}

struct trawl_automaton *trawl_bm_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u64 details)
{
	struct trawl_bm *bm = trawl_single_matcher_new(builder, group, sizeof(*bm), run);
	const struct trawl_keywords *keys;

	if (!bm || trawl_order_init(builder, group, bm->matcher.keys.word, details, &bm->order))
		return NULL;
	keys = &bm->matcher.keys;
	bm->details = details;
	if (trawl_has(details, TRAWL_SKIP_LAST))
		bm->skip_position = keys->longest - 1;
	if (trawl_has(details, TRAWL_SKIP_RAREST))
		bm->skip_position = bm->order.rarest;
	fill_byte_tables(bm);

	if (trawl_has(details, TRAWL_BY_MI1)) {
		bm->by_position = trawl_alloc(builder, keys->longest, keys->columns * sizeof(u16));
		if (!bm->by_position)
			return NULL;
		for (size_t i = 0; i < keys->longest; i++)
			fill_slides(keys, i, bm->by_position + i * keys->columns);
	}
	return &bm->matcher.automaton;
}
