// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "nfa.h"

/* Returns @array with room for @count, the new part zeroed; on failure, as it was. */
static void *reserve(struct trawl_nfa *nfa, void *array, u32 *room, u64 count, size_t size,
		     u32 limit)
{
	size_t larger = min_t(u64, 2 * count, limit);
	char *moved;

	if (!nfa->err && count > limit)
		nfa->err = -E2BIG;
	if (nfa->err || count <= *room)
		return array;
	moved = reallocarray(array, larger, size);
	if (!moved) {
		nfa->err = -ENOMEM;
		return array;
	}
	memset(moved + *room * size, 0, (larger - *room) * size);
	*room = larger;
	return moved;
}

u32 trawl_add_states(struct trawl_nfa *nfa, u64 count)
{
	u32 first = nfa->states;

	nfa->accepts = reserve(nfa, nfa->accepts, &nfa->state_room, first + count,
			       sizeof(*nfa->accepts), TRAWL_NFA_MAX_STATES);
	if (!nfa->err)
		nfa->states += count;
	return first;
}

void trawl_add_arc(struct trawl_nfa *nfa, struct trawl_arc arc)
{
	if (trawl_takes_a_byte(&arc) && !trawl_class_size(&arc.bytes))
		return;
	nfa->arc = reserve(nfa, nfa->arc, &nfa->arc_room, nfa->arcs + 1ULL, sizeof(arc),
			   TRAWL_NFA_MAX_TRANSITIONS);
	if (!nfa->err)
		nfa->arc[nfa->arcs++] = arc;
}

void trawl_add_empty(struct trawl_nfa *nfa, u32 from, u32 to)
{
	trawl_add_arc(nfa, (struct trawl_arc){ from, to, TRAWL_ARC_EMPTY });
}

void trawl_accept(struct trawl_nfa *nfa, u32 state, u32 accepts)
{
	if (!nfa->err && state < nfa->states)
		nfa->accepts[state] = accepts;
}

void trawl_overlay(struct trawl_nfa *nfa, const struct trawl_nfa *other, u32 offset)
{
	nfa->err = nfa->err ? nfa->err : other->err;
	for (u32 state = 0; state < other->states && !nfa->err; state++)
		if (other->accepts[state])
			trawl_accept(nfa, offset + state, other->accepts[state]);
	for (u32 i = 0; i < other->arcs && !nfa->err; i++) {
		struct trawl_arc arc = other->arc[i];

		arc.from += offset;
		arc.to += offset;
		trawl_add_arc(nfa, arc);
	}
}

static int by_source(const void *left, const void *right)
{
	const struct trawl_arc *a = left, *b = right;

	if (a->from != b->from)
		return a->from < b->from ? -1 : 1;
	return a->to != b->to ? (a->to < b->to ? -1 : 1) : memcmp(a, b, sizeof(*a));
}

struct trawl_nfa trawl_seal(struct trawl_nfa *nfa)
{
	u32 kept = 0;

	nfa->first = nfa->err ? NULL : calloc(nfa->states + 1, sizeof(*nfa->first));
	if (!nfa->first) {
		trawl_become(nfa, (struct trawl_nfa){ .err = nfa->err ? nfa->err : -ENOMEM });
		return *nfa;
	}
	if (nfa->arcs)
		qsort(nfa->arc, nfa->arcs, sizeof(*nfa->arc), by_source);
	for (u32 i = 0; i < nfa->arcs; i++) {
		if (kept && !by_source(&nfa->arc[kept - 1], &nfa->arc[i]))
			continue;
		nfa->first[nfa->arc[i].from + 1]++;
		nfa->arc[kept++] = nfa->arc[i];
	}
	nfa->arcs = kept;
	for (u32 state = 0; state < nfa->states; state++)
		nfa->first[state + 1] += nfa->first[state];
	return *nfa;
}

void trawl_nfa_clear(struct trawl_nfa *nfa)
{
	free(nfa->accepts);
	free(nfa->arc);
	free(nfa->first);
	*nfa = (struct trawl_nfa){};
}

int trawl_nfa_check(struct trawl_builder *builder, const struct trawl_nfa *nfa, size_t pattern)
{
	const char *cause = "out of memory";

	if (!nfa->err)
		return 0;
	if (nfa->err == -E2BIG)
		cause = "the automaton needs over 1,000,000 states or 4,000,000 transitions";
	if (nfa->err == -ENOSPC)
		cause = "the deterministic automaton needs more states than its budget";
	if (nfa->err == -EOPNOTSUPP)
		cause = "an automaton with ^ or $ cannot be determinised";
	trawl_fail(builder, nfa->err, cause);
	builder->failure.pattern = pattern;
	return nfa->err;
}

int trawl_subset_init(struct trawl_subset *subset, const struct trawl_nfa *nfa)
{
	subset->member = calloc(2 * (size_t)nfa->states + 1, sizeof(u32));
	subset->count = 0;
	if (!subset->member)
		return -ENOMEM;
	subset->has = (bool *)(subset->member + nfa->states);
	return 0;
}

void trawl_subset_add(struct trawl_subset *subset, u32 state)
{
	if (!subset->has[state])
		subset->member[subset->count++] = state;
	subset->has[state] = true;
}

void trawl_subset_empty(struct trawl_subset *subset)
{
	while (subset->count)
		subset->has[subset->member[--subset->count]] = false;
}

void trawl_subset_close(struct trawl_subset *subset, const struct trawl_nfa *nfa, u32 index,
			enum trawl_passage passage)
{
	for (; index < subset->count; index++)
		trawl_for_each_arc(arc, nfa, subset->member[index])
			if (passage == TRAWL_FREE_ARCS ?
				    arc->kind == TRAWL_ARC_EMPTY && !arc->cost :
				    !trawl_takes_a_byte(arc))
				trawl_subset_add(subset, arc->to);
}
