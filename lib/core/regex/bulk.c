// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "bulk.h"

struct maker {
	const struct trawl_regex_nfa *nfa;
	struct trawl_bulk *bulk;
	u32 contexts[TRAWL_BULK_ASSERTIONS];
	u32 feeds;
	bool fits;
};

static u8 number_class(struct maker *m, const struct trawl_class *class)
{
	struct trawl_bulk *bulk = m->bulk;
	struct trawl_byte_table table;
	u32 i = 0;

	trawl_fill_byte_table(&table, class);
	while (i < bulk->classes && memcmp(&bulk->class[i], &table, sizeof(table)) != 0)
		i++;
	m->fits &= i < TRAWL_BULK_CLASSES;
	if (m->fits && i == bulk->classes)
		bulk->class[bulk->classes++] = table;
	return i;
}

/* Assertions that differ only at the edges of the input are the same here. */
static u8 number_assertion(struct maker *m, u32 contexts)
{
	const u32 edges = TRAWL_BEFORE(EDGE) | TRAWL_LAST_LINE_END;
	struct trawl_bulk *bulk = m->bulk;
	u32 i = 0;

	contexts |= edges;
	while (i < bulk->assertions && m->contexts[i] != contexts)
		i++;
	m->fits &= i < TRAWL_BULK_ASSERTIONS;
	if (!m->fits || i < bulk->assertions)
		return i;
	m->contexts[bulk->assertions++] = contexts;
	for (u32 before = 0; before < 3; before++)
		for (u32 after = 0; after < 3; after++)
			bulk->holds[i][before][after] =
				-(u64)(contexts >> trawl_context(before, after) & 1);
	return i;
}

static void add_feeds(struct maker *m, u32 position, const struct trawl_jump *jump, u32 number)
{
	for (u32 i = jump->first; i < jump->last; i++) {
		const struct trawl_targets *targets = &m->nfa->targets[i];

		if (!(targets->bits >> position & 1))
			continue;
		m->fits &= m->feeds < TRAWL_BULK_FEEDS && !(jump->sources >> position);
		if (!m->fits)
			return;
		m->bulk->feed[m->feeds++] =
			(struct trawl_feed){ number, number_assertion(m, targets->contexts) };
		m->bulk->step[position].feeds++;
	}
}

static void add_step(struct maker *m, const struct trawl_graph *graph, u32 position)
{
	const struct trawl_regex_nfa *nfa = m->nfa;
	struct trawl_bulk_step *step = &m->bulk->step[position];
	u32 accepts = graph->position[position].accepts;
	bool repeats = position &&
		       graph->position[position - 1].node == graph->position[position].node;

	step->class = repeats ? step[-1].class : number_class(m, trawl_class_at(graph, position));
	step->follows = nfa->masks->shift << 1 >> position & 1;
	step->loops = nfa->masks->loop >> position & 1;
	step->jump = nfa->masks->jump >> position & 1 ? nfa->jump_of[position] + 1 : 0;
	step->accept = accepts ? number_assertion(m, accepts) + 1 : 0;
	add_feeds(m, position, &nfa->enter, 0);
	for (u32 i = 0; i < nfa->jumps; i++)
		add_feeds(m, position, &nfa->jump[i], i + 1);
	step->is_simple = step->follows && !(step->feeds | step->loops | step->jump | step->accept);
	m->bulk->cycles += step->is_simple ? 5 : 10;
}

static void add_sides(struct maker *m)
{
	for (u32 side = TRAWL_SIDE_WORD; side <= TRAWL_SIDE_LF; side++) {
		struct trawl_class class = {};

		for (u32 byte = 0; byte < 128; byte++)
			if (trawl_sides[byte] == side)
				trawl_class_add(&class, byte);
		number_class(m, &class);
	}
}

int trawl_bulk_build(struct trawl_builder *builder, const struct trawl_graph *graph,
		     struct trawl_regex_nfa *nfa)
{
	struct maker m = { nfa, .fits = true };
	struct trawl_class opening = {};

	if (!nfa->by_context || !nfa->positions || nfa->jumps >= TRAWL_BULK_JUMPS)
		return 0;
	m.bulk = trawl_alloc(builder, 1, sizeof(*m.bulk));
	if (!m.bulk || trawl_spend(builder, 256ULL * nfa->positions))
		return builder->err;
	m.bulk->steps = nfa->positions;
	number_assertion(&m, TRAWL_ANY_CONTEXT);
	if (nfa->has_contexts)
		add_sides(&m);
	for (u32 position = 0; position < nfa->positions && m.fits; position++)
		add_step(&m, graph, position);
	trawl_for_each_follower(first, graph, nfa->positions)
		trawl_class_merge(&opening, trawl_class_at(graph, first->position));
	trawl_fill_byte_table(&m.bulk->opening, &opening);
	m.bulk->cycles += 20 + 3 * m.bulk->classes + 8 * (m.bulk->assertions - 1);
	if (m.fits)
		nfa->bulk = m.bulk;
	else
		trawl_release(builder, m.bulk);
	return 0;
}

static __always_inline void find_places(const struct trawl_bulk *bulk, u64 word, u64 lf, u32 side,
					u64 *places)
{
	u64 other = ~(word | lf), word_before = word << 1 | (side == TRAWL_SIDE_WORD);
	u64 lf_before = lf << 1 | (side == TRAWL_SIDE_LF);
	u64 before[3] = { ~(word_before | lf_before), word_before, lf_before };

	for (u32 i = 1; i < bulk->assertions; i++) {
		u64 holds = 0;

#pragma GCC unroll 3
		for (u32 b = 0; b < 3; b++)
			holds |= before[b] & ((other & bulk->holds[i][b][TRAWL_SIDE_OTHER]) |
					      (word & bulk->holds[i][b][TRAWL_SIDE_WORD]) |
					      (lf & bulk->holds[i][b][TRAWL_SIDE_LF]));
		places[i] = holds;
	}
}

u64 trawl_bulk_run(const struct trawl_bulk *bulk, const struct trawl_isa_ops *isa, const u8 *text,
		   u64 state, struct trawl_bulk_result *result)
{
	u64 members[TRAWL_BULK_CLASSES] __uninitialized, jumps[TRAWL_BULK_JUMPS] __uninitialized;
	u64 places[TRAWL_BULK_ASSERTIONS] __uninitialized;
	const struct trawl_bulk_step *step = bulk->step, *last = step + bulk->steps;
	u64 here = 0, ends = 0, live = 0, next = 0;
	const struct trawl_feed *feed = bulk->feed;
	u32 started = 0;

	isa->classify(bulk->class, bulk->classes, text, members);
	places[0] = U64_MAX;
	jumps[0] = U64_MAX;
	if (bulk->assertions > 1)
		find_places(bulk, members[0], members[1], trawl_sides[text[-1]], places);

	/* The old state leaves by its lowest bit, and the new one comes in at the top. */
	for (; step < last; step++, state >>= 1) {
		u64 class = members[step->class];

		if (step->is_simple) {
			here = (here & class) * 2 + (state & 1);
		} else {
			here = step->follows ? here : 0;
			for (u32 i = step->feeds; i; i--, feed++)
				here |= jumps[feed->jump] & places[feed->assertion];
			if (step->loops) {
				here = (here | (state & 1)) & class;
				here |= (here + class) ^ class;
			}
			here = (here & class) * 2 + (state & 1);
			/* Jumps are numbered in the order of their first sources. */
			if (step->jump > started)
				jumps[++started] = here;
			else if (step->jump)
				jumps[step->jump] |= here;
			if (step->accept)
				ends |= here & places[step->accept - 1];
		}
		live |= here;
		next = next >> 1 | (here & BIT_ULL(63));
	}
	*result = (struct trawl_bulk_result){ ends & ~1ULL, live };
	return next >> (64 - bulk->steps);
}
