// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Multiple Shift-And (Cleophas, algorithm 3.61): the core's row of bits with
 * the opposite sense, so that 1 means that a prefix is alive. The table becomes
 * the thesis's B, and keep its I.
 */
#include "../core/engine/bitrow.h"
#include "families.h"

static __always_inline void scan(const struct trawl_bitrow *row, struct trawl_search *search,
				 size_t at, size_t to, u64 *state, u32 words)
{
	const u64 *table = row->table, *first = row->keep, *last = row->last;
	const u8 *text = search->text;

	memset(state, 0, words * sizeof(*state));
	for (; at < to; at++) {
		const u64 *line = table + (size_t)text[at] * words;
		u64 carry = 0, done = 0;

		for (u32 w = 0; w < words; w++) {
			u64 moved = state[w] << 1 | carry;

			carry = state[w] >> 63;
			state[w] = (moved | first[w]) & line[w];
			done |= state[w] & last[w];
		}
		if (unlikely(done)) {
			for (u32 w = 0; w < words; w++)
				trawl_bitrow_report(row, search, at + 1, w, state[w]);
			to = min_t(size_t, to, search->hi);
		}
	}
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_bitrow *row = (const struct trawl_bitrow *)automaton;
	u64 state;

	if (row->words == 1)
		scan(row, search, from, to, &state, 1);
	else
		scan(row, search, from, to, search->state, row->words);
}

struct trawl_automaton *trawl_shiftand_build(struct trawl_builder *builder,
					     const struct trawl_group *group, u64 details)
{
	struct trawl_bitrow *row = trawl_bitrow_build(builder, group, 1,
						      builder->limits.state_words);

	if (!row || trawl_require_exact(builder, &(struct trawl_group){ group->terms, group->id,
									row->automaton.terms }))
		return NULL;
	for (u32 i = 0; i < 256 * row->words; i++)
		row->table[i] = ~row->table[i];
	for (u32 w = 0; w < row->words; w++)
		row->keep[w] = ~row->keep[w];
	row->automaton.engine = TRAWL_ENGINE_GUEST;
	row->automaton.run = run;
	return &row->automaton;
}
