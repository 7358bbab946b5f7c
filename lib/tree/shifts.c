// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Commentz-Walter's shifts, in levels. An attempt from a node has read v. One
 * from k levels higher can only match through that node by a path string that,
 * past its first k levels, begins with v or is the beginning of v.
 */
#include "grammar.h"

#define NEVER (TRAWL_GRAMMAR_MAX_DEPTH + 1)

/* The state of the longest proper suffix that starts with a label, as in Aho-Corasick. */
static u32 find_failure(const struct trawl_grammar *grammar, const u32 *failure, u32 state)
{
	const struct trawl_path_state *s = &grammar->state[state];

	if (s->depth % 2 == 0)
		return failure[s->parent] ? failure[s->parent] + (state - s->parent) : 0;
	for (u32 shorter = s->parent; shorter;) {
		u32 next;

		shorter = failure[shorter];
		next = *trawl_path_edge(grammar, shorter, grammar->text + s->label_start,
					s->label_end - s->label_start, s->arity);
		if (next)
			return next;
	}
	return 0;
}

int trawl_find_tree_shifts(struct trawl_builder *builder, struct trawl_grammar *grammar)
{
	u32 *failure = trawl_scratch(builder, grammar->states, sizeof(*failure));
	u32 *overhang = trawl_scratch(builder, grammar->states, sizeof(*overhang));
	struct trawl_path_state *state = grammar->state;

	if (builder->err)
		return builder->err;
	for (u32 i = 0; i < grammar->states; i++)
		state[i].shift = overhang[i] = NEVER;
	for (u32 depth = 1; depth <= 2 * TRAWL_GRAMMAR_MAX_DEPTH; depth++)
		for (u32 i = 1; i < grammar->states; i++)
			if (state[i].depth == depth)
				failure[i] = find_failure(grammar, failure, i);

	for (u32 i = 1; i < grammar->states; i++) {
		for (u32 suffix = failure[i]; suffix; suffix = failure[suffix]) {
			u32 levels = (state[i].depth - state[suffix].depth) / 2;

			state[suffix].shift = min_t(u32, state[suffix].shift, levels);
			if (state[i].endings)
				overhang[suffix] = min_t(u32, overhang[suffix], levels);
		}
	}
	/* Parents come first. Having read nothing, an attempt has learnt nothing. */
	state[0].shift = 1;
	for (u32 i = 1; i < grammar->states; i++) {
		overhang[i] = min_t(u32, overhang[i], overhang[state[i].parent]);
		state[i].shift = min_t(u32, state[i].shift, overhang[i]);
	}
	return 0;
}
