// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "graph.h"

#define MAX_STATES (1U << 30)

int trawl_graph_init(struct trawl_builder *builder, struct trawl_graph *graph, u32 columns,
		     u64 room)
{
	if (room > MAX_STATES)
		return trawl_fail_limit(builder, -ENOSPC, "the automaton may need too many states",
					MAX_STATES);
	graph->columns = columns;
	graph->stride = room;
	graph->next = trawl_scratch(builder, room, columns * sizeof(u32));
	graph->output = graph->next ? trawl_scratch(builder, room, sizeof(u32)) : NULL;
	return graph->output ? 0 : -ENOMEM;
}

static u32 child(struct trawl_trie *trie, u32 parent, u8 column)
{
	u32 *edge = trawl_edge(&trie->graph, parent, column);

	if (!*edge) {
		*edge = trie->nodes++;
		trie->parent[*edge] = parent;
		trie->label[*edge] = column;
		trie->depth[*edge] = trie->depth[parent] + 1;
	}
	return *edge;
}

int trawl_trie_build(struct trawl_builder *builder, const struct trawl_keywords *keys, u32 cut,
		     bool backwards, struct trawl_trie *trie)
{
	struct trawl_graph *graph = &trie->graph;
	u64 room = 1;
	u32 *reached;

	for (u32 i = 0; i < keys->count; i++)
		room += min_t(u32, keys->word[i].len, cut);
	if (trawl_graph_init(builder, graph, keys->columns, room))
		return builder->err;
	trie->parent = trawl_scratch(builder, room, sizeof(*trie->parent));
	trie->link = trawl_scratch(builder, room, sizeof(*trie->link));
	trie->depth = trawl_scratch(builder, room, sizeof(*trie->depth));
	trie->label = trawl_scratch(builder, room, sizeof(*trie->label));
	reached = trawl_scratch(builder, keys->count, sizeof(*reached));
	graph->also = trawl_alloc(builder, keys->count, sizeof(*graph->also));
	if (builder->err)
		return builder->err;

	trie->nodes = 1;
	trie->link[0] = TRAWL_NO_STATE;
	for (u32 depth = 0; depth < cut; depth++) {
		for (u32 i = 0; i < keys->count && keys->word[i].len > depth; i++) {
			u32 at = backwards ? min_t(u32, keys->word[i].len, cut) - 1 - depth : depth;

			reached[i] = child(trie, reached[i], keys->word[i].column[at]);
		}
	}
	for (u32 i = keys->count; i--;) {
		graph->also[i] = graph->output[reached[i]];
		graph->output[reached[i]] = i + 1;
	}
	graph->states = trie->nodes;
	return 0;
}

void trawl_link_failures(struct trawl_trie *trie)
{
	for (u32 node = 1; node < trie->nodes; node++) {
		u32 shorter = trie->link[trie->parent[node]];

		while (shorter != TRAWL_NO_STATE &&
		       !*trawl_edge(&trie->graph, shorter, trie->label[node]))
			shorter = trie->link[shorter];
		if (shorter != TRAWL_NO_STATE)
			trie->link[node] = *trawl_edge(&trie->graph, shorter, trie->label[node]);
	}
}

struct trawl_graph *trawl_graph_keep(struct trawl_builder *builder, const struct trawl_graph *graph)
{
	struct trawl_graph *kept = trawl_keep(builder, graph, 1, sizeof(*graph));

	if (!kept)
		return NULL;
	kept->stride = graph->states;
	kept->next = trawl_alloc(builder, graph->states, graph->columns * sizeof(u32));
	kept->output = trawl_keep(builder, graph->output, graph->states, sizeof(u32));
	if (builder->err)
		return NULL;
	for (u32 column = 0; column < graph->columns; column++)
		memcpy(trawl_edge(kept, 0, column), trawl_edge(graph, 0, column),
		       graph->states * sizeof(u32));
	return kept;
}
