// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "graph.h"

#define NONE U32_MAX

/* A state, while followers are being found. */
struct trawl_junction {
	u32 link, position; /* the first of each that leave it */
	u32 contexts; /* in which it has been reached */
	u32 next_seen, next_pending;
	bool is_seen, is_pending;
};

static void add_link(struct trawl_graph *graph, u32 from, u32 to, u32 contexts)
{
	graph->link[graph->links++] = (struct trawl_link){ from, to, contexts };
}

static struct trawl_copy *add_copy(struct trawl_graph *graph, const struct trawl_copy *parent,
				   u32 node, u32 *first)
{
	struct trawl_copy *copy = &graph->copy[graph->copies++];

	*copy = *parent;
	copy->node = node;
	copy->parent = parent - graph->copy;
	copy->first = *first;
	copy->is_optional = false;
	*first += graph->tree.node[node].positions;
	return copy;
}

/* A loop has states of its own, since others may share the repeat's entry and exit. */
static void write_repeat(struct trawl_graph *graph, const struct trawl_copy *whole,
			 const struct trawl_node *node)
{
	u32 copies = trawl_copies(node), first = whole->first, state = whole->entry;

	for (u32 i = 0; i < copies; i++) {
		struct trawl_copy *copy = add_copy(graph, whole, node->child, &first);

		copy->is_optional = i >= node->least;
		if (copy->is_optional)
			add_link(graph, state, whole->exit, TRAWL_ANY_CONTEXT);
		copy->entry = state;
		copy->exit = graph->states++;
		if (node->most == TRAWL_UNBOUNDED && i + 1 == copies) {
			copy->loops = true;
			copy->entry = graph->states++;
			add_link(graph, state, copy->entry, TRAWL_ANY_CONTEXT);
			add_link(graph, copy->exit, copy->entry, TRAWL_ANY_CONTEXT);
		}
		state = copy->exit;
	}
	add_link(graph, state, whole->exit, TRAWL_ANY_CONTEXT);
}

static void write_children(struct trawl_graph *graph, const struct trawl_copy *whole,
			   const struct trawl_node *node)
{
	u32 first = whole->first, state = whole->entry;

	if (node->child == TRAWL_NO_NODE)
		add_link(graph, whole->entry, whole->exit, TRAWL_ANY_CONTEXT);
	trawl_for_each_child(child, &graph->tree, node) {
		struct trawl_copy *copy = add_copy(graph, whole, child, &first);

		if (node->kind == TRAWL_NODE_CHOICE)
			continue;
		copy->entry = state;
		if (graph->tree.node[child].next != TRAWL_NO_NODE)
			copy->exit = graph->states++;
		state = copy->exit;
	}
}

int trawl_graph_build(struct trawl_builder *builder, struct trawl_graph *graph)
{
	const struct trawl_node *root = trawl_root(&graph->tree);

	if (trawl_spend(builder, 8ULL * root->size))
		return builder->err;
	graph->copy = trawl_reserve(builder, graph->copy, &graph->copy_room, root->size,
				    sizeof(*graph->copy));
	graph->position = trawl_reserve(builder, graph->position, &graph->position_room,
					root->positions + 1, sizeof(*graph->position));
	if (builder->err)
		return builder->err;
	graph->positions = root->positions;
	graph->position[root->positions] = (struct trawl_position){ .to = TRAWL_START_STATE };
	graph->copy[0] = (struct trawl_copy){ graph->tree.root, NONE, TRAWL_START_STATE,
					      TRAWL_FINAL_STATE };
	graph->copies = 1;
	graph->states = 2;
	graph->links = 0;

	for (const struct trawl_copy *copy = graph->copy; copy < graph->copy + graph->copies;
	     copy++) {
		const struct trawl_node *node = &graph->tree.node[copy->node];
		u32 links = node->kind == TRAWL_NODE_REPEAT ? trawl_copies(node) + 3 : 1;

		graph->link = trawl_reserve(builder, graph->link, &graph->link_room,
					    graph->links + links, sizeof(*graph->link));
		if (!graph->link)
			return builder->err;
		if (node->kind == TRAWL_NODE_CLASS)
			graph->position[copy->first] = (struct trawl_position){
				copy->node, copy->entry, copy->exit, .loops = copy->loops
			};
		else if (node->kind == TRAWL_NODE_ASSERTION)
			add_link(graph, copy->entry, copy->exit, node->contexts);
		else if (node->kind == TRAWL_NODE_REPEAT)
			write_repeat(graph, copy, node);
		else
			write_children(graph, copy, node);
	}
	return 0;
}

static int list_by_state(struct trawl_builder *builder, struct trawl_graph *graph)
{
	struct trawl_junction *junction = trawl_reserve(builder, graph->junction,
							&graph->junction_room, graph->states,
							sizeof(*junction));

	graph->junction = junction;
	if (!junction)
		return builder->err;
	for (u32 state = 0; state < graph->states; state++)
		junction[state] = (struct trawl_junction){ NONE, NONE };
	for (u32 i = graph->links; i--;) {
		graph->link[i].next = junction[graph->link[i].from].link;
		junction[graph->link[i].from].link = i;
	}
	for (u32 i = graph->positions; i--;) {
		graph->position[i].next = junction[graph->position[i].from].position;
		junction[graph->position[i].from].position = i;
	}
	return 0;
}

/*
 * Lists, from @state on, the states that links lead to. One that is reached in
 * no context is listed too, so that the followers keep the shape of the tree.
 * Returns the steps taken.
 */
static u32 spread(struct trawl_graph *graph, u32 state)
{
	struct trawl_junction *junction = graph->junction, *last = &junction[state];
	u32 pending = state, steps = 1;

	*last = (struct trawl_junction){ last->link, last->position, TRAWL_ANY_CONTEXT,
					 NONE,	     NONE,	     true };
	while (pending != NONE) {
		struct trawl_junction *from = &junction[pending];

		pending = from->next_pending;
		from->is_pending = false;
		for (u32 i = from->link; i != NONE; i = graph->link[i].next, steps++) {
			struct trawl_junction *to = &junction[graph->link[i].to];
			u32 contexts = from->contexts & graph->link[i].contexts;

			if (!to->is_seen) {
				*to = (struct trawl_junction){ to->link, to->position, 0, NONE,
							       .is_seen = true };
				last->next_seen = graph->link[i].to;
				last = to;
			} else if (!(contexts & ~to->contexts)) {
				continue;
			}
			to->contexts |= contexts;
			if (!to->is_pending) {
				to->is_pending = true;
				to->next_pending = pending;
				pending = graph->link[i].to;
			}
		}
	}
	return steps;
}

static int follow(struct trawl_builder *builder, struct trawl_graph *graph,
		  struct trawl_position *position)
{
	u32 steps = spread(graph, position->to);

	position->first_follower = graph->followers;
	for (u32 state = position->to; state != NONE; state = graph->junction[state].next_seen) {
		struct trawl_junction *junction = &graph->junction[state];

		junction->is_seen = false;
		if (state == TRAWL_FINAL_STATE)
			position->accepts = junction->contexts;
		for (u32 i = junction->position; i != NONE; i = graph->position[i].next, steps++) {
			graph->follower = trawl_reserve(builder, graph->follower,
							&graph->follower_room, graph->followers + 1,
							sizeof(*graph->follower));
			if (!graph->follower)
				return builder->err;
			graph->follower[graph->followers++] =
				(struct trawl_follower){ i, junction->contexts };
		}
	}
	position->last_follower = graph->followers;
	return trawl_spend(builder, 4ULL * steps);
}

int trawl_graph_follow(struct trawl_builder *builder, struct trawl_graph *graph, u32 most)
{
	u64 last_step = builder->steps + 64ULL * most;

	graph->followers = 0;
	graph->follower = trawl_reserve(builder, graph->follower, &graph->follower_room,
					graph->positions, sizeof(*graph->follower));
	if (!graph->follower || list_by_state(builder, graph))
		return builder->err;
	for (u32 i = 0; i <= graph->positions; i++) {
		if (follow(builder, graph, &graph->position[i]))
			return builder->err;
		if (graph->followers > most || builder->steps > last_step)
			return -ENOSPC;
	}
	return 0;
}
