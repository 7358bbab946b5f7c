/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Deterministic automata over the keywords' columns: the trie, and the two
 * that grow out of it by gaining edges. States keep the numbers of the trie's
 * nodes, which go level by level.
 */
#ifndef TRAWL_GRAPH_H
#define TRAWL_GRAPH_H

#include "keywords.h"

#define TRAWL_NO_STATE U32_MAX

struct trawl_graph {
	/* [columns][stride], so that finding a byte's column does not wait for the state. */
	u32 *next; /* 0 for no edge */
	u32 *output; /* for each state: 1 + the first keyword that ends there, or 0 */
	u32 *also; /* for each keyword: the one after it, likewise */
	u32 states, columns, stride;
};

/* A graph being built. All but graph.also is scratch. */
struct trawl_trie {
	struct trawl_graph graph;
	u32 nodes; /* a DAWG has further states after these */
	u32 *parent;
	u32 *link; /* leads towards the states of shorter suffixes; TRAWL_NO_STATE at the root */
	u16 *depth;
	u8 *label;
};

static __always_inline u32 *trawl_edge(const struct trawl_graph *graph, u32 state, u32 column)
{
	return graph->next + (size_t)column * graph->stride + state;
}

/* Gives @graph empty scratch tables for @room states. */
int trawl_graph_init(struct trawl_builder *builder, struct trawl_graph *graph, u32 columns,
		     u64 room);

/* The trie of the first @cut bytes of each keyword, read @backwards or not. */
int trawl_trie_build(struct trawl_builder *builder, const struct trawl_keywords *keys, u32 cut,
		     bool backwards, struct trawl_trie *trie);

/* Each of these fills in the links; a trie takes only one of them. */
void trawl_link_failures(struct trawl_trie *trie);
void trawl_grow_oracle(struct trawl_trie *trie);
int trawl_grow_dawg(struct trawl_builder *builder, struct trawl_trie *trie);

/* Returns a copy that outlives the build, with no spare room, or NULL. */
struct trawl_graph *trawl_graph_keep(struct trawl_builder *builder,
				     const struct trawl_graph *graph);

#endif
