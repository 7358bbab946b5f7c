/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The operations on automata. Each takes sealed ones, and returns a new one, sealed. */
#ifndef TRAWL_ALGEBRA_H
#define TRAWL_ALGEBRA_H

#include "../core/pattern/terms.h"
#include "nfa.h"

/* Kinds of error */
#define TRAWL_REPLACE 1U
#define TRAWL_DELETE 2U
#define TRAWL_INSERT 4U
#define TRAWL_SWAP 8U
#define TRAWL_DIR (TRAWL_DELETE | TRAWL_INSERT | TRAWL_REPLACE)

static inline u32 trawl_errors_of(enum trawl_metric metric)
{
	if (metric == TRAWL_MISMATCHES)
		return TRAWL_REPLACE;
	return metric == TRAWL_EDITS ? TRAWL_DIR : TRAWL_DIR | TRAWL_SWAP;
}

/* In algebra.c */
struct trawl_nfa trawl_merge(const struct trawl_nfa *first, const struct trawl_nfa *second);
struct trawl_nfa trawl_union(const struct trawl_nfa *parts, size_t count);
struct trawl_nfa trawl_concatenation(const struct trawl_nfa *parts, size_t count);
struct trawl_nfa trawl_closure(const struct trawl_nfa *nfa);
struct trawl_nfa trawl_trim(const struct trawl_nfa *nfa);
/* Returns the length of the shortest string accepted, -ENOENT if there is none, or -errno. */
int trawl_shortest(const struct trawl_nfa *nfa);

/* In trellis.c. State q with e errors is numbered e * states + q, whatever the @kinds. */
struct trawl_nfa trawl_with_errors(const struct trawl_nfa *nfa, u32 kinds, size_t errors);
struct trawl_nfa trawl_with_gaps(const struct trawl_nfa *nfa);
/* @nfa must be trim. With @skips, a part need not be of neighbours. */
struct trawl_nfa trawl_parts_of(const struct trawl_nfa *nfa, size_t least, bool skips);

/* In determinise.c */
struct trawl_nfa trawl_determinise(const struct trawl_nfa *nfa, size_t budget);

/* Above a pattern's number, of which an automaton has too few states to need more bits. */
#define TRAWL_LENGTH_SHIFT 19

/* A state that ends an alternative of a plain pattern gets that length in its accepts, shifted. */
#define TRAWL_MARK_LENGTHS 1U
/* An expression is read for text that comes last byte first. */
#define TRAWL_MIRROR 2U

/* In regex.c: the automaton of pattern @number, in any syntax and without its errors, and its k. */
int trawl_nfa_of_pattern(struct trawl_builder *builder, const struct trawl_pattern *pattern,
			 size_t number, u32 wishes, struct trawl_nfa *nfa, u32 *errors);

#endif
