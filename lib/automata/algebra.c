// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "algebra.h"

struct trawl_nfa trawl_merge(const struct trawl_nfa *first, const struct trawl_nfa *second)
{
	struct trawl_nfa out = {};

	trawl_add_states(&out, max_t(u32, first->states, second->states));
	trawl_overlay(&out, first, 0);
	trawl_overlay(&out, second, 0);
	return trawl_seal(&out);
}

/* Returns the copy's start. */
static u32 append(struct trawl_nfa *out, const struct trawl_nfa *part)
{
	u32 start = trawl_add_states(out, part->states);

	trawl_overlay(out, part, start);
	return start;
}

struct trawl_nfa trawl_union(const struct trawl_nfa *parts, size_t count)
{
	struct trawl_nfa out = {};

	trawl_add_states(&out, 1);
	for (size_t i = 0; i < count; i++)
		trawl_add_empty(&out, 0, append(&out, &parts[i]));
	return trawl_seal(&out);
}

struct trawl_nfa trawl_concatenation(const struct trawl_nfa *parts, size_t count)
{
	struct trawl_nfa out = {};

	for (size_t i = 0, state = 0; i < count; i++) {
		for (u32 start = append(&out, &parts[i]); state < start && !out.err; state++) {
			if (out.accepts[state])
				trawl_add_empty(&out, state, start);
			out.accepts[state] = 0;
		}
	}
	return trawl_seal(&out);
}

struct trawl_nfa trawl_closure(const struct trawl_nfa *nfa)
{
	struct trawl_nfa out = {};

	trawl_accept(&out, trawl_add_states(&out, 1), 1);
	trawl_add_empty(&out, 0, append(&out, nfa));
	for (u32 state = 0; state < nfa->states; state++)
		if (nfa->accepts[state])
			trawl_add_empty(&out, 1 + state, 0);
	return trawl_seal(&out);
}

static void spread(struct trawl_subset *subset, const struct trawl_nfa *nfa)
{
	for (u32 i = 0; i < subset->count; i++)
		trawl_for_each_arc(arc, nfa, subset->member[i])
			trawl_subset_add(subset, arc->to);
}

/* Fills @useful with the states that lead to a final one. */
static int find_useful(const struct trawl_nfa *nfa, struct trawl_subset *useful)
{
	struct trawl_nfa mirror = {};
	int err;

	trawl_add_states(&mirror, nfa->states);
	for (u32 i = 0; i < nfa->arcs; i++)
		trawl_add_empty(&mirror, nfa->arc[i].to, nfa->arc[i].from);
	for (u32 state = 0; state < nfa->states; state++)
		if (nfa->accepts[state])
			trawl_subset_add(useful, state);
	err = trawl_seal(&mirror).err;
	if (!err)
		spread(useful, &mirror);
	trawl_nfa_clear(&mirror);
	return err;
}

static void keep_useful(struct trawl_nfa *out, const struct trawl_nfa *nfa,
			struct trawl_subset *reached, const struct trawl_subset *useful)
{
	/* The members are not needed once they are marked. */
	u32 *number = reached->member;

	trawl_subset_add(reached, 0);
	spread(reached, nfa);
	for (u32 state = 0; state < nfa->states; state++) {
		reached->has[state] &= useful->has[state] || !state;
		number[state] = trawl_add_states(out, reached->has[state]);
		if (reached->has[state])
			trawl_accept(out, number[state], nfa->accepts[state]);
	}
	for (u32 i = 0; i < nfa->arcs; i++) {
		struct trawl_arc arc = nfa->arc[i];

		if (!reached->has[arc.from] || !useful->has[arc.to])
			continue;
		arc.from = number[arc.from];
		arc.to = number[arc.to];
		trawl_add_arc(out, arc);
	}
}

struct trawl_nfa trawl_trim(const struct trawl_nfa *nfa)
{
	struct trawl_subset reached = {}, useful = {};
	struct trawl_nfa out = { .err = nfa->err };

	if (!out.err && (trawl_subset_init(&reached, nfa) || trawl_subset_init(&useful, nfa)))
		out.err = -ENOMEM;
	if (!out.err)
		out.err = find_useful(nfa, &useful);
	if (!out.err)
		keep_useful(&out, nfa, &reached, &useful);
	free(reached.member);
	free(useful.member);
	return trawl_seal(&out);
}

int trawl_shortest(const struct trawl_nfa *nfa)
{
	struct trawl_subset seen;
	int shortest = -ENOENT;

	if (nfa->err || trawl_subset_init(&seen, nfa))
		return nfa->err ? nfa->err : -ENOMEM;
	trawl_subset_add(&seen, 0);
	for (u32 len = 0, i = 0; i < seen.count && shortest < 0; len++) {
		trawl_subset_close(&seen, nfa, i, TRAWL_ALL_SILENT_ARCS);
		for (u32 layer_end = seen.count; i < layer_end; i++) {
			shortest = nfa->accepts[seen.member[i]] ? (int)len : shortest;
			trawl_for_each_arc(arc, nfa, seen.member[i])
				trawl_subset_add(&seen, arc->to);
		}
	}
	free(seen.member);
	return shortest;
}
