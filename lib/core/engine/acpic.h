/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Aho-Corasick for patterns with pictures (classes).
 *
 * M. Takeda, "A Fast Matching Algorithm for Patterns with Pictures", 1989.
 *
 * States are numbered breadth first. Each has its goto edges and a failure
 * link; the first @dense states, where a search spends most of its time, also
 * have a full row of resolved moves. With a row for the root alone this is the
 * failure-function form, at 13 bytes a state; with all rows it is the DFA.
 */
#ifndef TRAWL_ACPIC_H
#define TRAWL_ACPIC_H

#include "../search/search.h"

/* Guesses at the cost of a byte. */
#define TRAWL_ACPIC_DFA_CYCLES 6
#define TRAWL_ACPIC_FAIL_CYCLES 20

struct trawl_acpic_state {
	u32 edges; /* the first; they end where the next state's begin */
	u32 fail;
	u32 output; /* 0 for none */
};

/* A state's own terms, then those of its failure state: longest first. */
struct trawl_acpic_output {
	u32 term, next;
};

struct trawl_acpic {
	struct trawl_automaton automaton;
	struct trawl_acpic_state *state;
	struct trawl_acpic_output *output;
	u8 *label; /* an edge's column; 8 bytes can be read from any of them */
	u32 *target; /* an edge's state; NULL in a plain trie, where edge e leads to e + 1 */
	/*
	 * [dense][columns + 1]. In the DFA a move is the offset of the next row,
	 * and a row's last cell is its state's output.
	 */
	u32 *rows;
	u32 dense, columns;
	u32 unused_column; /* of the bytes in no term, which lead straight to the root; or 256 */
	u8 column[256]; /* bytes that no term tells apart share one */
};

static __always_inline u32 trawl_acpic_target(const struct trawl_acpic *ac, u32 edge)
{
	return ac->target ? ac->target[edge] : edge + 1;
}

static __always_inline u32 trawl_acpic_step(const struct trawl_acpic *ac, u32 state, u8 column)
{
	for (state &= -(u32)(column != ac->unused_column); state >= ac->dense;
	     state = ac->state[state].fail) {
		u32 edge = ac->state[state].edges, stop = ac->state[state + 1].edges;

		do {
			u64 others = trawl_load64(ac->label + edge) ^ trawl_repeat(column);
			u64 same = trawl_nonzero_bytes(others) ^ trawl_repeat(0x80);

			if (same && edge + __ffs64(same) / 8 < stop)
				return trawl_acpic_target(ac, edge + __ffs64(same) / 8);
			edge += 8;
		} while (edge < stop);
	}
	return ac->rows[state * (ac->columns + 1) + column];
}

void trawl_acpic_run(const struct trawl_automaton *automaton, struct trawl_search *search,
		     size_t from, size_t to);
void trawl_acpic_run_dfa(const struct trawl_automaton *automaton, struct trawl_search *search,
			 size_t from, size_t to);

/*
 * @form is TRAWL_ENGINE_ACPIC_FAIL, _DFA, or TRAWL_ENGINE_ACPIC for as many
 * rows as fit a cache. Fails with -ENOSPC past @max_states.
 */
struct trawl_automaton *trawl_acpic_build(struct trawl_builder *builder,
					  const struct trawl_group *group, enum trawl_engine form,
					  u32 max_states);

#endif
