// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "ac.h"

struct ac {
	struct trawl_matcher matcher;
	const u32 *failure;
	enum trawl_detail form;
};

static __always_inline u32 step(const u32 *edges, const u32 *failure, u32 state,
				enum trawl_detail form)
{
	/* The root of the extended trie has every edge, which ends the search... */
	if (form == TRAWL_AC_FAIL)
		while (edges[state] == TRAWL_NO_STATE)
			state = failure[state];
	/* ...and here the extended failure function does. */
	if (form == TRAWL_AC_KMP)
		while (state != TRAWL_NO_STATE && !edges[state])
			state = failure[state];
	return form == TRAWL_AC_KMP && state == TRAWL_NO_STATE ? 0 : edges[state];
}

static __always_inline void scan(const struct ac *ac, struct trawl_search *search, size_t at,
				 size_t to, enum trawl_detail form)
{
	const struct trawl_keywords *keys = &ac->matcher.keys;
	const struct trawl_graph graph = *ac->matcher.graph;
	const u8 *text = search->text;

	for (u32 state = 0; at < to; at++) {
		state = step(trawl_edge(&graph, 0, keys->column[text[at]]), ac->failure, state,
			     form);
		if (unlikely(graph.output[state]))
			to = trawl_ac_report(keys, &graph, state, search, at + 1, to);
	}
}

static void run(const struct trawl_automaton *automaton, struct trawl_search *search, size_t from,
		size_t to)
{
	const struct ac *ac = (const struct ac *)automaton;

	if (ac->form == TRAWL_AC_OPT)
		scan(ac, search, from, to, TRAWL_AC_OPT);
	else if (ac->form == TRAWL_AC_FAIL)
		scan(ac, search, from, to, TRAWL_AC_FAIL);
	else
		scan(ac, search, from, to, TRAWL_AC_KMP);
}

int trawl_ac_trie(struct trawl_builder *builder, const struct trawl_keywords *keys,
		  enum trawl_detail form, struct trawl_trie *trie)
{
	struct trawl_graph *graph = &trie->graph;

	if (trawl_trie_build(builder, keys, keys->longest, false, trie))
		return builder->err;
	trawl_link_failures(trie);
	for (u32 node = 1; node < trie->nodes; node++) {
		u32 *tail = &graph->output[node];

		while (*tail)
			tail = &graph->also[*tail - 1];
		*tail = graph->output[trie->link[node]];
	}

	for (u32 column = 0; column < graph->columns && form != TRAWL_AC_KMP; column++) {
		u32 *edges = trawl_edge(graph, 0, column);

		for (u32 node = 1; node < trie->nodes; node++)
			if (!edges[node])
				edges[node] = form == TRAWL_AC_OPT ? edges[trie->link[node]] :
								     TRAWL_NO_STATE;
	}
	return 0;
}

struct trawl_automaton *trawl_ac_build(struct trawl_builder *builder,
				       const struct trawl_group *group, u64 details)
{
	struct ac *ac = trawl_matcher_new(builder, group, sizeof(*ac), run);
	struct trawl_trie trie;

	if (!ac)
		return NULL;
	ac->form = __ffs64(details);
	if (trawl_ac_trie(builder, &ac->matcher.keys, ac->form, &trie))
		return NULL;
	ac->matcher.automaton.states = trie.nodes;
	ac->matcher.graph = trawl_graph_keep(builder, &trie.graph);
	if (ac->form != TRAWL_AC_OPT)
		ac->failure = trawl_keep(builder, trie.link, trie.nodes, sizeof(u32));
	return builder->err ? NULL : &ac->matcher.automaton;
}
