// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "price.h"

#define WAKING_CYCLES 100
#define LEAD_CYCLES 4
/* Text repeats its own words, so no piece is trusted to be rarer than this. */
#define LEAST_CHANCE (TRAWL_CERTAIN >> 20)
/* Classes blur a filter, and all the more where pieces share one. */
#define CLASS_COST (TRAWL_CERTAIN >> 5)
/* Digits, capitals and the like come in runs. */
#define RUN_WEIGHT 32768

static void append(const struct trawl_cutter *c, const struct trawl_graph *graph,
		   struct trawl_route *route, u32 position)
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
	for (const struct trawl_route *route = from->route; route < from->route + from->count;
	     route++) {
		u32 last = route->position[route->len - 1];
		bool ends = graph->position[last].accepts;

		if (ends && to->count == TRAWL_MOST_ROUTES)
			return false;
		if (ends) {
			to->route[to->count++] = *route;
			continue;
		}
		trawl_for_each_follower(next, graph, last) {
			if (to->count == TRAWL_MOST_ROUTES)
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
	c->routes->route[0] = (struct trawl_route){ .chance = TRAWL_CERTAIN };
	append(c, graph, c->routes->route, position);
	return c->routes;
}

/* Letters in a row are likely a word, and far more common than each letter suggests. */
static u64 chance_of(const struct trawl_route *route)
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
	u64 cost = 0, class_cost = CLASS_COST;

	if (c->is_crowded || routes->count > 1)
		class_cost *= 8;
	*least_if_longer = 0;
	for (const struct trawl_route *route = routes->route; route < routes->route + routes->count;
	     route++) {
		u64 fixed = route->plain < route->len ? class_cost : 0;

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

u64 trawl_price_position(struct trawl_cutter *c, const struct trawl_graph *graph, u32 position)
{
	struct trawl_prospect *prospect = &c->prospect[position];
	u32 lead = min_t(u32, prospect->lead, 256) + loop_bytes(c, prospect);
	struct trawl_routes *routes = first_route(c, graph, position);
	u64 best = TRAWL_NO_CUT, least;

	for (u32 len = 1;; routes = &c->routes[len++ % 2]) {
		u64 cost = cost_of_routes(c, routes, WAKING_CYCLES + LEAD_CYCLES * lead, &least);

		c->builder->steps += 8ULL * routes->count;
		/* A class that says little is not worth the filters' trouble. */
		if (cost < best - best / 8) {
			best = cost;
			prospect->len = len;
		}
		if (least >= best || len == TRAWL_LONGEST_PIECE ||
		    !lengthen(c, graph, routes, &c->routes[len % 2]))
			return best;
	}
}

const struct trawl_routes *trawl_routes_from(struct trawl_cutter *c,
					     const struct trawl_graph *graph, u32 position)
{
	struct trawl_routes *routes = first_route(c, graph, position);

	for (u32 len = 1; len < c->prospect[position].len; routes = &c->routes[len++ % 2])
		lengthen(c, graph, routes, &c->routes[len % 2]);
	return routes;
}
