// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../support/dot.h"
#include "nfa.h"

static const char *silent_label(const struct trawl_arc *arc)
{
	if (arc->kind == TRAWL_ARC_EMPTY)
		return "&epsilon;";
	switch (arc->contexts) {
	case TRAWL_LINE_START:
	case TRAWL_LINE_START & ~(TRAWL_BEFORE(LF) & TRAWL_AFTER(EDGE)):
		return "^";
	case TRAWL_LINE_END:
		return "$";
	case TRAWL_BEFORE(EDGE):
		return "\\\\A";
	case TRAWL_AFTER(EDGE):
		return "\\\\z";
	case TRAWL_LAST_LINE_END:
		return "\\\\Z";
	case TRAWL_WORD_BOUNDARY ^ TRAWL_ANY_CONTEXT:
		return "\\\\B";
	default:
		return arc->contexts ? "\\\\b" : "never";
	}
}

/* Arcs that cost an error are red. */
int trawl_write_nfa_dot(const struct trawl_nfa *nfa, FILE *out)
{
	if (nfa->states > TRAWL_DOT_MAX_STATES)
		return -E2BIG;
	fputs(TRAWL_DOT_OPENING, out);
	for (u32 state = 0; state < nfa->states; state++) {
		if (nfa->accepts[state])
			fprintf(out, "\t%u [shape=doublecircle, label=\"%u\\n#%u\"];\n", state,
				state, nfa->accepts[state] - 1);
		else
			fprintf(out, "\t%u;\n", state);
		trawl_for_each_arc(arc, nfa, state) {
			fprintf(out, "\t%u -> %u [%slabel=\"", state, arc->to,
				arc->cost ? "color=red, " : "");
			if (trawl_takes_a_byte(arc))
				trawl_dot_class(arc->bytes, out);
			else
				fputs(silent_label(arc), out);
			fputs("\"];\n", out);
		}
	}
	fputs("}\n", out);
	return 0;
}
