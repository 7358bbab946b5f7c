// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Bit-parallel Aho-Corasick (Cleophas, algorithm 3.72). */
#include "ac.h"

/* The matrix of successors has a bit for each pair of states: 32 MiB here. */
#define MAX_STATES 16384

static __always_inline void scan(const struct trawl_bpac *ac, struct trawl_search *search,
				 size_t at, size_t to, size_t words)
{
	const struct trawl_keywords *keys = &ac->matcher.keys;
	const u8 *text = search->text;

	for (u32 state = 0; at < to; at++) {
		const u64 *entered = ac->entered + keys->column[text[at]] * words;
		const u64 *successors = ac->successors + state * words;

		state = 0;
		for (u32 w = 0; w < words; w++) {
			/* State 0 is active only if no other is. */
			u64 active = successors[w] & entered[w] & (w ? U64_MAX : ~1ULL);

			state += active ? 64 * w + __ffs64(active) : 0;
		}
		if (unlikely(ac->outputs.output[state]))
			to = trawl_ac_report(keys, &ac->outputs, state, search, at + 1, to);
	}
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct trawl_bpac *ac = (const struct trawl_bpac *)automaton;

	if (ac->words == 1)
		scan(ac, search, from, to, 1);
	else
		scan(ac, search, from, to, ac->words);
}

struct trawl_automaton *trawl_bpac_build(struct trawl_builder *builder,
					 const struct trawl_group *group, u64 details)
{
	struct trawl_bpac *ac = trawl_matcher_new(builder, group, sizeof(*ac), run);
	struct trawl_trie trie;

	if (!ac || trawl_ac_trie(builder, &ac->matcher.keys, TRAWL_AC_OPT, &trie))
		return NULL;
	if (trie.nodes > MAX_STATES) {
		trawl_fail_limit(builder, -ENOSPC, "the keywords need too many states", MAX_STATES);
		return NULL;
	}
	ac->matcher.automaton.states = trie.nodes;
	ac->words = DIV_ROUND_UP(trie.nodes, 64);
	ac->outputs.also = trie.graph.also;
	ac->outputs.output = trawl_keep(builder, trie.graph.output, trie.nodes, sizeof(u32));
	ac->successors = trawl_alloc(builder, trie.nodes, ac->words * sizeof(u64));
	ac->entered = trawl_alloc(builder, trie.graph.columns, ac->words * sizeof(u64));
	if (builder->err)
		return NULL;

	for (u32 column = 0; column < trie.graph.columns; column++) {
		for (u32 state = 0; state < trie.nodes; state++) {
			u32 next = *trawl_edge(&trie.graph, state, column);

			ac->successors[state * ac->words + next / 64] |= BIT_ULL(next % 64);
			ac->entered[column * ac->words + next / 64] |= BIT_ULL(next % 64);
		}
	}
	return &ac->matcher.automaton;
}
