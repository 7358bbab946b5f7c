// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "pieces.h"

#define MOST_ROUTES 16

/* Costs are in cycles for each byte of text, times TRAWL_CERTAIN. */
#define IMPOSSIBLE (U64_MAX >> 20)
#define WAKING_CYCLES 100
#define LEAD_CYCLES 4
/* Text repeats its own words, so no piece is trusted to be rarer than this. */
#define LEAST_CHANCE (TRAWL_CERTAIN >> 20)
/* Many pieces are best hashed, which classes would spoil. */
#define CROWDED_CLASS_COST (TRAWL_CERTAIN >> 2)
/* Digits, capitals and the like come in runs. */
#define RUN_WEIGHT 32768

/* One way on from a position: a piece in the making. */
struct route {
	u64 chance;
	u16 position[TRAWL_LONGEST_PIECE];
	u8 len;
	u8 plain; /* positions that are one byte, or one letter in either case */
	u8 letters; /* of those, the ones that can be in lower case */
};

struct trawl_routes {
	struct route route[MOST_ROUTES];
	u32 count;
};

struct trawl_prospect {
	struct trawl_class looping; /* the bytes of the loops before it */
	u32 lead; /* the most positions before it that do not loop */
	u8 len; /* of its best pieces */
	bool is_plain, is_letter;
	bool is_cut, is_late, leads_to_cut;
};

static bool is_plain(const struct trawl_class *class)
{
	unsigned int first = trawl_class_next(class, 0);
	unsigned int second = trawl_class_next(class, first + 1);

	return second == 256 || (trawl_is_letter(first) && second == (first ^ TRAWL_CASE_BIT) &&
				 trawl_class_next(class, second + 1) == 256);
}

/* A way back stays inside a loop, where positions count for nothing, so it can be left out. */
static void survey(struct trawl_cutter *c, struct trawl_graph *graph)
{
	struct trawl_tree *tree = &graph->tree;

	for (struct trawl_node *node = tree->node; node < tree->node + tree->count; node++)
		if (node->kind == TRAWL_NODE_CLASS)
			node->weight = trawl_class_weight(c->rarity, &node->class);
	memset(c->prospect, 0, graph->positions * sizeof(*c->prospect));
	for (u32 i = 0; i < graph->positions; i++) {
		struct trawl_prospect *from = &c->prospect[i];
		const struct trawl_class *class = trawl_class_at(graph, i);
		bool loops = graph->position[i].loops;

		from->is_plain = is_plain(class);
		from->is_letter = from->is_plain && trawl_class_next(class, 'a') <= 'z';
		if (loops)
			trawl_class_merge(&from->looping, class);
		trawl_for_each_follower(next, graph, i)
		{
			struct trawl_prospect *to = &c->prospect[next->position];

			if (next->position <= i)
				continue;
			to->lead = max_t(u32, to->lead, from->lead + !loops);
			trawl_class_merge(&to->looping, &from->looping);
		}
	}
}

static void append(const struct trawl_cutter *c, const struct trawl_graph *graph,
		   struct route *route, u32 position)
{
	const struct trawl_prospect *prospect = &c->prospect[position];
	u32 node = graph->position[position].node, weight = graph->tree.node[node].weight;

	if (route->len && graph->position[route->position[route->len - 1]].node == node)
		weight = max_t(u32, weight, RUN_WEIGHT);
	route->chance = trawl_and_weight(route->chance, weight);
	route->plain += prospect->is_plain;
	route->letters += prospect->is_letter;
	route->position[route->len++] = position;
}

/* Takes each route one position further, unless a match can end with it. Fails if none grows. */
static bool lengthen(const struct trawl_cutter *c, const struct trawl_graph *graph,
		     const struct trawl_routes *from, struct trawl_routes *to)
{
	bool grew = false;

	to->count = 0;
	for (const struct route *route = from->route; route < from->route + from->count; route++) {
		u32 last = route->position[route->len - 1];
		bool ends = graph->position[last].accepts;

		if (ends && to->count == MOST_ROUTES)
			return false;
		if (ends) {
			to->route[to->count++] = *route;
			continue;
		}
		trawl_for_each_follower(next, graph, last)
		{
			if (to->count == MOST_ROUTES)
				return false;
			to->route[to->count] = *route;
			append(c, graph, &to->route[to->count++], next->position);
			grew = true;
		}
	}
	return grew;
}

static struct trawl_routes *first_route(struct trawl_cutter *c, const struct trawl_graph *graph,
					u32 position)
{
	c->routes->count = 1;
	c->routes->route[0] = (struct route){ .chance = TRAWL_CERTAIN };
	append(c, graph, c->routes->route, position);
	return c->routes;
}

/* Letters in a row are likely a word, and far more common than each letter suggests. */
static u64 chance_of(const struct route *route)
{
	u32 rarity = 7 + route->letters + 3 * (route->plain - route->letters) +
		     (route->len - route->plain) / 2;

	return max_t(u64, route->chance,
		     route->letters > 1 && rarity < 20 ? TRAWL_CERTAIN >> rarity : LEAST_CHANCE);
}

/* Each piece is a burden to the filters, and more so the fewer plain bytes it has. */
static u64 cost_of_routes(const struct trawl_cutter *c, const struct trawl_routes *routes,
			  u32 waking, u64 *least_if_longer)
{
	static const u8 burden[] = { 4, 4, 4, 5, 6, 7, 8, 9, 10 };
	u64 cost = 0;

	*least_if_longer = 0;
	for (const struct route *route = routes->route; route < routes->route + routes->count;
	     route++) {
		u64 fixed = c->is_crowded && route->plain < route->len ? CROWDED_CLASS_COST : 0;

		cost += fixed + chance_of(route) * waking +
			(TRAWL_CERTAIN >> burden[min_t(u32, route->plain, ARRAY_SIZE(burden) - 1)]);
		*least_if_longer += fixed + LEAST_CHANCE * waking +
				    (TRAWL_CERTAIN >> burden[ARRAY_SIZE(burden) - 1]);
	}
	return cost;
}

/* A guess at how far back the loops before a position reach: to the first byte that none takes. */
static u32 loop_bytes(struct trawl_cutter *c, const struct trawl_prospect *prospect)
{
	struct trawl_class stops = prospect->looping;

	if (trawl_class_next(&stops, 0) == 256)
		return 0;
	if (memcmp(&stops, &c->last_looping, sizeof(stops)) != 0) {
		c->last_looping = stops;
		trawl_class_invert(&stops);
		c->last_loop_bytes = 4 * 65536 / (trawl_class_weight(c->rarity, &stops) + 64);
		c->builder->steps += 256;
	}
	return c->last_loop_bytes;
}

/* The cost of the best pieces that start at @position, whose length it notes. */
static u64 price_position(struct trawl_cutter *c, const struct trawl_graph *graph, u32 position)
{
	struct trawl_prospect *prospect = &c->prospect[position];
	u32 lead = min_t(u32, prospect->lead, 256) + loop_bytes(c, prospect);
	struct trawl_routes *routes = first_route(c, graph, position);
	u64 best = IMPOSSIBLE, least;

	for (u32 len = 1;; routes = &c->routes[len++ % 2]) {
		u64 cost = cost_of_routes(c, routes, WAKING_CYCLES + LEAD_CYCLES * lead, &least);

		c->builder->steps += 8ULL * routes->count;
		if (cost < best) {
			best = cost;
			prospect->len = len;
		}
		if (least >= best || len == TRAWL_LONGEST_PIECE ||
		    !lengthen(c, graph, routes, &c->routes[len % 2]))
			return best;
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
		c->cost[i] = kind_of(graph, i) == TRAWL_NODE_CHOICE ? 0 : IMPOSSIBLE;
	for (u32 i = graph->copies; i--;) {
		const struct trawl_copy *copy = &graph->copy[i];

		if (copy->is_optional)
			c->cost[i] = IMPOSSIBLE;
		else if (kind_of(graph, i) == TRAWL_NODE_CLASS)
			c->cost[i] = price_position(c, graph, copy->first);
		if (trawl_spend(c->builder, 4) || !i)
			break;
		if (kind_of(graph, copy->parent) == TRAWL_NODE_CHOICE)
			c->cost[copy->parent] = min_t(u64, c->cost[copy->parent] + c->cost[i],
						      IMPOSSIBLE);
		else
			c->cost[copy->parent] = min_t(u64, c->cost[copy->parent], c->cost[i]);
	}
	return c->builder->err;
}

/* A copy that is not in the cut, or has found its child that is, gets an impossible cost. */
static void mark_cut(struct trawl_cutter *c, const struct trawl_graph *graph)
{
	for (u32 i = 0; i < graph->copies; i++) {
		u32 parent = graph->copy[i].parent;

		if (i && kind_of(graph, parent) != TRAWL_NODE_CHOICE) {
			if (c->cost[parent] == c->cost[i])
				c->cost[parent] = IMPOSSIBLE;
			else
				c->cost[i] = IMPOSSIBLE;
		} else if (i && c->cost[parent] == IMPOSSIBLE) {
			c->cost[i] = IMPOSSIBLE;
		}
		if (c->cost[i] != IMPOSSIBLE && kind_of(graph, i) == TRAWL_NODE_CLASS)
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

			trawl_for_each_follower(next, graph, i)
			{
				const struct trawl_prospect *to = &c->prospect[next->position];

				is_late |= to->is_late && !to->is_cut;
				leads_to_cut |= to->leads_to_cut || to->is_cut;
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
	struct trawl_routes *routes = first_route(c, graph, position);

	for (u32 len = 1; len < c->prospect[position].len; routes = &c->routes[len++ % 2])
		lengthen(c, graph, routes, &c->routes[len % 2]);
	for (const struct route *route = routes->route; route < routes->route + routes->count;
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
	struct trawl_builder *builder = c->builder;

	c->routes = trawl_reserve(builder, c->routes, &c->route_room, 2, sizeof(*c->routes));
	c->prospect = trawl_reserve(builder, c->prospect, &c->prospect_room, graph->positions,
				    sizeof(*c->prospect));
	c->cost = trawl_reserve(builder, c->cost, &c->cost_room, graph->copies, sizeof(*c->cost));
	c->scout = c->scout ? c->scout : trawl_scout_draft(builder);
	if (builder->err || trawl_spend(builder, 64ULL * graph->tree.count + graph->followers))
		return builder->err;
	survey(c, graph);
	if (price_copies(c, graph))
		return builder->err;
	if (c->cost[0] >= min_t(u64, cycles * (TRAWL_CERTAIN / 16), IMPOSSIBLE))
		return 0;
	/* The more often it will be sent, the further a scout can see. */
	trawl_scout_begin(c->scout, nfa, min_t(u64, 16 + (c->cost[0] >> 22), TRAWL_SCOUT_STATES));
	mark_cut(c, graph);
	if (mark_sides_of_cut(c, graph))
		return builder->err;

	for (u32 i = 0; i < graph->positions; i++) {
		const struct trawl_prospect *prospect = &c->prospect[i];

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
	return trawl_scout_finish(builder, c->scout, graph, nfa) ? builder->err : 1;
}
