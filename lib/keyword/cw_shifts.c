// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The tables behind the Commentz-Walter shifts, in time linear in the automaton. */
#include "cw.h"

/* Returns false if @place is no news here, and so none further along the links. */
static bool note_place(u16 *places, u16 place)
{
	if (places[0] == place || places[1] != TRAWL_FAR)
		return false;
	places[places[0] != TRAWL_FAR] = place;
	return true;
}

/* Nodes come shallowest first, so the first two places that a state hears of are its nearest. */
static void find_places(const struct trawl_trie *trie, struct trawl_cw_places *places)
{
	for (u32 state = 0; state < trie->graph.states; state++)
		places[state] = (struct trawl_cw_places){ { TRAWL_FAR, TRAWL_FAR },
							  { TRAWL_FAR, TRAWL_FAR } };
	for (u32 node = 0; node < trie->nodes; node++) {
		u16 depth = trie->depth[node];
		u32 state = node;

		while (state != TRAWL_NO_STATE && note_place(places[state].factor, depth))
			state = trie->link[state];
		state = trie->graph.output[node] ? node : TRAWL_NO_STATE;
		while (state != TRAWL_NO_STATE && note_place(places[state].prefix, depth))
			state = trie->link[state];
	}
}

static void fill_byte_tables(struct trawl_cw *cw, const struct trawl_trie *trie)
{
	bool ends_a_keyword[256] = {};

	for (u32 column = 0; column < trie->graph.columns; column++)
		cw->inside[column] = TRAWL_FAR;
	for (u32 node = trie->nodes; --node;) {
		if (trie->parent[node])
			cw->inside[trie->label[node]] = trie->depth[node] - 1;
		else
			ends_a_keyword[trie->label[node]] = true;
	}
	for (u32 column = 0; column < trie->graph.columns; column++) {
		u32 char_bm = min_t(u32, cw->inside[column], cw->window);

		if (trawl_has(cw->details, TRAWL_BMH))
			cw->by_last[column] = char_bm;
		if (trawl_has(cw->details, TRAWL_RLA))
			cw->by_next[column] = ends_a_keyword[column] ? 1 : char_bm + 1;
	}
}

/* d_opt, where the trie has no edge: the slide to the nearest av in a keyword, or 0 for none. */
static void find_coupled_slides(const struct trawl_trie *trie, u16 *slides)
{
	for (u32 node = 1; node < trie->nodes; node++) {
		u16 *slide = slides + (size_t)trie->label[node] * trie->nodes;
		u32 parent = trie->parent[node], state = trie->link[parent];

		for (; state != TRAWL_NO_STATE && !slide[state] &&
		       !*trawl_edge(&trie->graph, state, trie->label[node]);
		     state = trie->link[state])
			slide[state] = trie->depth[parent] - trie->depth[state];
	}
}

/* Turns a node's coupled slides into its shifts. */
static void fill_shifts(struct trawl_cw *cw, const struct trawl_trie *trie, u32 node, int to_factor,
			int to_prefix)
{
	u64 details = cw->details;
	int len = trie->depth[node], to_other = TRAWL_FAR;
	u16 *shifts = cw->shift + node;

	for (size_t column = 0; column < trie->graph.columns; column++) {
		u16 *slide = &shifts[column * trie->nodes];

		*slide = *slide ? *slide : TRAWL_FAR;
		to_other = trawl_least(to_other, *slide);
	}
	for (size_t column = 0; column < trie->graph.columns; column++) {
		int inside = cw->inside[column], shift = 1;

		if (trawl_has(details, TRAWL_NLA) || trawl_has(details, TRAWL_NORM))
			shift = to_factor;
		if (trawl_has(details, TRAWL_NORM))
			shift = trawl_most(shift, inside - len);
		if (trawl_has(details, TRAWL_BM))
			shift = trawl_most(trawl_most(shift, to_other),
					   trawl_least(inside, (int)cw->window) - len);
		if (trawl_has(details, TRAWL_OPT) || trawl_has(details, TRAWL_RLA))
			shift = trawl_most(shift, shifts[column * trie->nodes]);
		shifts[column * trie->nodes] = trawl_least(shift, to_prefix);
	}
}

static int tabulate(struct trawl_builder *builder, struct trawl_cw *cw,
		    const struct trawl_trie *trie, const struct trawl_cw_places *places)
{
	int *to_prefix = trawl_scratch(builder, trie->nodes, sizeof(*to_prefix));

	cw->shift = trawl_alloc(builder, trie->nodes, trie->graph.columns * sizeof(*cw->shift));
	if (builder->err)
		return builder->err;
	find_coupled_slides(trie, cw->shift);
	for (u32 node = 0; node < trie->nodes; node++) {
		u32 len = trie->depth[node];

		to_prefix[node] = trawl_least(trawl_slide_to(places[node].prefix, len),
					      node ? to_prefix[trie->parent[node]] : TRAWL_FAR);
		fill_shifts(cw, trie, node, trawl_slide_to(places[node].factor, len),
			    to_prefix[node]);
	}
	return 0;
}

int trawl_cw_prepare(struct trawl_builder *builder, struct trawl_cw *cw,
		     const struct trawl_trie *trie)
{
	struct trawl_cw_places *places = trawl_scratch(builder, trie->graph.states,
						       sizeof(*places));

	if (!places)
		return builder->err;
	find_places(trie, places);
	fill_byte_tables(cw, trie);
	if (trawl_has(cw->details, TRAWL_TRIE))
		return tabulate(builder, cw, trie, places);
	cw->places = trawl_keep(builder, places, trie->graph.states, sizeof(*places));
	return builder->err;
}
