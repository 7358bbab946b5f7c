// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "price.h"

static bool is_plain(const struct trawl_class *class)
{
	unsigned int first = trawl_class_next(class, 0);
	unsigned int second = trawl_class_next(class, first + 1);

	return second == 256 || (trawl_is_letter(first) && second == (first ^ TRAWL_CASE_BIT) &&
				 trawl_class_next(class, second + 1) == 256);
}

/* Whether @copy is (?s:.)* or the like, with something on each side in the outermost sequence. */
static bool holds_bridge(const struct trawl_graph *graph, const struct trawl_copy *copy)
{
	const struct trawl_node *node = &graph->tree.node[copy->node], *once;

	if (trawl_root(&graph->tree)->kind != TRAWL_NODE_SEQUENCE ||
	    node->kind != TRAWL_NODE_REPEAT || node->most != TRAWL_UNBOUNDED || !copy->first ||
	    copy->first + node->positions == graph->positions)
		return false;
	once = &graph->tree.node[node->child];
	return once->kind == TRAWL_NODE_CLASS && trawl_class_size(&once->class) == 256;
}

/* The root's children are the copies after it. Returns how many bridges there are. */
static u32 mark_bridges(struct trawl_cutter *c, const struct trawl_graph *graph)
{
	u32 bridges = 0;

	for (const struct trawl_copy *copy = graph->copy + 1;
	     copy < graph->copy + graph->copies && !copy->parent; copy++)
		if (holds_bridge(graph, copy))
			c->prospect[copy->first + graph->tree.node[copy->node].positions - 1]
				.is_bridge = true;
	for (u32 i = 0; i < graph->positions; i++) {
		bridges += c->prospect[i].is_bridge;
		c->prospect[i].segment = bridges;
	}
	return bridges;
}

/* A way back stays inside a loop, where positions count for nothing, so it can be left out. */
static void survey(struct trawl_cutter *c, const struct trawl_graph *graph)
{
	for (u32 i = 0; i < graph->positions; i++) {
		struct trawl_prospect *from = &c->prospect[i];
		const struct trawl_class *class = trawl_class_at(graph, i);
		bool loops = graph->position[i].loops;

		from->is_plain = is_plain(class);
		from->is_letter = from->is_plain && trawl_class_next(class, 'a') <= 'z';
		if (from->is_bridge)
			continue;
		if (loops)
			trawl_class_merge(&from->looping, class);
		trawl_for_each_follower(next, graph, i) {
			struct trawl_prospect *to = &c->prospect[next->position];

			if (next->position <= i || to->segment != from->segment)
				continue;
			to->lead = max_t(u32, to->lead, from->lead + !loops);
			trawl_class_merge(&to->looping, &from->looping);
		}
	}
}

static enum trawl_node_kind kind_of(const struct trawl_graph *graph, u32 copy)
{
	return graph->tree.node[graph->copy[copy].node].kind;
}

/* A choice needs a cut in each of its children, and anything else in one that it cannot skip. */
static int price_copies(struct trawl_cutter *c, const struct trawl_graph *graph)
{
	for (u32 i = 0; i < graph->copies; i++)
		c->cost[i] = kind_of(graph, i) == TRAWL_NODE_CHOICE ? 0 : TRAWL_NO_CUT;
	for (u32 i = graph->copies; i--;) {
		const struct trawl_copy *copy = &graph->copy[i];

		if (copy->is_optional)
			c->cost[i] = TRAWL_NO_CUT;
		else if (kind_of(graph, i) == TRAWL_NODE_CLASS)
			c->cost[i] = trawl_price_position(c, graph, copy->first);
		if (trawl_spend(c->builder, 4) || !i)
			break;
		if (kind_of(graph, copy->parent) == TRAWL_NODE_CHOICE)
			c->cost[copy->parent] = min_t(u64, c->cost[copy->parent] + c->cost[i],
						      TRAWL_NO_CUT);
		else
			c->cost[copy->parent] = min_t(u64, c->cost[copy->parent], c->cost[i]);
	}
	return c->builder->err;
}

/* Each segment needs a cut of its own. Leaves a cost to only one child of the root in each. */
static void price_segments(struct trawl_cutter *c, const struct trawl_graph *graph)
{
	u32 best = 1;

	c->cost[0] = 0;
	for (u32 i = 2; i < graph->copies && !graph->copy[i].parent; i++) {
		if (holds_bridge(graph, &graph->copy[i])) {
			c->cost[0] = min_t(u64, c->cost[0] + c->cost[best], TRAWL_NO_CUT);
			c->cost[i] = TRAWL_NO_CUT;
			best = i;
		} else if (c->cost[i] < c->cost[best]) {
			c->cost[best] = TRAWL_NO_CUT;
			best = i;
		} else {
			c->cost[i] = TRAWL_NO_CUT;
		}
	}
	c->cost[0] = min_t(u64, c->cost[0] + c->cost[best], TRAWL_NO_CUT);
}

/* Leaves the cost of the whole in cost[0], and returns whether it was reckoned with bridges. */
static bool price_cut(struct trawl_cutter *c, const struct trawl_graph *graph, bool may_bridge)
{
	bool has_bridges;

	memset(c->prospect, 0, graph->positions * sizeof(*c->prospect));
	has_bridges = may_bridge && mark_bridges(c, graph);
	survey(c, graph);
	if (!price_copies(c, graph) && has_bridges)
		price_segments(c, graph);
	return has_bridges;
}

/* A copy that is not in the cut, or has found its child that is, gets TRAWL_NO_CUT for its cost. */
static void mark_cut(struct trawl_cutter *c, const struct trawl_graph *graph, bool has_bridges)
{
	for (u32 i = 0; i < graph->copies; i++) {
		u32 parent = graph->copy[i].parent;

		if (i && kind_of(graph, parent) != TRAWL_NODE_CHOICE && (parent || !has_bridges)) {
			if (c->cost[parent] == c->cost[i])
				c->cost[parent] = TRAWL_NO_CUT;
			else
				c->cost[i] = TRAWL_NO_CUT;
		} else if (i && c->cost[parent] == TRAWL_NO_CUT) {
			c->cost[i] = TRAWL_NO_CUT;
		}
		if (c->cost[i] != TRAWL_NO_CUT && kind_of(graph, i) == TRAWL_NODE_CLASS)
			c->prospect[graph->copy[i].first].is_cut = true;
	}
}

/* Each sweep follows the ways forward to their ends, and one more way back. */
static int mark_sides_of_cut(struct trawl_cutter *c, const struct trawl_graph *graph)
{
	for (bool changed = true; changed;) {
		changed = false;
		for (u32 i = graph->positions; i--;) {
			bool is_late = graph->position[i].accepts, leads_to_cut = false;
			struct trawl_prospect *from = &c->prospect[i];

			trawl_for_each_follower(next, graph, i) {
				const struct trawl_prospect *to = &c->prospect[next->position];
				bool crosses = to->segment != from->segment;

				is_late |= crosses || (to->is_late && !to->is_cut);
				leads_to_cut |= !crosses && !from->is_bridge &&
						(to->leads_to_cut || to->is_cut);
			}
			changed |= is_late != from->is_late || leads_to_cut != from->leads_to_cut;
			from->is_late = is_late;
			from->leads_to_cut = leads_to_cut;
		}
		if (trawl_spend(c->builder, graph->positions + graph->followers))
			return c->builder->err;
	}
	return 0;
}

/* A piece that has a witness seldom gets further, so it needs no scout. */
static int add_origin(struct trawl_cutter *c, const struct trawl_graph *graph, u32 number, u32 last)
{
	const struct trawl_witness *witness = c->has_vectors ?
						      trawl_witness_build(c->builder, graph, last) :
						      NULL;
	u32 index = c->store->terms.count;

	c->origin = trawl_reserve(c->builder, c->origin, &c->origin_room, index + 1,
				  sizeof(*c->origin));
	if (c->builder->err)
		return c->builder->err;
	c->origin[index] = (struct trawl_origin){ witness, number,
						  witness ? TRAWL_MAYBE :
							    trawl_scout_after(c->scout, last) };
	return 0;
}

static int store_pieces(struct trawl_cutter *c, const struct trawl_graph *graph, u32 position,
			u32 number)
{
	const struct trawl_routes *routes = trawl_routes_from(c, graph, position);

	for (const struct trawl_route *route = routes->route; route < routes->route + routes->count;
	     route++) {
		struct trawl_term term = { .pattern = c->store->terms.count, .len = route->len };
		u16 symbols[TRAWL_LONGEST_PIECE];

		for (u32 i = 0; i < route->len; i++) {
			int symbol = trawl_store_class(c->store,
						       trawl_class_at(graph, route->position[i]));

			if (symbol < 0)
				return symbol;
			symbols[i] = symbol;
		}
		if (add_origin(c, graph, number, route->position[route->len - 1]) ||
		    trawl_store_symbols(c->store, term, symbols))
			return c->builder->err;
	}
	return 0;
}

int trawl_cut_pieces(struct trawl_cutter *c, struct trawl_graph *graph, u32 number, u32 cycles,
		     struct trawl_regex_nfa *nfa, struct trawl_lead *lead)
{
	u64 bearable = min_t(u64, cycles * (TRAWL_CERTAIN / 16), TRAWL_NO_CUT);
	struct trawl_builder *builder = c->builder;
	struct trawl_tree *tree = &graph->tree;
	bool has_bridges;

	c->routes = trawl_reserve(builder, c->routes, &c->route_room, 2, sizeof(*c->routes));
	c->prospect = trawl_reserve(builder, c->prospect, &c->prospect_room, graph->positions,
				    sizeof(*c->prospect));
	c->cost = trawl_reserve(builder, c->cost, &c->cost_room, graph->copies, sizeof(*c->cost));
	c->scout = c->scout ? c->scout : trawl_scout_draft(builder);
	if (builder->err || trawl_spend(builder, 64ULL * graph->tree.count + graph->followers))
		return builder->err;
	for (struct trawl_node *node = tree->node; node < tree->node + tree->count; node++)
		if (node->kind == TRAWL_NODE_CLASS)
			node->weight = trawl_class_weight(c->rarity, &node->class);
	has_bridges = price_cut(c, graph, true);
	if (has_bridges && c->cost[0] >= bearable)
		has_bridges = price_cut(c, graph, false);
	if (builder->err || c->cost[0] >= bearable)
		return builder->err;

	/* The more often it will be sent, the further a scout can see. */
	trawl_scout_begin(c->scout, nfa, min_t(u64, 16 + (c->cost[0] >> 22), TRAWL_SCOUT_STATES));
	mark_cut(c, graph, has_bridges);
	if (mark_sides_of_cut(c, graph))
		return builder->err;

	nfa->has_bridges = has_bridges;
	for (u32 i = 0; i < graph->positions; i++) {
		const struct trawl_prospect *prospect = &c->prospect[i];

		if (prospect->is_bridge)
			nfa->masks[i / 64].bridge |= BIT_ULL(i % 64);
		if (!prospect->is_late)
			nfa->masks[i / 64].late &= ~BIT_ULL(i % 64);
		if (prospect->leads_to_cut)
			trawl_class_merge(&lead->bytes, trawl_class_at(graph, i));
		if (prospect->leads_to_cut && graph->position[i].loops) {
			trawl_class_merge(&lead->looping, trawl_class_at(graph, i));
			lead->loops = true;
		}
		if (!prospect->is_cut)
			continue;
		lead->others = max_t(u32, lead->others, prospect->lead);
		lead->longest_piece = max_t(u32, lead->longest_piece, prospect->len);
		if (store_pieces(c, graph, i, number))
			return builder->err;
	}
	lead->takes_any = trawl_class_size(&lead->bytes) == 256;
	return trawl_scout_finish(builder, c->scout, graph, nfa) ? builder->err : 1;
}
