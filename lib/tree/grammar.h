/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * B. Watson, "A Boyer-Moore (or Watson-Watson) Type Algorithm for Regular Tree
 * Pattern Matching", 1997. Each leaf of a production's template has a path
 * string, of labels and child numbers from the root, and all of them are in one
 * trie. A production matches where all its path strings do, and each
 * nonterminal that one of them stops at is matched there too.
 */
#ifndef TRAWL_GRAMMAR_H
#define TRAWL_GRAMMAR_H

#include "term.h"

#define TRAWL_NO_NONTERMINAL U32_MAX

/*
 * State 0 is the start. A state reached by a label is followed in the array by
 * one for each of that label's child numbers.
 */
struct trawl_path_state {
	u32 parent;
	u32 depth; /* symbols read: odd after a label */
	u32 label_start, label_end, arity; /* of that label */
	u32 endings; /* 1 + the first of the path strings that end here, or 0 */
	u32 shift; /* levels from an attempt that stops here, up to the next that can pass its node */
};

struct trawl_ending {
	u32 next;
	u32 production, nonterminal;
};

struct trawl_production {
	u32 start, end;
	u32 nonterminal, paths;
};

struct trawl_grammar {
	const char *text;
	struct trawl_path_state *state;
	struct trawl_ending *ending;
	struct trawl_production *production;
	u32 *edge; /* open addressing, by parent and label: a state, or 0 */
	u32 states, endings, productions, nonterminals, edge_mask;
	/* For each nonterminal, as a state's: the productions that are just that nonterminal. */
	u32 chains[TRAWL_GRAMMAR_MAX_NONTERMINALS];
	struct trawl_allocation *allocations;
};

/* The cell for the edge from @state by a label. Labels of different arities are different. */
u32 *trawl_path_edge(const struct trawl_grammar *grammar, u32 state, const char *label, u32 len,
		     u32 arity);

int trawl_find_tree_shifts(struct trawl_builder *builder, struct trawl_grammar *grammar);

#endif
