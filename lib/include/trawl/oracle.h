/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Factor oracles: acyclic automata that accept every factor of their words,
 * and a few other strings. Every state is final. The oracle of one word of m
 * bytes has states 0 to m, and m to 2m - 1 transitions.
 */
#ifndef TRAWL_ORACLE_H
#define TRAWL_ORACLE_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All three give the same automaton. */
enum trawl_oracle_construction {
	TRAWL_ORACLE_LINEAR, /* the only one that takes several words */
	TRAWL_ORACLE_FROM_SUFFIXES, /* quadratic time */
	TRAWL_ORACLE_FROM_TRIE, /* quadratic time and memory */
};

struct trawl_oracle;

/* @words are patterns with no classes or errors. Returns as trawl_compile() does. */
int trawl_oracle_build(const struct trawl_pattern *words, size_t count,
		       enum trawl_oracle_construction construction, struct trawl_oracle **oracle,
		       struct trawl_error *error);
void trawl_oracle_free(struct trawl_oracle *oracle);

size_t trawl_oracle_states(const struct trawl_oracle *oracle);
/* Returns the state that @byte leads to, or 0 if there is none: no transition enters the start. */
size_t trawl_oracle_next(const struct trawl_oracle *oracle, size_t state, uint8_t byte);

#ifdef __cplusplus
}
#endif

#endif
