/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Most pieces that are found lead nowhere, and waking an automaton is dear. A
 * scout looks first. It is a small DFA for what may follow an expression's
 * pieces, built ahead. It heeds no assertion, and wherever it runs out of
 * states or of bytes, it answers that there may be a match.
 */
#ifndef TRAWL_REGEX_SCOUT_H
#define TRAWL_REGEX_SCOUT_H

#include "nfa.h"

/* Its first two states, which it never leaves. */
#define TRAWL_NO_MATCH 0
#define TRAWL_MAYBE 1

#define TRAWL_SCOUT_STATES 256
#define TRAWL_SCOUT_BYTES 96

struct trawl_scout_draft;

/* Returns scratch memory that serves one expression after another, or NULL. */
struct trawl_scout_draft *trawl_scout_draft(struct trawl_builder *builder);

/* Begins a scout of at most @states, which are up to TRAWL_SCOUT_STATES. */
void trawl_scout_begin(struct trawl_scout_draft *draft, const struct trawl_regex_nfa *nfa,
		       u32 states);

/* Returns the state for a piece that ends with @position. */
u8 trawl_scout_after(struct trawl_scout_draft *draft, u32 position);

/* Sets nfa->scout. */
int trawl_scout_finish(struct trawl_builder *builder, struct trawl_scout_draft *draft,
		       const struct trawl_graph *graph, struct trawl_regex_nfa *nfa);

/* Reads on from *@at, and returns whether there may be a match. */
static __always_inline bool trawl_scout_ahead(const struct trawl_regex_nfa *nfa, u32 state,
					      const u8 *text, size_t *at, size_t len)
{
	size_t stop = min_t(size_t, len, *at + TRAWL_SCOUT_BYTES);

	while (state > TRAWL_MAYBE && *at < stop)
		state = nfa->scout[state * nfa->columns + nfa->column[text[(*at)++]]];
	return state != TRAWL_NO_MATCH;
}

#endif
