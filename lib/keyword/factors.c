// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Automata for the factors of a trie's words. The DAWG (Blumer et al.) accepts
 * exactly those; the factor oracle (Allauzen, Crochemore and Raffinot) needs no
 * new states, and accepts a few more. In both, each suffix of a node's word
 * leads to a state on that node's chain of links.
 */
#include "graph.h"

/* Gives @node an edge from each state on the chain that has none. Returns the first that has. */
static u32 reach(struct trawl_trie *trie, u32 state, u32 node)
{
	for (; state != TRAWL_NO_STATE; state = trie->link[state]) {
		u32 *edge = trawl_edge(&trie->graph, state, trie->label[node]);

		if (*edge)
			break;
		*edge = node;
	}
	return state;
}

void trawl_grow_oracle(struct trawl_trie *trie)
{
	for (u32 node = 1; node < trie->nodes; node++) {
		u32 state = reach(trie, trie->link[trie->parent[node]], node);

		if (state != TRAWL_NO_STATE)
			trie->link[node] = *trawl_edge(&trie->graph, state, trie->label[node]);
	}
}

/* Returns a state whose longest word is that of @state and then @column. */
static u32 split(struct trawl_trie *trie, u32 state, u8 column)
{
	struct trawl_graph *graph = &trie->graph;
	u32 old = *trawl_edge(graph, state, column), clone;

	if (trie->depth[old] == trie->depth[state] + 1)
		return old;
	clone = graph->states++;
	for (u32 each = 0; each < graph->columns; each++)
		*trawl_edge(graph, clone, each) = *trawl_edge(graph, old, each);
	trie->depth[clone] = trie->depth[state] + 1;
	trie->link[clone] = trie->link[old];
	trie->link[old] = clone;
	for (; state != TRAWL_NO_STATE && *trawl_edge(graph, state, column) == old;
	     state = trie->link[state])
		*trawl_edge(graph, state, column) = clone;
	return clone;
}

int trawl_grow_dawg(struct trawl_builder *builder, struct trawl_trie *trie)
{
	const struct trawl_trie old = *trie;
	size_t room = 2 * (size_t)trie->nodes;

	/* The trie's edges come back one by one, so that a clone copies only those before it. */
	trawl_release(builder, old.graph.next);
	if (trawl_graph_init(builder, &trie->graph, old.graph.columns, room))
		return builder->err;
	trie->link = trawl_scratch(builder, room, sizeof(*trie->link));
	trie->depth = trawl_scratch(builder, room, sizeof(*trie->depth));
	if (builder->err)
		return builder->err;
	memcpy(trie->graph.output, old.graph.output, old.nodes * sizeof(u32));
	memcpy(trie->depth, old.depth, old.nodes * sizeof(*old.depth));

	trie->link[0] = TRAWL_NO_STATE;
	for (u32 node = 1; node < trie->nodes; node++) {
		u32 state = reach(trie, trie->parent[node], node);

		if (state != TRAWL_NO_STATE)
			trie->link[node] = split(trie, state, trie->label[node]);
	}
	return 0;
}
