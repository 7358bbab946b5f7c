// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Shift-Or (Baeza-Yates and Gonnet, sections 2, 3 and 5).
 *
 * A field is one bit, which is 0 while the text read so far ends with the
 * term up to that position. A class costs nothing more than a byte does.
 * Each byte of text takes a shift and an or for every 64 positions.
 *
 * The skip-loop form (their figure 2) leaves the state alone while no prefix
 * is alive, and only looks for a byte that can begin a term.
 */
#include "bitrow.h"

static __always_inline bool begins_a_term(const struct trawl_bitrow *row, u8 byte, u32 words)
{
	u64 accepted = 0;

	for (u32 w = 0; w < words; w++)
		accepted |= ~(row->table[byte * words + w] | row->keep[w]);
	return accepted;
}

static __always_inline void shift_or(const struct trawl_automaton *automaton,
				     struct trawl_search *search, size_t at, size_t to, u64 *state,
				     u32 words, bool several, bool skip_loop)
{
	const struct trawl_bitrow *row = (const struct trawl_bitrow *)automaton;
	const u64 *table = row->table, *keep = row->keep, *last = row->last;
	const u8 *text = search->text;
	u64 alive = 0;

	for (u32 w = 0; w < words; w++)
		state[w] = U64_MAX;

	for (; at < to; at++) {
		const u64 *line = table + (size_t)text[at] * words;
		u64 carry = 0, done = 0;

		if (skip_loop && !alive && !begins_a_term(row, text[at], words))
			continue;

		alive = 0;
		for (u32 w = 0; w < words; w++) {
			u64 moved = state[w] << 1 | carry;

			carry = state[w] >> 63;
			state[w] = (several ? moved & keep[w] : moved) | line[w];
			alive |= ~state[w];
			if (several || w == words - 1)
				done |= ~state[w] & last[w];
		}
		if (unlikely(done)) {
			for (u32 w = 0; w < words; w++)
				trawl_bitrow_report(row, search, at + 1, w, ~state[w]);
			to = min_t(size_t, to, search->hi);
		}
	}
}

/* One or two words stay in registers. */
static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	u32 words = ((const struct trawl_bitrow *)automaton)->words;
	u64 state[2];

	if (words == 1 && automaton->terms == 1)
		shift_or(automaton, search, from, to, state, 1, false, false);
	else if (words == 1)
		shift_or(automaton, search, from, to, state, 1, true, false);
	else if (words == 2 && automaton->terms == 1)
		shift_or(automaton, search, from, to, state, 2, false, false);
	else if (words == 2)
		shift_or(automaton, search, from, to, state, 2, true, false);
	else
		shift_or(automaton, search, from, to, search->state, words, true, false);
}

static void run_skipping(const struct trawl_automaton *automaton, struct trawl_search *search,
			 size_t from, size_t to)
{
	u32 words = ((const struct trawl_bitrow *)automaton)->words;
	u64 state;

	if (words == 1)
		shift_or(automaton, search, from, to, &state, 1, true, true);
	else
		shift_or(automaton, search, from, to, search->state, words, true, true);
}

struct trawl_automaton *trawl_shiftor_build(struct trawl_builder *builder,
					    const struct trawl_group *group, bool skip_loop)
{
	struct trawl_bitrow *row = trawl_bitrow_build(builder, group, 1,
						      builder->limits.state_words);

	if (!row)
		return NULL;
	row->automaton.engine = skip_loop ? TRAWL_ENGINE_SHIFTOR_SKIP : TRAWL_ENGINE_SHIFTOR;
	row->automaton.run = skip_loop ? run_skipping : run;
	row->automaton.cycles = row->words <= 2 ? 1 + row->words : 2 * row->words;
	return &row->automaton;
}
