/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Runs a small automaton over 63 bytes at once. The roles are swapped: a word
 * has a bit for each byte of text, and there is a step for each position. Vectors
 * say which bytes are in each class, a shift moves every thread on by a byte,
 * and the carry of an addition runs a loop of one position to its end.
 *
 *	text		x a b b c a c
 *	after a		. . 1 . . . 1 .		a bit for each place
 *	after b+	. . . 1 1 . . .
 *	after c		. . . . . 1 . .
 *
 * The idea is from R. Cameron et al., "Bitwise Data Parallelism in Regular
 * Expression Matching", 2014. It needs every other way on to lead forward.
 */
#ifndef TRAWL_REGEX_BULK_H
#define TRAWL_REGEX_BULK_H

#include "../search/set.h"
#include "../simd/column.h"
#include "nfa.h"

#define TRAWL_BULK_BYTES 63
#define TRAWL_BULK_CLASSES 24
#define TRAWL_BULK_ASSERTIONS 6
#define TRAWL_BULK_JUMPS 16
#define TRAWL_BULK_FEEDS 48

/* The places where a jump's sources are live, or all for jump 0, and where an assertion holds. */
struct trawl_feed {
	u8 jump, assertion; /* assertion 0 holds anywhere */
};

struct trawl_bulk_step {
	u8 class;
	u8 feeds; /* how many, after those of the steps before */
	u8 jump; /* that this position is a source of, or 0 */
	u8 accept; /* 1 + the assertion under which a match can end, or 0 */
	bool follows; /* the position before */
	bool loops;
	bool is_simple; /* it only follows */
};

struct trawl_bulk {
	u32 classes, assertions, steps;
	u32 cycles; /* a guess, for all the bytes */
	struct trawl_byte_table opening; /* the bytes that a match can begin with */
	/* With assertions, the first two are the word bytes and LF. */
	struct trawl_byte_table class[TRAWL_BULK_CLASSES];
	/* By the sides before and after a place that is not at an edge: all ones if it holds. */
	u64 holds[TRAWL_BULK_ASSERTIONS][3][3];
	struct trawl_feed feed[TRAWL_BULK_FEEDS];
	struct trawl_bulk_step step[64];
};

/* Each has a bit for each place, from the one before the first byte. */
struct trawl_bulk_result {
	u64 ends;
	u64 live; /* some position is */
};

/* What @nfa is expected to cost if it reads every byte, in cycles for 16 bytes. */
static inline u32 trawl_usual_cycles(const struct trawl_regex_nfa *nfa)
{
	if (nfa->bulk)
		return 16 * nfa->bulk->cycles / TRAWL_BULK_BYTES;
	return 16 * (nfa->by_context ? 5 : 14);
}

/* Sets nfa->bulk, if the automaton suits. */
int trawl_bulk_build(struct trawl_builder *builder, const struct trawl_graph *graph,
		     struct trawl_regex_nfa *nfa);

/* Takes text[0, 63), and returns the new state. text[-1] and text[63] must not be the input's edges. */
u64 trawl_bulk_run(const struct trawl_bulk *bulk, const struct trawl_isa_ops *isa, const u8 *text,
		   u64 state, struct trawl_bulk_result *result);

#endif
