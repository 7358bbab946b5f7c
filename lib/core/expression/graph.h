/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An expression with its repeats written out. Each class becomes a position,
 * numbered from left to right, that leads from one state to another by taking
 * a byte. A link does so without one, in some contexts. For a(b|\b)c:
 *
 *	(0) --a--> (2) --b--> (3) --c--> (1)
 *	             `---\b----'
 *
 * From that comes Glushkov's form, which has only positions: for each, those
 * that can follow it, and the contexts in which a match can end with it.
 */
#ifndef TRAWL_EXPRESSION_GRAPH_H
#define TRAWL_EXPRESSION_GRAPH_H

#include "tree.h"

#define TRAWL_START_STATE 0
#define TRAWL_FINAL_STATE 1
/* The largest size of a tree that is written out. */
#define TRAWL_MAX_COPIES (1U << 21)

/* One copy of a node. Parents come before their children. */
struct trawl_copy {
	u32 node, parent;
	u32 entry, exit; /* states */
	u32 first; /* position */
	bool is_optional; /* its parent can match without it */
	bool loops; /* it is in an unbounded repeat */
};

struct trawl_link {
	u32 from, to, contexts;
	u32 next; /* from the same state */
};

struct trawl_position {
	u32 node, from, to;
	u32 next; /* from the same state */
	bool loops;
	/* From trawl_graph_follow() */
	u32 first_follower, last_follower; /* the latter is one past them */
	u32 accepts; /* contexts */
};

struct trawl_follower {
	u32 position, contexts;
};

struct trawl_junction;

/* All zero at first. Its memory is scratch, and serves one expression after another. */
struct trawl_graph {
	struct trawl_tree tree;
	struct trawl_copy *copy;
	struct trawl_link *link;
	struct trawl_position *position; /* one more stands for the start */
	struct trawl_follower *follower;
	struct trawl_junction *junction;
	size_t copy_room, link_room, position_room, follower_room, junction_room;
	u32 copies, links, states, positions, followers;
};

#define trawl_for_each_follower(each, graph, of)                               \
	for (const struct trawl_follower *(each) =                             \
		     (graph)->follower + (graph)->position[of].first_follower; \
	     (each) < (graph)->follower + (graph)->position[of].last_follower; (each)++)

static inline const struct trawl_class *trawl_class_at(const struct trawl_graph *graph,
						       u32 position)
{
	return &graph->tree.node[graph->position[position].node].class;
}

/* Writes out graph->tree, whose size the caller has found bearable. */
int trawl_graph_build(struct trawl_builder *builder, struct trawl_graph *graph);

/* Finds the followers. Returns -ENOSPC, with no failure recorded, if there are over @most. */
int trawl_graph_follow(struct trawl_builder *builder, struct trawl_graph *graph, u32 most);

#endif
