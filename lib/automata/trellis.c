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

/* Some states, and the fewest errors on a way to each. */
struct reach {
	struct trawl_subset states;
	u32 *cost;
};

static int reach_init(struct reach *reach, const struct trawl_nfa *nfa)
{
	int err = trawl_subset_init(&reach->states, nfa);

	reach->cost = calloc(nfa->states + 1, sizeof(*reach->cost));
	return reach->cost ? err : -ENOMEM;
}

static void reach_free(struct reach *reach)
{
	free(reach->states.member);
	free(reach->cost);
}

/* Returns whether this lowered the cost of a state that was reached before. */
static bool arrive(struct reach *reach, u32 state, u32 cost)
{
	bool known = reach->states.has[state];

	if (known && reach->cost[state] <= cost)
		return false;
	trawl_subset_add(&reach->states, state);
	reach->cost[state] = cost;
	return known;
}

/* Follows the empty arcs, or all of them, until no cost falls. */
static void reach_on(struct reach *reach, const struct trawl_nfa *nfa, bool only_empty)
{
	for (bool fell = true; fell;) {
		fell = false;
		for (u32 i = 0; i < reach->states.count; i++) {
			u32 state = reach->states.member[i];

			trawl_for_each_arc(arc, nfa, state)
				if (!only_empty || arc->kind == TRAWL_ARC_EMPTY)
					fell |= arrive(reach, arc->to,
						       reach->cost[state] + arc->cost);
		}
	}
}

/*
 * Takes @second's byte and then @first's, through a new state that waits if
 * @first's source does. Earlier deletions that made them neighbours cost @between.
 */
static void add_swap(struct trawl_nfa *out, const struct trawl_nfa *nfa,
		     const struct trawl_arc *first, const struct trawl_arc *second, u32 between,
		     u32 level)
{
	u32 half_way = trawl_add_states(out, 1);

	trawl_add_arc(out,
		      (struct trawl_arc){ level * nfa->states + first->from, half_way,
					  TRAWL_ARC_BYTE, between + second->cost, second->bytes });
	trawl_add_arc(out, (struct trawl_arc){ half_way, (level + 1) * nfa->states + second->to,
					       TRAWL_ARC_BYTE, first->cost + 1, first->bytes });
	trawl_for_each_arc(loop, nfa, first->from)
		if (loop->kind == TRAWL_ARC_GAP)
			trawl_add_arc(out, (struct trawl_arc){ half_way, half_way, TRAWL_ARC_GAP, 0,
							       loop->bytes });
}

static void add_swaps(struct trawl_nfa *out, const struct trawl_nfa *nfa, u32 errors)
{
	struct reach between;

	if (reach_init(&between, nfa))
		out->err = -ENOMEM;
	for (const struct trawl_arc *first = nfa->arc; first < nfa->arc + nfa->arcs && !out->err;
	     first++) {
		if (first->kind != TRAWL_ARC_BYTE)
			continue;
		arrive(&between, first->to, 0);
		reach_on(&between, nfa, true);
		for (u32 i = 0; i < between.states.count && !out->err; i++) {
			u32 state = between.states.member[i];

			trawl_for_each_arc(second, nfa, state)
				for (u32 level = 0;
				     second->kind == TRAWL_ARC_BYTE && level < errors; level++)
					add_swap(out, nfa, first, second, between.cost[state],
						 level);
		}
		trawl_subset_empty(&between.states);
	}
	reach_free(&between);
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

/*
 * Its states are pairs: one of the old automaton, and the bytes taken so far, up to @least.
 * A part has the errors of the best whole string that holds it, so also of a swap that it cuts.
 */
struct counting {
	struct trawl_nfa out;
	u32 *number; /* of each pair, plus 1; 0 for none yet */
	u32 *pair; /* of each state */
	u32 least;
	struct reach before, after; /* each old state, from the start and to a final one */
};

static u32 state_of(struct counting *c, u32 old, u32 taken)
{
	u32 pair = old * (c->least + 1) + taken;

	if (!c->number[pair]) {
		u32 state = trawl_add_states(&c->out, 1);

		c->number[pair] = state + 1;
		c->pair[state] = pair;
		trawl_accept(&c->out, state, taken == c->least && !c->after.cost[old]);
	}
	return c->number[pair] - 1;
}

static void add_costly(struct trawl_nfa *out, u32 from, u32 to, u32 cost)
{
	trawl_add_arc(out, (struct trawl_arc){ from, to, TRAWL_ARC_EMPTY, cost });
}

static int find_costs(struct counting *c, const struct trawl_nfa *nfa)
{
	struct trawl_nfa mirror = {};
	int err;

	if (reach_init(&c->before, nfa) || reach_init(&c->after, nfa))
		return -ENOMEM;
	arrive(&c->before, 0, 0);
	reach_on(&c->before, nfa, false);

	trawl_add_states(&mirror, nfa->states);
	for (u32 i = 0; i < nfa->arcs; i++)
		add_costly(&mirror, nfa->arc[i].to, nfa->arc[i].from, nfa->arc[i].cost);
	for (u32 state = 0; state < nfa->states; state++)
		if (nfa->accepts[state])
			arrive(&c->after, state, 0);
	err = trawl_seal(&mirror).err;
	if (!err)
		reach_on(&c->after, &mirror, false);
	trawl_nfa_clear(&mirror);
	return err;
}

/* A part that stops short of an error pays for it on the way to one more final state. */
static void add_costly_ends(struct counting *c, const struct trawl_nfa *nfa)
{
	for (u32 old = 0, end = 0; old < nfa->states; old++) {
		u32 number = c->number[old * (c->least + 1) + c->least];

		if (!number || !c->after.cost[old])
			continue;
		end = end ? end : trawl_add_states(&c->out, 1);
		trawl_accept(&c->out, end, 1);
		add_costly(&c->out, number - 1, end, c->after.cost[old]);
	}
}

static void count_along(struct counting *c, const struct trawl_nfa *nfa, bool skips)
{
	state_of(c, 0, 0);
	for (u32 i = 0; i < nfa->arcs; i++)
		if (trawl_takes_a_byte(&nfa->arc[i]) && nfa->arc[i].from)
			add_costly(&c->out, 0, state_of(c, nfa->arc[i].from, 0),
				   c->before.cost[nfa->arc[i].from]);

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
				add_costly(&c->out, state, state_of(c, old->to, taken), old->cost);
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
	if (!c.out.err)
		c.out.err = find_costs(&c, nfa);
	c.number = c.out.err ? NULL : calloc(2 * pairs + 1, sizeof(u32));
	if (c.number) {
		c.pair = c.number + pairs;
		count_along(&c, nfa, skips);
		add_costly_ends(&c, nfa);
	} else if (!c.out.err) {
		c.out.err = -ENOMEM;
	}
	free(c.number);
	reach_free(&c.before);
	reach_free(&c.after);
	return trawl_seal(&c.out);
}
