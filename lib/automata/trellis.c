// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The operations that move a problem along an axis of Melichar and Holub's classification. */
#include "algebra.h"

/* Adds the copies of @arc, at level 0, that lead from each level to the next. */
static void add_at_each_level(struct trawl_nfa *out, struct trawl_arc arc, u32 states, u32 errors)
{
	arc.cost++;
	for (u32 level = 0; level < errors && !out->err; level++) {
		arc.to += states;
		trawl_add_arc(out, arc);
		arc.from += states;
	}
}

/* Takes @second's byte and then @first's, through a new state that waits if @first's source does. */
static void add_swap(struct trawl_nfa *out, const struct trawl_nfa *nfa,
		     const struct trawl_arc *first, const struct trawl_arc *second, u32 level)
{
	u32 half_way = trawl_add_states(out, 1);

	trawl_add_arc(out, (struct trawl_arc){ level * nfa->states + first->from, half_way,
					       TRAWL_ARC_BYTE, second->cost, second->bytes });
	trawl_add_arc(out, (struct trawl_arc){ half_way, (level + 1) * nfa->states + second->to,
					       TRAWL_ARC_BYTE, first->cost + 1, first->bytes });
	trawl_for_each_arc(loop, nfa, first->from)
		if (loop->kind == TRAWL_ARC_GAP)
			trawl_add_arc(out, (struct trawl_arc){ half_way, half_way, TRAWL_ARC_GAP, 0,
							       loop->bytes });
}

static void add_swaps(struct trawl_nfa *out, const struct trawl_nfa *nfa, u32 errors)
{
	struct trawl_subset between;

	if (trawl_subset_init(&between, nfa))
		out->err = -ENOMEM;
	for (const struct trawl_arc *first = nfa->arc; first < nfa->arc + nfa->arcs && !out->err;
	     first++) {
		if (first->kind != TRAWL_ARC_BYTE)
			continue;
		trawl_subset_add(&between, first->to);
		trawl_subset_close(&between, nfa, 0, TRAWL_FREE_ARCS);
		for (u32 i = 0; i < between.count && !out->err; i++)
			trawl_for_each_arc(second, nfa, between.member[i])
				for (u32 level = 0;
				     second->kind == TRAWL_ARC_BYTE && level < errors; level++)
					add_swap(out, nfa, first, second, level);
		trawl_subset_empty(&between);
	}
	free(between.member);
}

struct trawl_nfa trawl_with_errors(const struct trawl_nfa *nfa, u32 kinds, size_t errors)
{
	struct trawl_nfa out = { .err = nfa->err };
	u32 states = nfa->states;

	errors = min_t(size_t, errors, TRAWL_NFA_MAX_STATES);
	trawl_add_states(&out, (u64)states * (errors + 1));
	for (u32 level = 0; level <= errors && !out.err; level++)
		trawl_overlay(&out, nfa, level * states);

	for (u32 i = 0; i < nfa->arcs; i++) {
		struct trawl_arc arc = nfa->arc[i];

		arc.bytes = trawl_other_bytes(arc.bytes);
		if (arc.kind == TRAWL_ARC_BYTE && kinds & TRAWL_REPLACE)
			add_at_each_level(&out, arc, states, errors);
		if (arc.kind == TRAWL_ARC_BYTE && kinds & TRAWL_DELETE)
			add_at_each_level(&out,
					  (struct trawl_arc){ arc.from, arc.to, TRAWL_ARC_EMPTY,
							      arc.cost },
					  states, errors);
	}
	for (u32 state = 0; state < states && kinds & TRAWL_INSERT; state++)
		add_at_each_level(
			&out, (struct trawl_arc){ state, state, TRAWL_ARC_BYTE, 0, TRAWL_ANY_BYTE },
			states, errors);
	if (kinds & TRAWL_SWAP && errors && !out.err)
		add_swaps(&out, nfa, errors);
	return trawl_seal(&out);
}

/* A state waits for one class only, and a final one not at all; the others get new ones that do. */
struct trawl_nfa trawl_with_gaps(const struct trawl_nfa *nfa)
{
	struct trawl_nfa out = { .err = nfa->err };

	trawl_add_states(&out, nfa->states);
	for (u32 state = 0; state < nfa->states; state++) {
		bool waits = nfa->first[state + 1] - nfa->first[state] == 1 && !nfa->accepts[state];

		trawl_accept(&out, state, nfa->accepts[state]);
		trawl_for_each_arc(old, nfa, state) {
			struct trawl_arc arc = *old;

			if (arc.kind == TRAWL_ARC_BYTE && !waits) {
				arc.from = trawl_add_states(&out, 1);
				trawl_add_empty(&out, state, arc.from);
			}
			if (arc.kind == TRAWL_ARC_BYTE)
				trawl_add_arc(&out, (struct trawl_arc){
							    arc.from, arc.from, TRAWL_ARC_GAP, 0,
							    trawl_other_bytes(arc.bytes) });
			trawl_add_arc(&out, arc);
		}
	}
	return trawl_seal(&out);
}

/* Its states are pairs: one of the old automaton, and the bytes taken so far, up to @least. */
struct counting {
	struct trawl_nfa out;
	u32 *number; /* of each pair, plus 1; 0 for none yet */
	u32 *pair; /* of each state */
	u32 least;
};

static u32 state_of(struct counting *c, u32 old, u32 taken)
{
	u32 pair = old * (c->least + 1) + taken;

	if (!c->number[pair]) {
		u32 state = trawl_add_states(&c->out, 1);

		c->number[pair] = state + 1;
		c->pair[state] = pair;
		trawl_accept(&c->out, state, taken == c->least);
	}
	return c->number[pair] - 1;
}

static void count_along(struct counting *c, const struct trawl_nfa *nfa, bool skips)
{
	state_of(c, 0, 0);
	for (u32 i = 0; i < nfa->arcs; i++)
		if (trawl_takes_a_byte(&nfa->arc[i]) && nfa->arc[i].from)
			trawl_add_empty(&c->out, 0, state_of(c, nfa->arc[i].from, 0));

	for (u32 state = 0; state < c->out.states && !c->out.err; state++) {
		u32 taken = c->pair[state] % (c->least + 1);

		trawl_for_each_arc(old, nfa, c->pair[state] / (c->least + 1)) {
			struct trawl_arc arc = *old;

			/* Before the first byte, every state is a start already. */
			if (!taken && !trawl_takes_a_byte(old))
				continue;
			arc.from = state;
			arc.to = state_of(c, old->to,
					  min_t(u32, taken + trawl_takes_a_byte(old), c->least));
			trawl_add_arc(&c->out, arc);
			if (skips && taken && trawl_takes_a_byte(old))
				trawl_add_empty(&c->out, state, state_of(c, old->to, taken));
		}
	}
}

struct trawl_nfa trawl_parts_of(const struct trawl_nfa *nfa, size_t least, bool skips)
{
	struct counting c = { .out.err = nfa->err, .least = min_t(size_t, least, U32_MAX / 2) };
	u64 pairs = (u64)nfa->states * (c.least + 1);

	/* In a chain, half of the pairs cannot be reached. */
	if (!c.out.err && pairs > 2ULL * TRAWL_NFA_MAX_STATES)
		c.out.err = -E2BIG;
	c.number = c.out.err ? NULL : calloc(2 * pairs + 1, sizeof(u32));
	if (c.number) {
		c.pair = c.number + pairs;
		count_along(&c, nfa, skips);
	} else if (!c.out.err) {
		c.out.err = -ENOMEM;
	}
	free(c.number);
	return trawl_seal(&c.out);
}
