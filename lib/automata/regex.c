// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* From a pattern to its automaton: chains for a plain one, and for an expression its graph. */
#include "../core/expression/plain.h"
#include "algebra.h"

/* Chains of empty arcs are only shortened by so many, to keep the time linear. */
#define MAX_SHORTCUT 16

/* Leads arcs past the states that only pass on. */
static void take_shortcuts(struct trawl_nfa *nfa)
{
	for (u32 i = 0; i < nfa->arcs; i++) {
		u32 *to = &nfa->arc[i].to;

		for (u32 hops = 0;
		     hops < MAX_SHORTCUT && nfa->first[*to + 1] - nfa->first[*to] == 1 &&
		     nfa->arc[nfa->first[*to]].kind == TRAWL_ARC_EMPTY;
		     hops++)
			*to = nfa->arc[nfa->first[*to]].to;
	}
}

static int copy_graph(struct trawl_builder *builder, struct trawl_graph *graph,
		      struct trawl_nfa *nfa)
{
	const struct trawl_node *root = trawl_root(&graph->tree);

	if (root->positions >= TRAWL_NFA_MAX_STATES || root->size > TRAWL_MAX_COPIES) {
		nfa->err = -E2BIG;
		return 0;
	}
	if (trawl_graph_build(builder, graph))
		return builder->err;
	trawl_add_states(nfa, graph->states);
	for (u32 i = 0; i < graph->positions; i++)
		trawl_add_arc(nfa,
			      (struct trawl_arc){ graph->position[i].from, graph->position[i].to,
						  TRAWL_ARC_BYTE, 0, *trawl_class_at(graph, i) });
	for (const struct trawl_link *link = graph->link; link < graph->link + graph->links;
	     link++) {
		if (link->contexts == TRAWL_ANY_CONTEXT)
			trawl_add_empty(nfa, link->from, link->to);
		else
			trawl_add_arc(nfa,
				      (struct trawl_arc){ link->from, link->to, TRAWL_ARC_ASSERTION,
							  .contexts = link->contexts });
	}
	trawl_accept(nfa, TRAWL_FINAL_STATE, 1);
	trawl_seal(nfa);
	take_shortcuts(nfa);
	trawl_become(nfa, trawl_trim(nfa));
	return 0;
}

static void add_chains(const struct trawl_terms *terms, u32 wishes, struct trawl_nfa *nfa)
{
	trawl_add_states(nfa, 1);
	for (const struct trawl_term *term = terms->term; term < terms->term + terms->count;
	     term++) {
		struct trawl_arc arc = { .kind = TRAWL_ARC_BYTE };
		u32 length = wishes & TRAWL_MARK_LENGTHS ? term->len : 0;

		for (u32 at = 0; at < term->len; at++, arc.from = arc.to) {
			arc.to = trawl_add_states(nfa, 1);
			trawl_symbol_class(terms, trawl_symbol_at(terms, term, at), &arc.bytes);
			trawl_add_arc(nfa, arc);
		}
		trawl_accept(nfa, arc.to, 1 + (length << TRAWL_LENGTH_SHIFT));
	}
	trawl_seal(nfa);
}

static int read_pattern(struct trawl_builder *builder, const struct trawl_pattern *pattern,
			u32 wishes, struct trawl_nfa *nfa, u32 *errors)
{
	struct trawl_cursor in = { builder, (const u8 *)pattern->text, pattern->len,
				   .flags = pattern->flags, .errors = pattern->errors };
	struct trawl_sorter sorter = { .mirrored = wishes & TRAWL_MIRROR };
	u32 mark = trawl_mark(builder);
	struct trawl_terms terms;

	if (pattern->flags & TRAWL_DOMAIN)
		return trawl_refuse(builder, 0, "a domain cannot be part of an automaton");
	if (!trawl_parse_sorting(builder, pattern, 1, &terms, &sorter)) {
		*errors = terms.term->errors;
		add_chains(&terms, wishes, nfa);
		return 0;
	}
	if (!builder->failure.needs_simulation)
		return builder->err;

	trawl_roll_back(builder, mark);
	builder->err = 0;
	if (trawl_sorter_read(&sorter, &in))
		return builder->err;
	*errors = in.errors;
	return copy_graph(builder, &sorter.graph, nfa);
}

int trawl_nfa_of_pattern(struct trawl_builder *builder, const struct trawl_pattern *pattern,
			 size_t number, u32 wishes, struct trawl_nfa *nfa, u32 *errors)
{
	u32 mark = trawl_mark(builder);
	int err;

	*nfa = (struct trawl_nfa){};
	err = read_pattern(builder, pattern, wishes, nfa, errors);
	trawl_roll_back(builder, mark);
	if (err)
		builder->failure.pattern = number;
	return err ? err : trawl_nfa_check(builder, nfa, number);
}
