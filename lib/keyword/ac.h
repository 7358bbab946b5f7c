/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Aho-Corasick on keywords (Cleophas, section 3.9). The state is the longest
 * end of the text that begins a keyword. The forms differ in how they find the
 * next state, and all take time linear in the text.
 */
#ifndef TRAWL_AC_H
#define TRAWL_AC_H

#include "families.h"
#include "graph.h"

/*
 * The optimal automaton as two bit matrices. All edges into a state other than
 * 0 have one label, so a row of each has at most one such state in common.
 */
struct trawl_bpac {
	struct trawl_matcher matcher;
	struct trawl_graph outputs; /* has no edges */
	u32 words;
	u64 *successors; /* [states][words], the thesis's T */
	u64 *entered; /* [columns][words], its B */
};

/* Builds the trie in the @form of TRAWL_AC_OPT, _FAIL or _KMP. A state outputs its suffixes too. */
int trawl_ac_trie(struct trawl_builder *builder, const struct trawl_keywords *keys,
		  enum trawl_detail form, struct trawl_trie *trie);

static inline size_t trawl_ac_report(const struct trawl_keywords *keys,
				     const struct trawl_graph *graph, u32 state,
				     struct trawl_search *search, size_t end, size_t to)
{
	for (u32 number = graph->output[state]; number; number = graph->also[number - 1])
		to = trawl_found(keys, &keys->word[number - 1], search, end, to);
	return to;
}

#endif
