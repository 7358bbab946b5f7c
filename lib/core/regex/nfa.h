/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The position automaton of one expression, run bit-parallel as Shift-And is.
 * Its state has a bit for each position that has just taken a byte. Most
 * positions are followed by the next, which is a shift, or by themselves, which
 * is a mask. The other ways on are jumps, looked at only when they are live.
 *
 *	a b+ (c|d)	shift: a, b	loop: b		jump: from b to d
 */
#ifndef TRAWL_REGEX_NFA_H
#define TRAWL_REGEX_NFA_H

#include "../expression/graph.h"

/* Some positions in one word of the state, and the contexts in which they count. */
struct trawl_targets {
	u64 bits;
	u32 contexts, word;
};

/* The targets from @first up to @last. */
struct trawl_jump {
	u64 sources; /* the positions of one word that all have this jump */
	u32 first, last;
};

struct trawl_word_masks {
	u64 shift, loop, jump;
	u64 accept; /* in some context */
	u64 late; /* positions that can reach a match's end without another piece */
	u64 bridge; /* positions that stay live while the automaton sleeps; see pieces.h */
};

/* For a state of one word, a table takes the place of each list of targets. */
struct trawl_by_context {
	u64 enter, accept;
};

struct trawl_bulk;

struct trawl_regex_nfa {
	u32 words, positions, jumps, target_count, columns;
	u32 empty; /* the contexts in which it matches the empty string */
	u32 look_ahead; /* in bytes */
	bool has_contexts, has_bridges;
	bool is_anchored; /* every match starts where the input does */
	struct trawl_jump enter, accept;
	struct trawl_word_masks *masks;
	struct trawl_targets *targets;
	struct trawl_jump *jump;
	struct trawl_by_context *by_context;
	const struct trawl_bulk *bulk; /* a quicker way over long stretches, or NULL */
	const u8 *scout; /* [states][columns]: the next state */
	u64 *takes; /* [columns][words]: the positions that take a byte */
	u16 *jump_of; /* each position that has one */
	u8 column[256]; /* bytes that no class tells apart share one */
};

#define TRAWL_MAX_POSITIONS U16_MAX

/* All zero at first. Its memory is scratch, and serves one expression after another. */
struct trawl_nfa_draft {
	struct trawl_targets *targets;
	struct trawl_jump *jump;
	struct trawl_class *column;
	size_t target_room, jump_room, column_room;
};

/* @graph has its followers. Every position starts out late. */
int trawl_regex_nfa_build(struct trawl_builder *builder, const struct trawl_graph *graph,
			  struct trawl_nfa_draft *draft, struct trawl_regex_nfa *nfa);

/* A guess at the most cycles that one byte can cost: to find ends, and also to follow starts. */
u64 trawl_regex_nfa_cycles(const struct trawl_regex_nfa *nfa, bool with_starts);

#endif
