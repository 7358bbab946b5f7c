// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The subset construction. */
#include <search.h>

#include "../support/sort.h"
#include "algebra.h"

/* The most members that all the subsets together may have. */
#define MAX_MEMBERS (64U << 20)

struct known {
	struct known *next;
	u32 state, count;
	u32 member[];
};

struct construction {
	const struct trawl_nfa *nfa;
	struct trawl_nfa out;
	struct trawl_subset reached;
	struct known *first, *last;
	void *index; /* owns them */
	size_t budget, members;
};

static int by_members(const void *left, const void *right)
{
	const struct known *a = left, *b = right;

	if (a->count != b->count)
		return trawl_ascending_u32(&a->count, &b->count);
	return memcmp(a->member, b->member, a->count * sizeof(u32));
}

static void add_subset(struct construction *c, struct known *subset)
{
	subset->state = trawl_add_states(&c->out, 1);
	*(c->last ? &c->last->next : &c->first) = subset;
	c->last = subset;
	c->members += subset->count;
	for (u32 i = 0; i < subset->count; i++)
		if (c->nfa->accepts[subset->member[i]])
			trawl_accept(&c->out, subset->state, 1);
	if (!c->out.err && c->out.states > c->budget)
		c->out.err = -ENOSPC;
	if (!c->out.err && c->members > MAX_MEMBERS)
		c->out.err = -E2BIG;
}

/* Returns the state for c->reached and all that it leads to, and empties it. */
static u32 state_of_reached(struct construction *c)
{
	struct known *subset, **found = NULL;

	trawl_subset_close(&c->reached, c->nfa, 0, TRAWL_ALL_SILENT_ARCS);
	subset = calloc(1, sizeof(*subset) + c->reached.count * sizeof(u32));
	if (subset) {
		subset->count = c->reached.count;
		memcpy(subset->member, c->reached.member, subset->count * sizeof(u32));
		qsort(subset->member, subset->count, sizeof(u32), trawl_ascending_u32);
		found = tsearch(subset, &c->index, by_members);
	}
	trawl_subset_empty(&c->reached);
	if (found && *found == subset)
		add_subset(c, subset);
	else
		free(subset);
	if (!found)
		c->out.err = -ENOMEM;
	return found ? (*found)->state : 0;
}

/* Adds the arc for the first byte that is @left, and for all that go the same way. */
static void follow(struct construction *c, const struct known *from, struct trawl_class *left)
{
	struct trawl_arc out = { from->state, .kind = TRAWL_ARC_BYTE, .bytes = *left };
	u8 byte = trawl_class_next(left, 0);

	for (u32 i = 0; i < from->count; i++) {
		trawl_for_each_arc(arc, c->nfa, from->member[i]) {
			bool taken = trawl_class_has(&arc->bytes, byte);

			if (taken)
				trawl_subset_add(&c->reached, arc->to);
			for (u32 w = 0; w < ARRAY_SIZE(left->bits); w++)
				out.bytes.bits[w] &= taken ? arc->bytes.bits[w] :
							     ~arc->bytes.bits[w];
		}
	}
	for (u32 w = 0; w < ARRAY_SIZE(left->bits); w++)
		left->bits[w] &= ~out.bytes.bits[w];
	if (c->reached.count) {
		out.to = state_of_reached(c);
		trawl_add_arc(&c->out, out);
	}
}

struct trawl_nfa trawl_determinise(const struct trawl_nfa *nfa, size_t budget)
{
	struct construction c = { nfa, .out.err = nfa->err, .budget = budget };

	for (u32 i = 0; i < nfa->arcs; i++)
		if (nfa->arc[i].kind == TRAWL_ARC_ASSERTION)
			c.out.err = -EOPNOTSUPP;
	if (!c.out.err)
		c.out.err = trawl_subset_init(&c.reached, nfa);
	if (!c.out.err) {
		trawl_subset_add(&c.reached, 0);
		state_of_reached(&c);
	}
	for (const struct known *from = c.first; from && !c.out.err; from = from->next)
		for (struct trawl_class left = TRAWL_ANY_BYTE;
		     trawl_class_size(&left) && !c.out.err;)
			follow(&c, from, &left);
	tdestroy(c.index, free);
	free(c.reached.member);
	return trawl_seal(&c.out);
}
