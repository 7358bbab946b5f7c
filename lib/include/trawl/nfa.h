/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Snasel and Koutny's algebra of automata. An automaton never changes: each
 * operation makes a new one. Documentation/automata.md is the manual.
 */
#ifndef TRAWL_NFA_H
#define TRAWL_NFA_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TRAWL_NFA_MAX_STATES 1000000
#define TRAWL_NFA_MAX_TRANSITIONS 4000000

struct trawl_nfa;

enum trawl_nfa_combination {
	TRAWL_NFA_MERGE, /* states with the same number become one */
	TRAWL_NFA_UNION,
	TRAWL_NFA_CONCATENATION,
};

/* What each does with its number n. */
enum trawl_nfa_transformation {
	TRAWL_NFA_CLOSURE, /* nothing */
	TRAWL_NFA_R, /* allows n replacements */
	TRAWL_NFA_D, /* n deletions */
	TRAWL_NFA_I, /* n insertions */
	TRAWL_NFA_DIR, /* n of those in all */
	TRAWL_NFA_DIRT, /* n of those and swaps */
	TRAWL_NFA_SEQUENCE, /* nothing; each byte may be waited for */
	TRAWL_NFA_SUBSTRINGS, /* accepts those of at least n bytes */
	TRAWL_NFA_SUBSEQUENCES, /* likewise */
	TRAWL_NFA_TRIM, /* nothing; drops the states that no accepted string passes */
	TRAWL_NFA_DETERMINISE, /* fails with -ENOSPC past n states; forgets distances */
};

/* These return 0 or -errno; -E2BIG past the limits above. @error may be NULL. */
int trawl_nfa_compile(const struct trawl_pattern *pattern, struct trawl_nfa **nfa,
		      struct trawl_error *error);
int trawl_nfa_combine(enum trawl_nfa_combination how, const struct trawl_nfa *first,
		      const struct trawl_nfa *second, struct trawl_nfa **result,
		      struct trawl_error *error);
int trawl_nfa_transform(enum trawl_nfa_transformation how, const struct trawl_nfa *nfa, size_t n,
			struct trawl_nfa **result, struct trawl_error *error);
void trawl_nfa_free(struct trawl_nfa *nfa);

size_t trawl_nfa_states(const struct trawl_nfa *nfa);

/* Returns the fewest errors with which all of @data is accepted, -ENOENT if it is not, or -errno. */
int trawl_nfa_run(const struct trawl_nfa *nfa, const void *data, size_t len);

/* For Graphviz. Returns as trawl_explain() does. */
int trawl_nfa_dot(const struct trawl_nfa *nfa, FILE *out);

#ifdef __cplusplus
}
#endif

#endif
