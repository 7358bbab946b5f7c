/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Nondeterministic automata over classes of bytes. State 0 is the start. One is
 * made by adding states and arcs to an empty one, and then sealing it. A
 * failure sticks to it and to all that is made from it, so it is checked once,
 * at the end.
 */
#ifndef TRAWL_AUTOMATA_NFA_H
#define TRAWL_AUTOMATA_NFA_H

#include <trawl/nfa.h>

#include "../core/base/builder.h"
#include "../core/expression/context.h"

enum trawl_arc_kind {
	TRAWL_ARC_EMPTY,
	TRAWL_ARC_ASSERTION,
	/* These take a byte. */
	TRAWL_ARC_BYTE,
	TRAWL_ARC_GAP, /* no part of the pattern, so errors do not apply to it */
};

struct trawl_arc {
	u32 from, to;
	u32 kind, cost; /* the errors that it stands for */
	struct trawl_class bytes;
	u64 contexts; /* in which an assertion holds; this wide, so that arcs have no padding */
};

struct trawl_nfa {
	u32 states, arcs, state_room, arc_room;
	u32 *accepts; /* for each state: 1 + a pattern's number, or 0 */
	struct trawl_arc *arc;
	u32 *first; /* once sealed: each state's first arc, and one past the last */
	int err;
};

#define trawl_for_each_arc(each, nfa, state)                                    \
	for (const struct trawl_arc *(each) = (nfa)->arc + (nfa)->first[state]; \
	     (each) < (nfa)->arc + (nfa)->first[(state) + 1]; (each)++)

#define TRAWL_ANY_BYTE ((struct trawl_class){ { U64_MAX, U64_MAX, U64_MAX, U64_MAX } })

static inline bool trawl_takes_a_byte(const struct trawl_arc *arc)
{
	return arc->kind >= TRAWL_ARC_BYTE;
}

static inline struct trawl_class trawl_other_bytes(struct trawl_class bytes)
{
	trawl_class_invert(&bytes);
	return bytes;
}

/* Returns the first of them. */
u32 trawl_add_states(struct trawl_nfa *nfa, u64 count);
/* An arc for no byte at all is left out. */
void trawl_add_arc(struct trawl_nfa *nfa, struct trawl_arc arc);
void trawl_add_empty(struct trawl_nfa *nfa, u32 from, u32 to);
void trawl_accept(struct trawl_nfa *nfa, u32 state, u32 accepts);
/* Copies @other onto the states from @offset, which exist. */
void trawl_overlay(struct trawl_nfa *nfa, const struct trawl_nfa *other, u32 offset);
/* Returns it sealed; after a failure, with no states. */
struct trawl_nfa trawl_seal(struct trawl_nfa *nfa);
void trawl_nfa_clear(struct trawl_nfa *nfa);

/* Frees @nfa and puts @result there. */
static inline void trawl_become(struct trawl_nfa *nfa, struct trawl_nfa result)
{
	trawl_nfa_clear(nfa);
	*nfa = result;
}

/* Records nfa->err, if any, as the failure of the build. */
int trawl_nfa_check(struct trawl_builder *builder, const struct trawl_nfa *nfa, size_t pattern);

/* Draws it for Graphviz. Returns 0, or -E2BIG before writing anything. */
int trawl_write_nfa_dot(const struct trawl_nfa *nfa, FILE *out);

/* A set of states, in the order that they came. */
struct trawl_subset {
	u32 *member;
	bool *has;
	u32 count;
};

enum trawl_passage {
	TRAWL_FREE_ARCS, /* empty ones that cost nothing */
	TRAWL_ALL_SILENT_ARCS,
};

/* Returns 0 or -ENOMEM. free(subset->member) frees it. */
int trawl_subset_init(struct trawl_subset *subset, const struct trawl_nfa *nfa);
void trawl_subset_add(struct trawl_subset *subset, u32 state);
void trawl_subset_empty(struct trawl_subset *subset);
/* Adds what the members from @index on reach without a byte. */
void trawl_subset_close(struct trawl_subset *subset, const struct trawl_nfa *nfa, u32 index,
			enum trawl_passage passage);

#endif
