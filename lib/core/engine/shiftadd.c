// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Shift-Add, for at most k mismatches (Baeza-Yates and Gonnet, section 4).
 *
 * A field counts the mismatches between the end of the text and the term up
 * to that position. Each byte takes a shift and an add for every word.
 *
 * Plain counters (their figure 4) are wide enough for the term's length. In
 * the overflow-bit form (figure 5) they only count to k, and a carry into the
 * field's top bit is moved to a second row, where it stays set. Here each
 * counter starts high enough to overflow at its own term's k + 1, so terms
 * with different k share a row and one test covers them all.
 */
#include "bitrow.h"

static u32 head_start(const struct trawl_bitrow *row, const struct trawl_term *term)
{
	return BIT(row->bits - 1) - 1 - term->errors;
}

/* Checks the terms whose last fields are marked in @ends; @seen bytes have been read. */
static noinline void report(const struct trawl_bitrow *row, struct trawl_search *search, size_t end,
			    size_t seen, u32 word, u64 ends, u64 counters)
{
	for (; ends; ends &= ends - 1) {
		u32 field = __ffs64(ends) / row->bits;
		u32 id = row->term_at[word * row->fields + field];
		u32 count = counters >> field * row->bits & (BIT(row->bits) - 1);
		const struct trawl_term *term = &search->set->terms.term[id];

		if (row->automaton.engine == TRAWL_ENGINE_SHIFTADD)
			count -= head_start(row, term);
		if (count <= term->errors && term->len <= seen)
			trawl_report(search, end, id, count);
	}
}

static __always_inline void shift_add(const struct trawl_bitrow *row, struct trawl_search *search,
				      size_t from, size_t to, u64 *counters, u64 *overflow,
				      u32 words)
{
	const u32 bits = row->bits, top = (row->fields - 1) * bits;
	const u64 *table = row->table, *keep = row->keep, *last = row->last;
	const u64 high = row->ones << (bits - 1);
	const u8 *text = search->text;

	for (u32 w = 0; w < words; w++) {
		counters[w] = 0;
		overflow[w] = high;
	}

	for (size_t at = from; at < to; at++) {
		const u64 *line = table + (size_t)text[at] * words;
		u64 carry = 0, overflow_carry = 0, done = 0;

		for (u32 w = 0; w < words; w++) {
			u64 sum = ((counters[w] << bits | carry) & keep[w]) + line[w];
			u64 spilled = (overflow[w] << bits | overflow_carry) & keep[w];

			carry = counters[w] >> top;
			overflow_carry = overflow[w] >> top;
			counters[w] = sum & ~high;
			overflow[w] = spilled | (sum & high);
			done |= ~overflow[w] & last[w];
		}
		if (unlikely(done)) {
			for (u32 w = 0; w < words; w++)
				report(row, search, at + 1, at + 1 - from, w,
				       ~overflow[w] & last[w], counters[w]);
			to = min_t(size_t, to, search->hi);
		}
	}
}

static void run_overflow(const struct trawl_automaton *automaton, struct trawl_search *search,
			 size_t from, size_t to)
{
	const struct trawl_bitrow *row = (const struct trawl_bitrow *)automaton;
	u64 counters, overflow;

	if (row->words == 1)
		shift_add(row, search, from, to, &counters, &overflow, 1);
	else
		shift_add(row, search, from, to, search->state, search->state + row->words,
			  row->words);
}

static void run_plain(const struct trawl_automaton *automaton, struct trawl_search *search,
		      size_t from, size_t to)
{
	const struct trawl_bitrow *row = (const struct trawl_bitrow *)automaton;
	const u32 top = (row->fields - 1) * row->bits;
	u64 *counters = search->state;

	memset(counters, 0, row->words * sizeof(*counters));
	for (size_t at = from; at < to && at < search->hi; at++) {
		const u64 *line = row->table + (size_t)search->text[at] * row->words;
		u64 carry = 0;

		for (u32 w = 0; w < row->words; w++) {
			u64 moved = (counters[w] << row->bits | carry) & row->keep[w];

			carry = counters[w] >> top;
			counters[w] = moved + line[w];
			if (row->last[w])
				report(row, search, at + 1, at + 1 - from, w, row->last[w],
				       counters[w]);
		}
	}
}

static void add_head_starts(struct trawl_bitrow *row, const struct trawl_group *group)
{
	u32 field = 0;

	for (u32 i = 0; i < row->automaton.terms; field += trawl_member(group, i++)->len) {
		u64 start = (u64)head_start(row, trawl_member(group, i))
			    << field % row->fields * row->bits;

		for (u32 byte = 0; byte < 256; byte++)
			row->table[byte * row->words + field / row->fields] += start;
	}
}

struct trawl_automaton *trawl_shiftadd_build(struct trawl_builder *builder,
					     const struct trawl_group *group, bool plain_counters)
{
	u32 longest = trawl_member(group, 0)->len, words = builder->limits.state_words;
	struct trawl_bitrow *row;
	u32 errors = 0, bits;

	/* No row holds more terms than it has bits. */
	for (u32 i = 0; i < min_t(u32, group->count, 64 * words); i++)
		errors = max_t(u32, errors, trawl_member(group, i)->errors);
	bits = fls64(errors) + 1;
	/* With a long term and a large k, the second row outweighs the narrower fields. */
	if (2 * trawl_bitrow_words(longest, bits) > words)
		plain_counters = true;

	if (plain_counters)
		row = trawl_bitrow_build(builder, group, fls64(longest), words);
	else
		row = trawl_bitrow_build(builder, group, bits, words / 2);
	if (!row)
		return NULL;

	if (plain_counters) {
		row->automaton.engine = TRAWL_ENGINE_SHIFTADD_PLAIN;
		row->automaton.run = run_plain;
		row->automaton.cycles = 2 * row->words + 12 * row->automaton.terms;
	} else {
		add_head_starts(row, group);
		row->automaton.engine = TRAWL_ENGINE_SHIFTADD;
		row->automaton.run = run_overflow;
		row->automaton.cycles = 1 + 3 * row->words;
	}
	return &row->automaton;
}
