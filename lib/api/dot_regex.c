// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Draws the position automata of a set's expressions. A way that needs an assertion is dashed. */
#include "../core/regex/sweep.h"
#include "../support/dot.h"
#include "dot.h"

/* State 0 is the start, so position p is state p + 1. */
static void write_way(const struct trawl_expression *one, u32 from, u32 position, u32 contexts,
		      FILE *out)
{
	const struct trawl_regex_nfa *nfa = &one->nfa;
	struct trawl_class class = {};

	for (u32 byte = 0; byte < 256; byte++)
		if (nfa->takes[nfa->column[byte] * nfa->words + position / 64] >> position % 64 & 1)
			trawl_class_add(&class, byte);
	fprintf(out, "\t\te%u_%u -> e%u_%u [%slabel=\"", one->pattern, from, one->pattern,
		position + 1, contexts == TRAWL_ANY_CONTEXT ? "" : "style=dashed, ");
	trawl_dot_class(class, out);
	fputs("\"];\n", out);
}

static void write_jump(const struct trawl_expression *one, u32 from, const struct trawl_jump *jump,
		       FILE *out)
{
	for (u32 i = jump->first; i < jump->last; i++) {
		const struct trawl_targets *targets = &one->nfa.targets[i];

		for (u64 bits = targets->bits; bits; bits &= bits - 1)
			write_way(one, from, 64 * targets->word + __ffs64(bits), targets->contexts,
				  out);
	}
}

static void write_state(const struct trawl_expression *one, u32 state, bool is_final, FILE *out)
{
	fprintf(out, "\t\te%u_%u [%slabel=\"%u", one->pattern, state,
		is_final ? "shape=doublecircle, " : "", state);
	if (is_final)
		fprintf(out, "\\n#%u", one->pattern);
	fputs("\"];\n", out);
}

static void write_expression(const struct trawl_expression *one, FILE *out)
{
	const struct trawl_regex_nfa *nfa = &one->nfa;

	fprintf(out, "\tsubgraph cluster_e%u {\n", one->pattern);
	write_state(one, 0, nfa->empty, out);
	write_jump(one, 0, &nfa->enter, out);
	for (u32 position = 0; position < nfa->positions; position++) {
		const struct trawl_word_masks *masks = &nfa->masks[position / 64];
		u64 bit = BIT_ULL(position % 64);

		write_state(one, position + 1, masks->accept & bit, out);
		if (masks->shift & bit)
			write_way(one, position + 1, position + 1, TRAWL_ANY_CONTEXT, out);
		if (masks->loop & bit)
			write_way(one, position + 1, position, TRAWL_ANY_CONTEXT, out);
		if (masks->jump & bit)
			write_jump(one, position + 1, &nfa->jump[nfa->jump_of[position]], out);
	}
	fputs("\t}\n", out);
}

u64 trawl_expression_states(const struct trawl_set *set)
{
	const struct trawl_regexes *regexes = trawl_regexes_of(set);
	u64 states = 0;

	for (u32 i = 0; regexes && i < regexes->count; i++)
		states += regexes->expression[i].nfa.positions + 1;
	return states;
}

void trawl_write_expressions_dot(const struct trawl_set *set, FILE *out)
{
	const struct trawl_regexes *regexes = trawl_regexes_of(set);

	for (u32 i = 0; regexes && i < regexes->count; i++)
		write_expression(&regexes->expression[i], out);
}
