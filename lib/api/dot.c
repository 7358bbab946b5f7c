// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../core/engine/acpic.h"
#include "../core/engine/bitrow.h"
#include "../keyword/graph.h"
#include "../support/dot.h"
#include "dot.h"
#include "variants.h"

static void write_edge(u32 graph, u32 from, u32 to, const struct trawl_class *class, FILE *out)
{
	fprintf(out, "\t\ts%u_%u -> s%u_%u [label=\"", graph, from, graph, to);
	trawl_dot_class(*class, out);
	fputs("\"];\n", out);
}

/* Edges to one state are drawn as one, and those to state 0 not at all. */
static void write_edges(u32 graph, u32 state, u32 *target_by_byte, FILE *out)
{
	for (u32 first = 0; first < 256; first++) {
		u32 target = target_by_byte[first];
		struct trawl_class class = {};

		if (!target)
			continue;
		for (u32 byte = first; byte < 256; byte++) {
			if (target_by_byte[byte] == target) {
				trawl_class_add(&class, byte);
				target_by_byte[byte] = 0;
			}
		}
		write_edge(graph, state, target, &class, out);
	}
}

static void write_gotos(const struct trawl_acpic *ac, u32 graph, u32 state, FILE *out)
{
	u32 child_by_column[256] = {}, child_by_byte[256];

	for (u32 edge = ac->state[state].edges; edge < ac->state[state + 1].edges; edge++)
		child_by_column[ac->label[edge]] = trawl_acpic_target(ac, edge);
	for (u32 byte = 0; byte < 256; byte++)
		child_by_byte[byte] = child_by_column[ac->column[byte]];
	write_edges(graph, state, child_by_byte, out);
}

static void write_acpic(const struct trawl_terms *terms, const struct trawl_acpic *ac, u32 graph,
			FILE *out)
{
	for (u32 state = 0; state < ac->automaton.states; state++) {
		u32 output = ac->state[state].output;

		fprintf(out, "\t\ts%u_%u [%slabel=\"%u", graph, state,
			output ? "shape=doublecircle, " : "", state);
		for (; output; output = ac->output[output].next)
			fprintf(out, "\\n#%u", terms->term[ac->output[output].term].pattern);
		fputs("\"];\n", out);
		write_gotos(ac, graph, state, out);
		if (ac->state[state].fail)
			fprintf(out, "\t\ts%u_%u -> s%u_%u [style=dashed, constraint=false];\n",
				graph, state, graph, ac->state[state].fail);
	}
}

/* A bit-parallel engine runs one chain of states for each term, all at once. */
static void write_chains(const struct trawl_terms *terms, const struct trawl_bitrow *row, u32 graph,
			 FILE *out)
{
	fprintf(out, "\t\ts%u_0 [label=\"0\"];\n", graph);
	for (u32 field = 0; field < row->automaton.states; field++) {
		u32 top_bit = field % row->fields * row->bits + row->bits - 1;
		const struct trawl_term *term = &terms->term[row->term_at[field]];

		if (!(row->last[field / row->fields] >> top_bit & 1))
			continue;
		for (u32 i = 0; i < term->len; i++) {
			u32 state = field + 2 + i - term->len;
			struct trawl_class class;

			if (i + 1 < term->len)
				fprintf(out, "\t\ts%u_%u [label=\"%u\"];\n", graph, state, state);
			else
				fprintf(out,
					"\t\ts%u_%u [shape=doublecircle, label=\"%u\\n#%u k=%u\"];\n",
					graph, state, state, term->pattern, term->errors);
			trawl_symbol_class(terms, trawl_symbol_at(terms, term, i), &class);
			write_edge(graph, i ? state - 1 : 0, state, &class, out);
		}
	}
}

static void write_graph(const struct trawl_terms *terms, const struct trawl_matcher *matcher,
			u32 number, FILE *out)
{
	const struct trawl_graph *graph = matcher->graph;

	for (u32 state = 0; state < graph->states; state++) {
		u32 output = graph->output[state], target_by_byte[256];

		fprintf(out, "\t\ts%u_%u [%slabel=\"%u", number, state,
			output ? "shape=doublecircle, " : "", state);
		for (; output; output = graph->also[output - 1])
			fprintf(out, "\\n#%u",
				terms->term[matcher->keys.word[output - 1].id].pattern);
		fputs("\"];\n", out);
		for (u32 byte = 0; byte < 256; byte++) {
			u32 target = *trawl_edge(graph, state, matcher->keys.column[byte]);

			target_by_byte[byte] = target == TRAWL_NO_STATE ? 0 : target;
		}
		write_edges(number, state, target_by_byte, out);
	}
}

static void write_automaton(const struct trawl_set *set, const struct trawl_automaton *one,
			    u32 graph, FILE *out)
{
	fprintf(out, "\tsubgraph cluster_%u {\n", graph);
	if (one->engine == TRAWL_ENGINE_GUEST && trawl_drawing_of(&set->guest) == TRAWL_AS_GRAPH)
		write_graph(&set->terms, (const struct trawl_matcher *)one, graph, out);
	else if (one->engine >= TRAWL_ENGINE_ACPIC && one->engine != TRAWL_ENGINE_GUEST)
		write_acpic(&set->terms, (const struct trawl_acpic *)one, graph, out);
	else
		write_chains(&set->terms, (const struct trawl_bitrow *)one, graph, out);
	fputs("\t}\n", out);
}

static bool can_be_drawn(const struct trawl_set *set)
{
	u64 states = trawl_expression_states(set);

	for (const struct trawl_part *part = set->parts; part; part = part->next) {
		/* Only parts with thousands of positions go without automata. */
		if (!part->automata)
			return false;
		for (const struct trawl_automaton *one = part->automata; one; one = one->next)
			states += one->states;
	}
	return states <= TRAWL_DOT_MAX_STATES;
}

int trawl_write_dot(const struct trawl_set *set, FILE *out)
{
	u32 graph = 0;

	if (set->machine)
		return set->machine->nfa ? trawl_write_nfa_dot(set->machine->nfa, out) :
					   -EOPNOTSUPP;
	if (set->engine == TRAWL_ENGINE_GUEST ? trawl_drawing_of(&set->guest) == TRAWL_NOT_DRAWN :
						set->terms.most_edits)
		return -EOPNOTSUPP;
	if (!can_be_drawn(set))
		return -E2BIG;
	fputs(TRAWL_DOT_OPENING, out);
	for (const struct trawl_part *part = set->parts; part; part = part->next)
		for (const struct trawl_automaton *one = part->automata; one; one = one->next)
			write_automaton(set, one, graph++, out);
	trawl_write_expressions_dot(set, out);
	fputs("}\n", out);
	return 0;
}
