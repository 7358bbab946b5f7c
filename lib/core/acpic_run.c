// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Searching is Aho and Corasick's, unchanged by pictures (Takeda's algorithm 3). */
#include "acpic.h"

static __always_inline void report(const struct trawl_acpic *ac, struct trawl_search *search,
				   size_t end, u32 output)
{
	for (; output && end <= search->hi; output = ac->output[output].next)
		trawl_report(search, end, ac->output[output].term, 0);
}

void trawl_acpic_run(const struct trawl_automaton *automaton, struct trawl_search *search,
		     size_t from, size_t to)
{
	const struct trawl_acpic *ac = (const struct trawl_acpic *)automaton;
	const u8 *text = search->text;
	u32 state = 0;

	for (size_t at = from; at < to; at++) {
		state = trawl_acpic_step(ac, state, ac->column[text[at]]);
		if (ac->state[state].output) {
			report(ac, search, at + 1, ac->state[state].output);
			to = min_t(size_t, to, search->hi);
		}
	}
}

void trawl_acpic_run_dfa(const struct trawl_automaton *automaton, struct trawl_search *search,
			 size_t from, size_t to)
{
	const struct trawl_acpic *ac = (const struct trawl_acpic *)automaton;
	const u32 *rows = ac->rows, *outputs = rows + ac->columns;
	const u8 *text = search->text;
	size_t row = 0;

	for (size_t at = from; at < to; at++) {
		row = (rows + ac->column[text[at]])[row];
		if (unlikely(outputs[row])) {
			report(ac, search, at + 1, outputs[row]);
			to = min_t(size_t, to, search->hi);
		}
	}
}
