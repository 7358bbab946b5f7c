/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The planner's engine for edit distance. With k edits, one of any k + 1 pieces
 * of a term is left whole. Where the pieces should be rare, they are an exact
 * set of their own, and Myers' algorithm runs only around its matches. Other
 * terms, and all of them where the pieces prove common, get it on vector lanes.
 */
#ifndef TRAWL_EDITOR_H
#define TRAWL_EDITOR_H

#include "myers.h"

struct trawl_piece {
	u32 term; /* among the filtered */
	u32 rest; /* the positions after it */
};

struct trawl_edits {
	struct trawl_automaton automaton;
	struct trawl_myers *term; /* the filtered ones come first */
	u32 filtered;
	const struct trawl_isa_ops *isa;
	struct trawl_set pieces;
	struct trawl_piece *piece; /* for each pattern of that set */
};

extern const struct trawl_editor trawl_editor;

#endif
