// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../pattern/rarity.h"
#include "witness.h"

/* How many positions after the piece's are looked at. */
#define HORIZON 128
/* A scout crosses a narrower gap as quickly. */
#define LEAST_GAP 6
/* The chance that a byte of a class is followed by another is at least this, in 65,536ths. */
#define RUN_WEIGHT 49152

/* The bytes between the piece and a position, at the least and at the most. */
struct distance {
	u8 least, most;
	bool is_reached;
};

struct candidate {
	u64 chance;
	u32 position, classes, times;
	struct distance distance;
};

static u32 weight_at(const struct trawl_graph *graph, u32 position)
{
	return graph->tree.node[graph->position[position].node].weight;
}

static bool only_leads_to_next(const struct trawl_graph *graph, u32 position)
{
	const struct trawl_position *one = &graph->position[position];

	return !one->accepts && one->last_follower == one->first_follower + 1 &&
	       graph->follower[one->first_follower].position == position + 1;
}

/* Tries the rows that start at @position, which every match passes. */
static void consider(const struct trawl_graph *graph, u32 position, struct distance distance,
		     struct candidate *best)
{
	u64 places = distance.most - distance.least + 1, chance = TRAWL_CERTAIN;
	bool is_run = true;

	for (u32 len = 1; places >= LEAST_GAP && distance.most + len <= 64; len++) {
		u32 last = position + len - 1, weight = weight_at(graph, last);

		is_run &= graph->position[last].node == graph->position[position].node;
		if (!is_run && len > TRAWL_WITNESS_CLASSES)
			return;
		chance = trawl_and_weight(chance, is_run && len > 1 ?
							  max_t(u32, weight, RUN_WEIGHT) :
							  weight);
		if (chance * places < best->chance)
			*best = (struct candidate){ chance * places, position, is_run ? 1 : len,
						    is_run ? len : 1, distance };
		if (!only_leads_to_next(graph, last))
			return;
	}
}

/* Returns false where the way on has no bound in sight. */
static bool pass_on(const struct trawl_graph *graph, u32 from, u32 at, struct distance *distance,
		    u32 *furthest)
{
	struct distance next = { distance[at].least + !!at, distance[at].most + !!at, true };

	if (graph->position[from + at].accepts || next.most >= 64)
		return false;
	trawl_for_each_follower(follower, graph, from + at) {
		u32 to = follower->position - from;

		if (follower->position <= from + at || to >= HORIZON)
			return false;
		if (!distance[to].is_reached)
			distance[to] = next;
		distance[to].least = min_t(u32, distance[to].least, next.least);
		distance[to].most = max_t(u32, distance[to].most, next.most);
		*furthest = max_t(u32, *furthest, to);
	}
	return true;
}

const struct trawl_witness *trawl_witness_build(struct trawl_builder *builder,
						const struct trawl_graph *graph, u32 position)
{
	struct distance distance[HORIZON] = { { .is_reached = true } };
	struct candidate best = { .chance = TRAWL_CERTAIN / 4 };
	struct trawl_witness *witness;

	/* Every match passes a position that nothing before it leaps over. */
	for (u32 at = 0, furthest = 0; at <= furthest; at++) {
		if (!distance[at].is_reached)
			continue;
		if (at && at == furthest)
			consider(graph, position + at, distance[at], &best);
		if (trawl_spend(builder, 64) || !pass_on(graph, position, at, distance, &furthest))
			break;
	}
	witness = best.classes && !builder->err ? trawl_alloc(builder, 1, sizeof(*witness)) : NULL;
	if (!witness)
		return NULL;
	for (u32 i = 0; i < best.classes; i++)
		trawl_fill_byte_table(&witness->class[i], trawl_class_at(graph, best.position + i));
	witness->starts = (U64_MAX << best.distance.least) & (U64_MAX >> (63 - best.distance.most));
	witness->classes = best.classes;
	witness->times = best.times;
	return witness;
}
